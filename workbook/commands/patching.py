"""Carries out a job's outcome on a saved workbook, as VBA does on an open one."""

from contextlib import ExitStack

import numpy as np

from workbook.files.book import XlsxBook
from workbook.files.edits import Edit, split_cells
from workbook.files.opening import read_file
from workbook.files.saving import replacing, way_back_of
from workbook.files.xlsx.draft import KEEP_FORMAT, NewCells, SheetDraft
from workbook.files.xlsx.revision import Revision
from workbook.jobs.outcome import Clearing, JobOutcome, Way, Writing
from workbook.loading import sheets
from workbook.loading.sku_file import SkuFile
from workbook.results.columns import DAY, TEXT
from workbook.side_tables import SKUS
from xlsolver.basics.arrays import Texts, no_texts
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import DAYS_FROM_1900_TO_1904, Area, Grid
from xlsolver.tables.items.columns import SkuOptions, inputs_named
from xlsolver.tables.layout.heading import find_heading


def carry_out(outcome: JobOutcome, file: SkuFile) -> None:
    """Change the workbook and write the documents; or raise UserError, and change nothing.

    The outcome's question, refusal, summary and notices are for the caller to put to the user.
    """
    if not isinstance(file.book, XlsxBook):
        raise UserError(
            f"{file.path.name} is unchanged: only .xlsm and .xlsx files can be changed."
        )
    revision = _revision_for(outcome, file.book)
    # Each file is complete before any takes its place, and the workbook goes first.
    with ExitStack() as files:
        for path, data in outcome.documents.items():
            files.enter_context(replacing(path)).write(data)
        if revision and outcome.keeps_way_back:
            copy = files.enter_context(replacing(way_back_of(file.path), copy_of=file.path))
            copy.write(read_file(file.path))
        if revision:
            revision.save(files.enter_context(replacing(file.path, file.version)))


class _Drafts(dict[str, SheetDraft]):
    """By kind of sheet. Each is begun when it is first asked for."""

    def __init__(self, book: XlsxBook) -> None:
        self.book = book
        self.names = {**sheets.sheet_names(book), SKUS: sheets.sku_sheet_name(book)}

    def __missing__(self, kind: str) -> SheetDraft:
        name = self.names.get(kind)
        if name is None:
            title = sheets.TITLES.get(kind, "SKUs")
            raise UserError(f"{self.book.package.name} is unchanged: it has no sheet {title}.")
        grid = self.book.grid(name)
        header_row = _sku_header_row(grid) if kind == SKUS else sheets.top_row(grid, kind)
        self[kind] = SheetDraft(self.book.package, grid, header_row)
        return self[kind]


def _sku_header_row(grid: Grid) -> int:
    return find_heading(grid, lambda headers: inputs_named(headers, SkuOptions()), ()).row


def _revision_for(outcome: JobOutcome, book: XlsxBook) -> Revision | None:
    """None if no cell changes."""
    drafts = _Drafts(book)
    for step in outcome.steps:
        if isinstance(step, Clearing):
            drafts[step.sheet].clear(step.area)
        else:
            _write(step, drafts, outcome.new_places)
    if outcome.new_places:
        _name_new_columns(drafts[SKUS], outcome.new_places)
    if outcome.last_sku_row:
        _lengthen_table(drafts[SKUS], outcome.last_sku_row)
    if outcome.results_line:
        _write_results_line(drafts[SKUS], book, outcome.results_line)
    changed = {kind: draft for kind, draft in drafts.items() if draft.columns}
    if not changed:
        return None
    revision = Revision(book.package)
    for kind, draft in changed.items():
        revision.add(draft, holds_inputs=kind == SKUS)
    return revision


def _write(step: Writing, drafts: _Drafts, new_sku_places: list[int]) -> None:
    for edit in step.edits:
        if len(edit.rows):
            draft = drafts[step.sheet]
            is_new_column = step.sheet == SKUS and edit.place in new_sku_places
            cells = _new_cells(edit, step.way, draft, is_new_column)
            draft.write(edit.place, cells, only_if_empty=step.way is Way.INTO_EMPTY_CELLS)


def _new_cells(edit: Edit, way: Way, draft: SheetDraft, is_new_column: bool) -> NewCells:
    count = len(edit.rows)
    values = edit.values.astype(object)
    if way is Way.FORMULAS:
        are_formulas = np.array([str(cell).startswith("=") for cell in values.tolist()])
        return NewCells(edit.rows, values, no_texts(count, KEEP_FORMAT), are_formulas)
    if edit.number_format == DAY and draft.grid.days_since_1904:
        values = _counted_from_1904(values)
    # An earlier paste may have left the format of a date or a text where numbers now go.
    sets_format = edit.number_format in (TEXT, DAY) or draft.was_cleared or is_new_column
    formats = no_texts(count, edit.number_format if sets_format else KEEP_FORMAT)
    return NewCells(edit.rows, values, formats, np.zeros(count, dtype=bool))


def _counted_from_1904(values: Texts) -> Texts:
    serials = split_cells(values)[0]
    return np.where(np.isnan(serials), values, (serials - DAYS_FROM_1900_TO_1904).astype(object))


def _name_new_columns(draft: SheetDraft, places: list[int]) -> None:
    for place in sorted(places):
        cells = draft.columns[place]
        (draft.new_headers[place],) = cells.values[cells.rows == draft.header_row]


def _write_results_line(draft: SheetDraft, book: XlsxBook, line: str) -> None:
    sheet, cell = sheets.results_line_cell(book) or ("", None)
    if cell and sheet == draft.grid.sheet:
        cells = NewCells.blank(np.array([cell.top]))
        cells.values[0] = line
        draft.write(cell.left, cells)


def _lengthen_table(draft: SheetDraft, last_row: int) -> None:
    table = _table_of(draft)
    has_totals = table.bottom in draft.grid.totals_rows
    if has_totals and last_row >= table.bottom:
        raise draft.refusal(
            "the new SKUs need the row of the totals. In Excel, untick Table Design > Total Row."
        )
    if last_row > table.bottom:
        _check_room_below(draft, table, last_row)
        draft.lengthen(table, last_row)


def _table_of(draft: SheetDraft) -> Area:
    """The SKUs' Table or, where the planner has made it a plain range, that range."""
    grid, top = draft.grid, draft.header_row
    if tables := [area for area in grid.tables.values() if area.top == top]:
        return min(tables)
    places = [place for place in grid.columns if grid.pick(place, np.array([top])).filled()[0]]
    bottom = int(grid.filled_rows(places[:1], top).max(initial=top))
    return Area(top, min(places), bottom, max(places))


def _check_room_below(draft: SheetDraft, table: Area, last_row: int) -> None:
    grid = draft.grid
    rows = np.arange(table.bottom + 1, last_row + 1)
    # SKUs that were typed right below the Table join it too.
    is_typed_sku = np.logical_and.accumulate(grid.pick(table.left, rows).filled())
    if table.left in draft.columns:
        is_typed_sku &= ~np.isin(rows, draft.columns[table.left].rows)
    others = [area for area in (*grid.tables.values(), *grid.reserved) if area != table]
    for place in range(table.left, table.right + 1):
        is_taken = grid.pick(place, rows).used() & ~is_typed_sku
        for area in others:
            is_taken |= area.covers(place, rows)
        if is_taken.any():
            address = grid.address(int(rows[is_taken][0]), place)
            raise draft.refusal(
                f"the new SKUs need the rows down to {last_row}, and {address} is in the way."
                " Move what is there."
            )
