"""The use cases: look an answer up, or compute it and store it.

Each is a task: a function of a `Workspace` and JSON-like arguments. It gives the same answer in
a web thread and in a job process.
"""
