"""A sheet's cells, and the numbers, dates and labels that they hold."""
