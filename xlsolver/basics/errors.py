"""The one exception that a planner is meant to read."""


class UserError(Exception):
    """A mistake that the user can mend. The message says where, what and how."""
