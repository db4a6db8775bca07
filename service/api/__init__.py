"""HTTP: schemas in, a task, JSON out."""
