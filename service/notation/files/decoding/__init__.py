"""The first stage: from bytes to text, or to the cells of a workbook."""
