"""What the commands and buttons give on the examples, to hold a rearrangement against.

After a change that is meant to move a result, record again: python -m tests.recorded
"""
