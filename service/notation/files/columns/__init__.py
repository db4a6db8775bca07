"""The third stage: finding which columns of a table are the form."""
