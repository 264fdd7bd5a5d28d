"""What the commands tell the user on standard error."""

import sys

from workbook.loading.account import Account
from workbook.loading.answers import SKUS
from workbook.loading.sku_file import Loaded, Opened, Request, load_table
from workbook.results.solved_table import reading_notes
from workbook.wording import as_flag
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices
from xlsolver.basics.words import counted
from xlsolver.cycle.policies import Fields
from xlsolver.results import ERROR
from xlsolver.tables.items.sku_table import SkuTable

ERRORS_SHOWN = 10


def say(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr)


def load_and_tell(request: Request, opened: Opened | None = None) -> Loaded:
    loaded = load_table(request, opened)
    table = loaded.table
    if not len(table) and not loaded.settings:
        raise UserError(
            f"{request.path.name} has no SKUs below its header row ({table.header_row})."
        )
    sheet = f", sheet {table.grid.sheet}" if table.grid.sheet else ""
    say(f"{request.path.name}{sheet}: {counted(len(table), 'SKU')} below row {table.header_row}.")
    say(*reading_notes(table, as_flag(SKUS)))
    return loaded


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


def tell_errors(fields: Fields | None, table: SkuTable, account: Account | None = None) -> int:
    """End a run on a table of SKUs, whose own doubts and errors come first."""
    notices = table.notices.of(Level.CHECK)
    if fields:
        for note in fields["note"][fields["status"] == ERROR].tolist():
            notices.error(note)
    if account:
        notices += account.notices
    if fields:
        # The job may have found the same fault in a row.
        errors = dict.fromkeys(notices.of(Level.ERROR))
        notices = Notices([*notices.of(Level.REMARK, Level.CHECK), *errors])
    return tell_ending(notices)
