"""Reads the SKUs, and says how their tables were understood."""

from dataclasses import replace

from workbook.loading.exports import OF_ITEMS, Export, with_keys
from workbook.loading.items import ItemFile, items_of, one_row_each, read_item_files
from workbook.loading.purposes import Purpose
from workbook.loading.sku_file import SkuFile
from workbook.loading.sources import Sources
from workbook.side_tables import SALES, SKUS
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices, Words
from xlsolver.basics.words import counted
from xlsolver.business.calendar import Calendar
from xlsolver.cells.grid import Grid
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.sales.history import History


def with_keys_matched(sources: Sources, purpose: Purpose) -> Sources:
    """A planner's own file of SKUs becomes the first export, and all get their key."""
    skus = sources.skus
    if isinstance(skus, SkuFile) and not skus.settings:
        reading = sources.answers.for_file(SKUS, skus.path.name)
        has_sales = bool(sources.exports_of(SALES))
        options = purpose.applied_to(reading.for_skus(), has_sales)
        if sources.exports_of(SKUS):
            options = replace(options, required=())
        first = Export(
            skus.path, skus.book, skus.grid(options, reading.get("sheet")), SKUS, reading
        )
        exports = _with_own_answers([first, *sources.exports])
        return replace(sources, skus=None, exports=with_keys(exports))
    return replace(sources, exports=with_keys(sources.exports, own_skus(sources)))


def _with_own_answers(exports: list[Export]) -> list[Export]:
    """Among several files of a kind, an answer about a header is for those that have it."""
    narrowed = []
    for export in exports:
        others = [one.grid for one in exports if one.kind == export.kind and one is not export]
        narrowed.append(replace(export, reading=export.reading.among(export.grid, others)))
    return narrowed


def own_skus(sources: Sources) -> Grid | None:
    """The workbook's own sheet of SKUs."""
    skus = sources.skus
    if isinstance(skus, SkuFile):
        return skus.grid(SkuOptions(), sources.answers[SKUS].get("sheet"))
    return skus


def job_options(
    sources: Sources, purpose: Purpose, history: History | None, notices: Notices
) -> SkuOptions:
    options = purpose.applied_to(sources.answers[SKUS].for_skus(), has_sales=history is not None)
    if isinstance(sources.skus, Grid):
        options = replace(options, in_excel=True)
    if history and history.time_unit == "month" and not (options.time_unit or sources.settings):
        options = replace(options, time_unit="month")
        names = [export.name for export in sources.exports_of(SKUS)]
        if isinstance(sources.skus, SkuFile):
            names.insert(0, sources.skus.path.name)
        whose = " and ".join(names) or "the SKUs"
        notices.remark(
            f"The sales are by the month, so the rates and lead times of {whose} are"
            " read by the month too. If they are by the week, add --time-unit week."
        )
    return options


def read_skus(
    sources: Sources, purpose: Purpose, history: History | None, notices: Notices
) -> SkuTable:
    """The one table of SKUs, with every row as it stands, for results to be written beside."""
    options = job_options(sources, purpose, history, notices)
    skus = sources.skus
    assert skus is not None
    if isinstance(skus, SkuFile):
        table = skus.table(options, sources.answers[SKUS].get("sheet"))
        _refuse_empty(sources, skus.path.name, table)
        notices += [*_opening(skus.path.name, table), *reading_notes(table)]
    else:
        table = read_table(skus, sources.settings.under(options) if sources.settings else options)
        notices += reading_notes(table)
    table.stop_for_questions()
    return table


def read_items(
    sources: Sources, purpose: Purpose, history: History | None, day: Calendar, notices: Notices
) -> SkuTable:
    """One row for each item, from all the files that speak of it."""
    options = job_options(sources, purpose, history, notices)
    options = sources.settings.under(options) if sources.settings else options
    exports = sources.exports_of(*OF_ITEMS)
    files = [ItemFile.of(export, options) for export in exports]
    opened = [export.book.notices for export in exports]
    if (grid := own_skus(sources)) is not None:
        name = sources.skus.path.name if isinstance(sources.skus, SkuFile) else "The workbook"
        files.insert(0, ItemFile(name, grid, options))
        opened.insert(0, Notices())
    if not files:
        assert history
        options = replace(options, time_unit=options.time_unit or history.time_unit)
        return items_of([], [], history, options, notices)

    from_sales = history.figures if history else {}
    required = tuple(name for name in options.required if name not in from_sales)
    tables = read_item_files(files, required)
    _stop_for_questions(files, tables)
    counts = [_opening(file.name, table) for file, table in zip(files, tables, strict=True)]
    tables = one_row_each(tables, history, day.today)
    _stop_for_questions(files, tables)
    for file, table, count, of_book in zip(files, tables, counts, opened, strict=True):
        _refuse_empty(sources, file.name, table)
        table.notices[:0] = of_book
        about = file.name if len(files) > 1 else ""
        notices += [*count, *reading_notes(table, with_defaults=len(files) == 1).about(about)]
    return items_of(files, tables, history, options, notices)


def _stop_for_questions(files: list[ItemFile], tables: list[SkuTable]) -> None:
    if len(tables) == 1:
        tables[0].stop_for_questions()
    questions = [
        Words(f"{file.name}: ", Words.joined("\n", table.questions).about(file.name))
        for file, table in zip(files, tables, strict=True)
        if table.questions
    ]
    if questions:
        raise UserError(Words.joined("\n", questions))


def _refuse_empty(sources: Sources, name: str, table: SkuTable) -> None:
    if not len(table) and not sources.settings:
        raise UserError(f"{name} has no SKUs below its header row ({table.header_row}).")


def _opening(name: str, table: SkuTable) -> Notices:
    notices = Notices()
    sheet = f", sheet {table.grid.sheet}" if table.grid.sheet else ""
    notices.reading(f"{name}{sheet}: {counted(len(table), 'SKU')} below row {table.header_row}.")
    return notices


def reading_notes(table: SkuTable, with_defaults: bool = True) -> Notices:
    """How the table was understood, for a person to check, and what was hard to believe."""
    notices = Notices()
    notices.reading(f"Time unit: {table.time_unit}. Columns:")
    plain = [name for name, s in table.sources.items() if squashed(s.header) == squashed(name)]
    if plain:
        notices.reading(f"  under their own names: {', '.join(plain)}")
    for name, column in table.describe_mapping().items():
        if name not in plain:
            notices.reading(f"  {name} <- {column}")
    if table.defaults_used and with_defaults:
        used = [f"{one.name} = {one.describe_value()}" for one in table.defaults_used]
        notices.reading(f"Defaults: {'; '.join(used)}.")
    return Notices([*notices, *table.notices])
