"""A table of one SKU a row."""
