"""xlsolver fit"""

from collections.abc import Sequence
from dataclasses import replace
from math import inf, isnan
from pathlib import Path

import numpy as np

import xlsolver
from workbook.commands.messages import say
from workbook.commands.options import pairs
from workbook.commands.output import LISTING_SUFFIXES, check_output, write_listing
from workbook.files.saving import check_not_in_use, replacing
from workbook.loading.tables import Loaded, Request, load_sales, load_table
from workbook.results.columns import TERMINAL_ROWS, Listed, print_table
from workbook.results.estimates import INTO_INPUTS, agreed_time_unit, fitted_changes
from xlsolver.basics.arrays import as_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import DEFAULT_TIME_UNIT
from xlsolver.cells.numbers import readings
from xlsolver.demand.periods import Periods
from xlsolver.tables.sales import SalesOptions
from xlsolver.tables.sales_columns import NAMES
from xlsolver.tables.sku_columns import Options


def run(
    file: Path, delivery: str | None, date_order: str | None, output: Path | None,
    into: Path | None, into_sheet: str | None, into_columns: Sequence[str], force: bool,
    sheet: str | None, columns: Sequence[str], values: Sequence[str], time_unit: str | None,
    decimal: str | None, encoding: str | None,
) -> int:  # fmt: skip
    if into and output:
        raise UserError("Give either -o or --into, not both.")
    if (into_sheet or into_columns) and not into:
        raise UserError("--into-sheet and --into-column describe the file of --into. Name it.")
    check_output(output, file, force, LISTING_SUFFIXES)
    target = None
    if into:
        chosen = pairs("--into-column", into_columns, ("sku", *INTO_INPUTS))
        target = _load_target(
            Request(into, Options(chosen, {}, time_unit, decimal, INTO_INPUTS, ()), into_sheet)
        )
        if file.exists() and into.samefile(file) and into_sheet in (None, sheet):
            raise UserError(f"{into.name} holds the sales. Name its SKU sheet with --into-sheet.")
        time_unit = agreed_time_unit(target, time_unit)
    time_unit = time_unit or DEFAULT_TIME_UNIT

    given = pairs("--set", values, ("sku", "quantity"))
    chosen = pairs("--column", columns, NAMES)
    usual = _usual_quantity(given.get("quantity"))
    options = SalesOptions(chosen, given, usual, decimal, date_order)
    try:
        Periods.starting_at(delivery, time_unit)
        book, history = load_sales(file, options, sheet, encoding)
        say(*history.messages, *history.unread)
        found = xlsolver.fit(**history.arrays, delivery=delivery, time_unit=time_unit)
    except ValueError as error:
        raise UserError(str(error)) from None
    found = replace(found, sku=history.skus[found.sku.astype(np.int64)])
    basis = f"Demand is per {time_unit}, from {found.basis}. The pattern depends on that start."
    say(basis)

    if output:
        stated = Listed("basis", as_texts([basis]), width=70, wraps=True)
        sheets = {"Estimates": _listing(found), "Basis": [stated]}
        write_listing(output, sheets, book, history.decimal_mark)
    else:
        _print(found)
    if target:
        _write_into(target, found)
    return int(bool(history.unread))


def _usual_quantity(text: str | None) -> float | None:
    if text is None:
        return None
    point, comma, _ = readings(text)
    value = comma if isnan(point) else point
    if not 0 <= value < inf:
        raise UserError(f"--set quantity={text}: type a number, such as 1.")
    return value


def _load_target(request: Request) -> Loaded:
    check_not_in_use(request.path)
    try:
        loaded = load_table(request)
    except UserError as error:
        words = str(error).replace("--column", "--into-column").replace("--sheet", "--into-sheet")
        raise UserError(f"--into {request.path.name}: {words}") from None
    loaded.editable()
    return loaded


def _write_into(target: Loaded, found: xlsolver.Fit) -> None:
    table = target.table
    changes, remarks = fitted_changes(table, found)
    with replacing(target.path, target.version) as file:
        target.editable().save(file, table.grid.sheet, changes, table.decimal_mark)
    say(*remarks)
    if not target.settings:
        say(
            f"{target.path.name} does not state its time unit. Check that its other figures are"
            f" by the {table.time_unit} too, and solve it with --time-unit {table.time_unit}."
        )
    say(f"Wrote {target.path}. Any results in it are out of date until it is recomputed.")


def _listing(found: xlsolver.Fit) -> list[Listed]:
    return [
        Listed("sku", found.sku),
        Listed("demand", found.demand, "#,##0.00"),
        *(Listed(n, getattr(found, n), "0.00") for n in ("pattern", "pattern_low", "pattern_high")),
        Listed("periods", found.periods),
        Listed("note", found.note, width=70, wraps=True),
    ]


def _print(found: xlsolver.Fit) -> None:
    print_table(_listing(found)[:-1])
    for label, note in zip(found.sku[:TERMINAL_ROWS], found.note, strict=False):
        if note:
            print(f"{label}: {note}")
