"""The VBA of the template and the add-in, and how it gets into a workbook."""
