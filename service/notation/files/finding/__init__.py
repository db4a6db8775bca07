"""The second stage: finding the list or the table in a text."""
