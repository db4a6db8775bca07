"""The jobs table, as each who takes part in a job sees it."""
