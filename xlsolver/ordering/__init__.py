"""What to order today and from whom, and how that would have done in the past."""
