"""The one exception that a planner is meant to read."""

from xlsolver.basics.notices import Hint, Words


class UserError(Exception):
    """A mistake that the user can mend. The message says where, what and how."""

    def __init__(self, *parts: str | Hint | Words) -> None:
        self.words = Words(*parts)
        super().__init__(str(self.words))
