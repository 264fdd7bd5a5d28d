"""What the buttons and commands do to a workbook: its cells in, edits and notices out."""
