"""The last stage: reading the forms in the cells of a table, or in the items of a list."""
