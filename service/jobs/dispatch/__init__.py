"""Running a task: in the web thread if that is quick, else as a job."""
