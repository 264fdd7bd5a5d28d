"""xlsolver solve"""

from datetime import date
from pathlib import Path

import numpy as np

from workbook.commands.messages import say, tell_ending, with_row_errors
from workbook.commands.opening import Opened
from workbook.commands.output import check_output, write_listing
from workbook.files.book import XlsxBook
from workbook.files.delimited import DelimitedBook
from workbook.files.opening import TEXT_SUFFIXES, XLSX_SUFFIXES
from workbook.files.saving import check_not_in_use, replacing
from workbook.loading.answers import Answers
from workbook.loading.purposes import TO_SOLVE
from workbook.loading.sku_file import SkuFile
from workbook.results.columns import TERMINAL_ROWS, Listed, key_columns, print_table
from workbook.results.placement import has_live_results, sorting_doubts
from workbook.results.solved_table import (
    changes_for,
    listing_of,
    status_counts,
    status_line,
    status_line_edits,
)
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import counted
from xlsolver.cycle.policies import Fields
from xlsolver.results import ERROR
from xlsolver.tables.items.sku_table import SkuTable, solve_table

_EXTRA = {"unit_cost": "unit cost", "reorder_point": "min", "order_up_to": "max"}
LIVE_RESULTS = (
    "{name} is unchanged: its results are live formulas, which Excel keeps up to date, and fixed"
    " numbers would replace them. For fixed results, write a new file with -o results.xlsx."
)


def run(file: Path, output: Path | None, in_place: bool, force: bool, answers: Answers) -> int:
    if in_place and output:
        raise UserError("Give either -o or --in-place, not both.")
    check_output(output, file, force, (*XLSX_SUFFIXES, *TEXT_SUFFIXES))
    if in_place:
        check_not_in_use(file)
    opened = Opened.of(file, answers, {})
    table = opened.load(TO_SOLVE, opened.sources.calendar(date.today())).table
    fields = solve_table(table)
    if in_place:
        if has_live_results(table):
            raise UserError(LIVE_RESULTS.format(name=file.name))
        _write_into(opened, table, fields, file)
    elif output is None:
        _print(table, fields)
    elif _keeps_the_file(opened.file, table, output):
        _write_into(opened, table, fields, output)
    else:
        sheets = {"SKUs": listing_of(table, fields)}
        write_listing(output, sheets, opened.file.book, table.decimal_mark)
    if output or in_place:
        say(f"{status_counts(fields['status'])}.")
    return tell_ending(with_row_errors(fields, opened.notices))


def _keeps_the_file(file: SkuFile, table: SkuTable, output: Path) -> bool:
    """Whether the output is the source with results added, rather than a new table."""
    suffix, source = output.suffix.lower(), file.path.suffix.lower()
    if isinstance(file.book, DelimitedBook) and suffix in TEXT_SUFFIXES:
        return True
    if isinstance(file.book, XlsxBook) and suffix == source:
        return not has_live_results(table)
    if suffix == ".xlsm":
        raise UserError(f"{file.path.name} has no macros to keep. End the output in .xlsx.")
    if suffix == ".xlsx" and not isinstance(file.book, DelimitedBook):
        say(f"{output.name} will hold the table alone, not the rest of {file.path.name}.")
    return False


def _write_into(opened: Opened, table: SkuTable, fields: Fields, target: Path) -> None:
    file = opened.file
    book = file.editable()
    changes = changes_for(table, fields, file.settings)
    if file.settings:
        line = status_line(f"{date.today()} by xlsolver solve", fields)
        changes.edits += status_line_edits(table, line)
    if isinstance(book, DelimitedBook) and target != file.path:
        book.dialect = book.dialect.for_name(target.name)
    version, source = (file.version, None) if target == file.path else (None, file.path)
    with replacing(target, version, source) as stream:
        book.save(stream, table.grid.sheet, changes, table.decimal_mark)
    say(f"Wrote {target}.")
    for doubt in sorting_doubts(table, changes):
        opened.notices.check(doubt)


def _print(table: SkuTable, fields: Fields) -> None:
    unit = table.time_unit
    print_table(
        [
            *key_columns(table.keys),
            Listed("m", fields["m"]),
            Listed("n", fields["n"]),
            Listed("quantity", fields["quantity"], "0.00"),
            Listed(f"cost/{unit}", fields["cost"], "0.00"),
            Listed(f"profit/{unit}", fields["profit"], "0.00"),
            *(Listed(shown, fields[name]) for name, shown in _EXTRA.items() if name in fields),
            Listed("status", fields["status"]),
        ]
    )
    print("\nOrder the quantity every n periods; be out of stock for the last m.")
    if "reorder_point" in fields:
        print("That is for known demand. As it varies, order up to max once stock falls to min.")
    for index, name in enumerate(table.keys.names()[:TERMINAL_ROWS]):
        if fields["note"][index] and fields["status"][index] != ERROR:
            print(f"{name}: {fields['note'][index]}")
    for field in (f for f in ("cost", "profit", "expected_cost", "expected_profit") if f in fields):
        count = int(np.count_nonzero(~np.isnan(fields[field])))
        if count:
            total, name = np.nansum(fields[field]), field.replace("_", " ")
            print(f"Total {name}: {total:,.2f} per {unit}, over {counted(count, 'SKU')}.")
    print(f"{status_counts(fields['status'])}.")
