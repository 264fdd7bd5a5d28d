"""What the commands tell the user on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from workbook.side_tables import SKUS
from workbook.wording import as_flag
from xlsolver.basics.notices import Level, Notices
from xlsolver.cycle.policies import Fields
from xlsolver.results import ERROR

ERRORS_SHOWN = 10


def say(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr)


@contextmanager
def telling_the_reading(notices: Notices, main: str = SKUS) -> Iterator[None]:
    """Say how the tables were read, also where that ends in an error."""
    try:
        yield
    finally:
        tell(notices.of(Level.READING), main)


def tell(notices: Notices, main: str = SKUS) -> None:
    """`main` is the kind of table in the command's main file."""
    say(*notices.worded(as_flag(main)))


def tell_doubts(notices: Notices, main: str = SKUS) -> None:
    doubts = notices.of(Level.CHECK).worded(as_flag(main))
    say(*(f"Check: {doubt}" for doubt in doubts))


def tell_ending(notices: Notices, main: str = SKUS) -> int:
    """End a run with its remarks, its doubts and the first errors, and return the exit status."""
    tell(notices.of(Level.REMARK), main)
    tell_doubts(notices, main)
    errors = notices.of(Level.ERROR).worded(as_flag(main))
    say(*errors[:ERRORS_SHOWN])
    if len(errors) > ERRORS_SHOWN:
        say(f"... and {len(errors) - ERRORS_SHOWN:,} more rows with errors.")
    return int(len(errors) > 0)


def with_row_errors(fields: Fields, notices: Notices) -> Notices:
    """The failed rows of these results come first, and a row that failed twice is named once."""
    errors = Notices()
    for note in fields["note"][fields["status"] == ERROR].tolist():
        errors.error(note)
    errors += notices.of(Level.ERROR)
    return Notices([*notices.of(Level.REMARK, Level.CHECK), *dict.fromkeys(errors)])
