"""A grid of cells to clean columns: one reader, and a module for each kind of table."""
