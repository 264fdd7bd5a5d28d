"""Reads the table of SKUs, and says how it was understood."""

from dataclasses import replace

from workbook.loading.purposes import Purpose
from workbook.loading.sku_file import SkuFile
from workbook.loading.sources import Sources
from workbook.side_tables import SKUS
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices
from xlsolver.basics.words import counted
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.sales.history import History


def read_skus(
    sources: Sources, purpose: Purpose, history: History | None, notices: Notices
) -> SkuTable:
    reading, skus = sources.answers[SKUS], sources.skus
    assert skus is not None
    options = purpose.applied_to(reading.for_skus(), has_sales=history is not None)
    if not isinstance(skus, SkuFile):
        options = replace(options, in_excel=True)
        table = read_table(skus, sources.settings.under(options) if sources.settings else options)
        notices += reading_notes(table)
        return table

    name = skus.path.name
    if history and history.time_unit == "month" and not (options.time_unit or sources.settings):
        options = replace(options, time_unit="month")
        notices.remark(
            f"The sales are by the month, so the rates and lead times of {name} are read by"
            " the month too. If they are by the week, add --time-unit week."
        )
    table = skus.table(options, reading.get("sheet"))
    if not len(table) and not sources.settings:
        raise UserError(f"{name} has no SKUs below its header row ({table.header_row}).")
    sheet = f", sheet {table.grid.sheet}" if table.grid.sheet else ""
    notices.reading(f"{name}{sheet}: {counted(len(table), 'SKU')} below row {table.header_row}.")
    notices += reading_notes(table)
    return table


def reading_notes(table: SkuTable) -> Notices:
    """How the table was understood, for a person to check, and what was hard to believe."""
    notices = Notices()
    notices.reading(f"Time unit: {table.time_unit}. Columns:")
    plain = [name for name, s in table.sources.items() if squashed(s.header) == squashed(name)]
    if plain:
        notices.reading(f"  under their own names: {', '.join(plain)}")
    for name, column in table.describe_mapping().items():
        if name not in plain:
            notices.reading(f"  {name} <- {column}")
    if table.defaults_used:
        used = [f"{one.name} = {one.describe_value()}" for one in table.defaults_used]
        notices.reading(f"Defaults: {'; '.join(used)}.")
    return Notices([*notices, *table.notices.of(Level.READING, Level.CHECK)])
