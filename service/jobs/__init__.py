"""The life of a job.

`dispatch/` tries a task in the web thread, and else `client` submits it. A `runner` claims it, from
the table or through the `broker/`, and its `monitor` watches it run in a `slot`. `queries/` has
every statement on the jobs table.
"""

# The runner is told this name, so that it need not import the mathematics itself.
EXECUTOR = "service.jobs.dispatch.executor:Executor"
