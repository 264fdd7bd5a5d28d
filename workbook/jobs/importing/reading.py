"""Opens the files that were picked, works out what each is, and reads it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from workbook.files.opening import open_book
from workbook.loading.answers import Answers, Reading
from workbook.loading.exports import OF_ITEMS, Export, Understood, with_keys
from workbook.loading.files_sheet import corrections, layout_of
from workbook.loading.items import ItemFile, ask_for_key, one_row_each
from workbook.loading.ledger_records import usual_date_order
from workbook.loading.purposes import TO_IMPORT
from workbook.loading.sales import history_of, notices_of
from workbook.loading.sheets import FILES
from workbook.loading.sku_file import choose_sheet
from workbook.loading.skus import reading_notes
from workbook.loading.sources import Sources, entries_of
from workbook.side_tables import (
    EVENTS,
    OPEN_ORDERS,
    SALES,
    SIDE_TABLES,
    SKUS,
    STOCK_COUNT,
    SUPPLIERS,
)
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Level, Notices, Option, Words
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.business.calendar import Calendar
from xlsolver.inputs.declared import INPUTS, ITEM_COLUMNS, ITEM_TEXTS, LABELS
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.table import Table, TableKind, Unclear
from xlsolver.tables.recognising import any_names_in, likely_kinds
from xlsolver.tables.sales.columns import NAMES
from xlsolver.tables.sales.combining import combined
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.reading import GIVEN_NAMES
from xlsolver.tables.sales.today import until
from xlsolver.tables.sampling import sample_of
from xlsolver.tables.side.events import EventLines, read_events
from xlsolver.tables.side.open_orders import OpenLines, read_open_orders
from xlsolver.tables.side.suppliers import SupplierTable

KIND_WORDS = {
    SKUS: "items",
    STOCK_COUNT: "stock",
    SALES: "sales",
    OPEN_ORDERS: "open-orders",
    SUPPLIERS: "suppliers",
    EVENTS: "events",
}
"""What a planner calls each kind of file."""
_ANY_TABLE = TableKind(any_names_in, is_complete=lambda names: False)
_SAMPLE_ROWS = 20
_COLUMNS_SHOWN = 5


@dataclass(frozen=True)
class Picked:
    paths: Sequence[Path]
    # What the user says that they all hold, and how to read them.
    kind: str = ""
    answers: Answers = field(default_factory=Answers)


@dataclass
class Incoming:
    """What the files hold, as far as they were understood."""

    understood: list[Understood] = field(default_factory=list)
    item_files: list[ItemFile] = field(default_factory=list)
    item_tables: list[SkuTable] = field(default_factory=list)
    history: History | None = None
    suppliers: list[SupplierTable] = field(default_factory=list)
    open_orders: list[OpenLines] = field(default_factory=list)
    events: list[EventLines] = field(default_factory=list)
    notices: Notices = field(default_factory=Notices)

    @property
    def questions(self) -> list[Words]:
        return [
            Words(f"{one.export.name}: ", one.questions.about(one.export.name))
            for one in self.understood
            if one.questions
        ]

    def names_of(self, *kinds: str) -> str:
        return listed([one.export.name for one in self.understood if one.export.kind in kinds])


def read_files(sources: Sources, picked: Picked, skus: SkuTable, calendar: Calendar) -> Incoming:
    """`skus` is the workbook's own table."""
    incoming = Incoming()
    exports = [_opened(path, sources, picked, incoming.notices) for path in picked.paths]
    grids = [skus.grid, *(export.grid for export in exports)]
    known = []
    for export in exports:
        if not export.kind:
            incoming.understood.append(Understood(export, None, _ask_for_kind(export)))
            continue
        others = [grid for grid in grids if grid is not export.grid]
        known.append(replace(export, reading=export.reading.among(export.grid, others)))
    known = with_keys(known, skus.grid if len(skus) else None)

    sales = [one for one in known if one.kind == SALES]
    _read_sales(sales, incoming, calendar, usual_date_order(sources.memory))
    _read_items([one for one in known if one.kind in OF_ITEMS], incoming, skus, calendar)
    for export in known:
        if export.kind in (OPEN_ORDERS, SUPPLIERS, EVENTS):
            _read_side_table(export, incoming, skus.time_unit)
    return incoming


def _opened(path: Path, sources: Sources, picked: Picked, notices: Notices) -> Export:
    stated = picked.answers.for_file(SKUS, path.name)
    book = open_book(path, any_names_in, stated.get("encoding"))
    grid = book.grid(choose_sheet(book, stated.get("sheet"), _ANY_TABLE))
    if len(grid.filled_rows(grid.columns, 0)) < 2:
        raise UserError(f"Nothing was changed: {path.name} has no lines below its headers.")
    others = [quoted(name) for name in book.sheets if name not in (grid.sheet, *book.hidden)]
    if others and not stated.get("sheet"):
        notices.remark(
            f"Of {path.name}, only the sheet {grid.sheet} is read, not {listed(others)}."
        )
    corrected_kind, corrected = corrections(sources.needed_sheet(FILES), layout_of(grid), grid)
    kinds = likely_kinds(grid)
    said = next((k for k, word in KIND_WORDS.items() if word == stated.get("as")), picked.kind)
    kind = said or corrected_kind or (kinds[0] if len(kinds) == 1 else "")
    if not kind:
        return Export(path, book, grid, "", Reading())
    reading = sources.answers[kind].under(corrected).under(picked.answers[kind])
    return Export(path, book, grid, kind, reading.under(stated).about(_names_in(kind)))


def _names_in(kind: str) -> tuple[str, ...]:
    if kind in OF_ITEMS:
        return (*LABELS, *INPUTS, *ITEM_TEXTS, *ITEM_COLUMNS)
    return (*NAMES, *GIVEN_NAMES) if kind == SALES else SIDE_TABLES[kind].layout.names


def _ask_for_kind(export: Export) -> Words:
    kinds = [KIND_WORDS[kind] for kind in likely_kinds(export.grid) or KIND_WORDS]
    table = sample_of(export.grid, _SAMPLE_ROWS).table
    columns = [f"{table.title(place)} ({table.samples(place)})" for place in table.headers]
    return Words(
        f"It does not show whether it holds {' or '.join(kinds)}. Its columns are"
        f" {listed(columns, _COLUMNS_SHOWN)}. If it is {kinds[0]}, ",
        Hint(Option.AS, kinds[0]),
        ".",
    )


def _stopped(export: Export, error: UserError) -> Understood:
    table: Table | None = error.table if isinstance(error, Unclear) else None
    return Understood(export, table, error.words)


def _read_sales(
    exports: list[Export], incoming: Incoming, calendar: Calendar, usual_order: str | None
) -> None:
    histories = []
    for export in exports:
        try:
            history = history_of(export, usual_order=usual_order)
        except UserError as error:
            incoming.understood.append(_stopped(export, error))
            continue
        histories.append(replace(history, delivery=export.reading.get("delivery")))
        incoming.understood.append(Understood(export, history.table))
        incoming.notices += notices_of(history, export).about(export.name)
    if len(histories) == len(exports) > 0:
        history = histories[0]
        if len(histories) > 1:
            history = combined(histories, [one.name for one in exports], incoming.notices)
        delivery = next((one.delivery for one in histories if one.delivery), None)
        order = next((one.date_order for one in reversed(histories) if one.date_order), "")
        history = replace(history, delivery=delivery, date_order=order)
        incoming.history = until(history, calendar, incoming.notices)


def _read_items(
    exports: list[Export], incoming: Incoming, skus: SkuTable, calendar: Calendar
) -> None:
    options = TO_IMPORT.applied_to(SkuOptions(time_unit=skus.time_unit), has_sales=False)
    read, tables = [], []
    for export in exports:
        stated = export.reading.for_skus().defaults
        file = ItemFile.of(export, replace(options, defaults=stated))
        try:
            table = file.read(("on_hand",) if export.kind == STOCK_COUNT else (), skus.time_unit)
        except UserError as error:
            incoming.understood.append(_stopped(export, error))
            continue
        ask_for_key(table)
        read.append(export)
        tables.append(table)
        incoming.item_files.append(file)
    incoming.item_tables = one_row_each(tables, incoming.history, calendar.today, skus.keys)
    for export, table in zip(read, incoming.item_tables, strict=True):
        questions = Words.joined("\n", table.questions) if table.questions else None
        incoming.understood.append(Understood(export, table, questions))
        incoming.notices.reading(_opening(export, len(table)))
        of_table = reading_notes(table, with_defaults=False)
        worth_telling = of_table.of(Level.READING, Level.REMARK, Level.CHECK)
        incoming.notices += Notices([*export.book.notices, *worth_telling]).about(export.name)


def _read_side_table(export: Export, incoming: Incoming, time_unit: str) -> None:
    try:
        entries = entries_of(export)
        if export.kind == SUPPLIERS:
            incoming.suppliers.append(SupplierTable(entries, time_unit))
        elif export.kind == EVENTS:
            incoming.events.append(read_events(entries))
        else:
            incoming.open_orders.append(read_open_orders(entries))
    except UserError as error:
        incoming.understood.append(_stopped(export, error))
        return
    incoming.understood.append(Understood(export, entries.lines))
    incoming.notices.reading(_opening(export, len(entries)))
    incoming.notices += entries.located_notices().about(export.name)


def _opening(export: Export, lines: int) -> str:
    return f"{export.name} is taken for {KIND_WORDS[export.kind]}: {counted(lines, 'line')}."
