"""What a number format says about the number in its cell."""

import re

from xlsolver.cells.grid import DATE, PADDED, PERCENT, PLAIN

_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|e[+-]', re.IGNORECASE)


def kind_of_format(code: str | None, identity: int = 0) -> int:
    """A built-in format may have only its number, and no code."""
    if code is None:
        return PERCENT if identity in (9, 10) else DATE if identity in _BUILT_IN_DATES else PLAIN
    code = _LITERALS.sub("", code).partition(";")[0]
    if re.search("[dmyhs]", code, re.IGNORECASE):
        return DATE
    if re.fullmatch("0{2,30}", code):
        return PADDED + len(code)
    return PERCENT if "%" in code else PLAIN
