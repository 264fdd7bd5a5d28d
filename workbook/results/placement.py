"""Decides where a table's results go, so that nothing of the planner's is overwritten."""

from collections.abc import Iterable

import numpy as np

from workbook.files.edits import Changes, Edit
from xlsolver.basics.arrays import Flags, Ints, blanks, spread
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import quoted
from xlsolver.cells.grid import MAX_COLUMNS, Area, letters_of
from xlsolver.cells.numbers import read_numbers
from xlsolver.cycle.policies import Fields
from xlsolver.results import STATUSES, results_in
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import RESULT_FIELDS, squashed

_WIDTHS = {"note": 60, "m": 9, "n": 9}
_USUAL_WIDTH = 16


def result_places(table: SkuTable) -> dict[str, int]:
    """The result columns that the table has already."""
    places: dict[str, int] = {}
    for place, header in table.headers.items():
        field = RESULT_FIELDS.get(squashed(header))
        if field in places:
            raise UserError(
                f"Columns {letters_of(places[field])} and {letters_of(place)} are both headed"
                f" {quoted(header)}. Rename the one that is yours."
            )
        if field:
            places[field] = place
    return places


def has_live_results(table: SkuTable) -> bool:
    """Whether the results are formulas, as in the template without macros."""
    formulas = table.grid.pick(result_places(table).get("status", 0), table.rows).formulas
    return formulas is not None and bool(formulas.any())


def new_changes(table: SkuTable) -> Changes:
    return Changes([], header_row=table.header_row, anchor=min(table.mapped_places))


def sorting_doubts(table: SkuTable, changes: Changes) -> list[str]:
    """Where a sort would move the SKUs and leave their results behind."""
    places = [edit.place for edit in changes.edits if len(edit.rows) >= len(table)]
    if not places:
        return []
    areas = [changes.grown(area) for area in table.grid.tables.values()]
    own = [a for a in areas if a.top == table.header_row and a.left <= changes.anchor <= a.right]
    headed = {*table.headers, *changes.new_headers}
    joined = headed >= set(range(changes.anchor, max(places)))
    if (own[0].right >= max(places)) if own else joined or table.grid.has_filter:
        return []
    return [
        f"The results, from column {letters_of(min(places))}, lie outside the SKUs' own range."
        " Do not sort it, or solve it again afterwards."
    ]


def result_changes(table: SkuTable, fields: Fields) -> Changes:
    places = result_places(table)
    if "expected_cost" not in places or "expected_fill_rate" not in places:
        # Without its companions, a column such as opt_reorder_point is the planner's own.
        places = {field: p for field, p in places.items() if field in fields}
    _check_ours(table, places)
    stale = _stale_rows(table, places)
    results = results_in({*fields, *places})
    missing = [result for result in results if result.field not in places]
    changes = new_changes(table)
    for place, result in zip(free_places(table, len(missing)), missing, strict=True):
        header = result.header if table.heading.is_template else result.name
        places[result.field], changes.new_headers[place] = place, header
        changes.widths[place] = _WIDTHS.get(result.field, _USUAL_WIDTH)

    rows = np.union1d(table.rows, stale) if len(stale) else table.rows
    for result in results:
        # A column whose input has gone is cleared.
        values = fields.get(result.field, blanks(len(table)))
        if len(stale):
            values = spread(values, np.searchsorted(rows, table.rows), len(rows))
        edit = Edit(places[result.field], rows, values, number_format=result.number_format)
        changes.edits.append(edit)
    return changes


def free_places(table: SkuTable, count: int) -> range:
    """The first `count` neighbouring columns right of the table that are empty all along it."""
    if not count:
        return range(0)
    grid, top = table.grid, table.header_row
    last_input = max(table.mapped_places, default=0)
    own = [a for a in grid.tables.values() if a.top == top and a.left <= last_input <= a.right]
    bottom = max([top, *table.rows[-1:].tolist(), *(area.bottom for area in own)])
    taken = set()
    for place, column in grid.columns.items():
        if place > last_input:
            along = column.rows[(column.rows >= top) & (column.rows <= bottom)]
            if place in table.headers or column.pick(along).used().any():
                taken.add(place)
    for area in (*grid.reserved, *grid.tables.values()):
        if area.top <= bottom and area.bottom >= top:
            taken.update(range(area.left, area.right + 1))
    for start in range(last_input + 1, MAX_COLUMNS - count + 2):
        if taken.isdisjoint(range(start, start + count)):
            return range(start, start + count)
    raise UserError(
        "There is no room for the results right of the table. Write them to a new file."
    )


def protected(table: SkuTable, place: int, rows: Ints) -> Flags:
    """Formula cells, and cells in a merged or spilled range."""
    formulas = table.grid.pick(place, rows).formulas
    found = _covered(table.grid.reserved, place, rows)
    return found if formulas is None else found | formulas


def _covered(areas: Iterable[Area], place: int, rows: Ints) -> Flags:
    covered = np.zeros(len(rows), dtype=bool)
    for area in areas:
        if area.left <= place <= area.right:
            covered |= area.covers(place, rows)
    return covered


def _check_ours(table: SkuTable, places: dict[str, int]) -> None:
    grid, rows = table.grid, table.rows
    # One or two such headers without our status beside them are likelier the planner's own.
    written_by_us = "status" in places or len(places) > 2
    for field, place in places.items():
        column = grid.pick(place, rows)
        foreign = np.zeros(len(rows), dtype=bool)
        if not written_by_us:
            foreign = column.filled()
        elif field == "status":
            foreign = ~_among(column.labels(), {"", *STATUSES})
        elif field != "note" and column.texts is not None:
            # A text file's numbers are text too; either decimal mark will do.
            unread = [read_numbers({0: column}, mark)[0].unreadable for mark in _marks(table)]
            foreign[list(set.intersection(*map(set, unread)))] = True
        for wrong, what in (
            (protected(table, place, rows), "a formula or a merged cell"),
            (foreign, "a value that xlsolver did not write"),
        ):
            if wrong.any():
                raise UserError(
                    f"{grid.address(int(rows[wrong.argmax()]), place)} holds {what}, in the result"
                    f" column {quoted(table.headers[place])}. Nothing was changed. Clear the cell,"
                    " or rename the column to keep it."
                )


def _marks(table: SkuTable) -> list[str]:
    if table.grid.field_counts is None:
        return ["point"]
    return [table.decimal_mark] if table.decimal_mark else ["point", "comma"]


def _among(labels: np.ndarray, allowed: set[str]) -> Flags:
    return np.fromiter(map(allowed.__contains__, labels.tolist()), bool, len(labels))


def _stale_rows(table: SkuTable, places: dict[str, int]) -> Ints:
    """Rows that carry our results but are SKUs no longer."""
    column = table.grid.columns.get(places.get("status", 0))
    if column is None:
        return table.rows[:0]
    skus = np.append(table.rows, table.passed_over)
    rows = column.rows[(column.rows > table.header_row) & ~np.isin(column.rows, skus)]
    rows = rows[_among(column.pick(rows).labels(), set(STATUSES))]
    for place in places.values():
        rows = rows[~protected(table, place, rows)]
    return rows
