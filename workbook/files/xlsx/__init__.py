"""The xlsx file format: one module for each part that is read or changed."""
