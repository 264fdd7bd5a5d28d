"""From a table of sales to a history, whatever its layout."""

from pathlib import PurePath

from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Level, Option, Words
from xlsolver.basics.words import counted
from xlsolver.business.keys import cut_barcodes
from xlsolver.cells.grid import Grid
from xlsolver.cells.period_labels import Run
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.layout.groups import spread_merged
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.sales.columns import SalesColumns, sales_kind
from xlsolver.tables.sales.dated_lines import read_dated_lines
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.overlaps import SAME, SEPARATE
from xlsolver.tables.sales.period_columns import read_period_columns

# What the user may set for the whole history. "sales" is the sign that sales have, and "overlap"
# says whether files that share days hold the same sales.
GIVEN_NAMES = ("sku", "quantity", "sales", "overlap")
# Where no row is left and none failed, the last few notices say what left them out.
_LAST_NOTICES_SHOWN = 3


def read_history(
    grid: Grid, options: LineOptions, file_name: str = "", run: Run | None = None
) -> History:
    """The sales in a grid, with notices on how they were read.

    Without a `file_name`, the grid is one of the workbook's own sheets. `run` has its columns
    of periods, where those are known already.
    """
    source = file_name or f"the sheet {grid.sheet}"
    if options.given.get("sales", "") not in ("", "negative", "positive"):
        example = Hint(Option.SET, "negative", "sales")
        raise UserError("Sales are negative or positive, as in: ", example, ".")
    if options.given.get("overlap", "") not in ("", SAME, SEPARATE):
        example = Hint(Option.SET, SAME, "overlap")
        raise UserError(f"An overlap is {SAME} or {SEPARATE}, as in: ", example, ".")
    lines = Lines.of(grid, sales_kind(options).names_in, options.ignored)
    if not len(lines):
        raise UserError(f"{source} has no sales below its header row ({lines.header_row}).")

    columns = SalesColumns(lines, options, run)
    spread_merged(lines, _label_places(columns))
    # A file that names no SKU is about one, which is called after the file.
    only_sku = options.given.get("sku") or PurePath(source).stem
    if columns.run:
        history = read_period_columns(lines, columns, columns.run, only_sku)
    else:
        history = read_dated_lines(lines, columns, only_sku)

    columns.conclude()
    _refuse_if_mostly_unread(lines, source)
    _add_notices(history, lines, _title(grid, file_name))
    history.decimal_mark = lines.decimal_mark
    history.overlap = options.given.get("overlap", "")
    history.table = lines
    return history


def _label_places(columns: SalesColumns) -> set[int]:
    """All columns but the quantities, of which a merged cell must be counted only once."""
    places = {*columns.places.values(), *columns.table.headers}
    if "quantity" in columns.places:
        places.remove(columns.places["quantity"])
    for run in columns.runs.values():
        places -= set(run)
    return places


def _refuse_if_mostly_unread(lines: Lines, source: str) -> None:
    """Stop unless more rows were read than failed."""
    if lines.sound.sum() > lines.failed:
        return
    causes = lines.unreadable_rows() or lines.notices.of(Level.READING)[-_LAST_NOTICES_SHOWN:]
    opening = f"Too few rows of {source} can be read to go on."
    raise UserError(Words.joined("\n", [opening, *(cause.words for cause in causes)]))


def _add_notices(history: History, lines: Lines, title: str) -> None:
    """Say what was read and how, then what is in doubt, and then which rows failed."""
    lines.tell_hidden(lines.sound)
    count = counted(lines.sound.sum(), "row")
    history.notices.reading(f"{title}: {count} below row {lines.header_row}.")
    history.notices += lines.notices
    for doubt in cut_barcodes(history.keys.skus):
        history.notices.check(doubt)
    history.notices += lines.unreadable_rows()


def _title(grid: Grid, file_name: str) -> str:
    """What the first notice calls the file or sheet."""
    if not file_name:
        return f"The sheet {grid.sheet}"
    return f"{file_name}, sheet {grid.sheet}" if grid.sheet else file_name
