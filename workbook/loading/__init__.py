"""From a file's name to its table: the sheet, and the workbook's settings."""
