"""What the service does: its tasks, how they are run, and how their results are moved."""

# The job runner is told this name, so that it need not import the mathematics itself.
EXECUTOR = "service.catalog.dispatch.executor:Executor"
