"""What the commands tell the user on standard error."""

import sys
from collections.abc import Iterable

from workbook.loading.tables import Loaded, Opened, Request, load_table
from workbook.planning.account import Account
from workbook.results.solved_table import reading_notes
from xlsolver.basics.errors import UserError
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
    say(*reading_notes(table))
    return loaded


def tell_doubts(doubts: Iterable[str]) -> None:
    say(*(f"Check: {doubt}" for doubt in doubts))


def tell_account(account: Account) -> int:
    """End a run with its remarks, its doubts and the first errors, and return the exit status."""
    say(*account.remarks)
    tell_doubts(account.doubts)
    say(*account.errors[:ERRORS_SHOWN])
    if len(account.errors) > ERRORS_SHOWN:
        say(f"... and {len(account.errors) - ERRORS_SHOWN:,} more rows with errors.")
    return int(len(account.errors) > 0)


def tell_errors(fields: Fields | None, table: SkuTable, account: Account | None = None) -> int:
    account = account or Account()
    account.doubts[:0] = table.doubts
    if fields:
        own = fields["note"][fields["status"] == ERROR].tolist()
        account.errors = list(dict.fromkeys([*own, *account.errors]))
    return tell_account(account)
