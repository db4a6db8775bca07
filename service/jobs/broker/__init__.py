"""With a broker, Celery carries the jobs: a message for each, and the work inside its task."""
