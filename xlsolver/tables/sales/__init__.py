"""A sales history, in any of its layouts."""
