"""Takes suppliers onto their sheet, with a new row for each that it lacks."""

from dataclasses import replace

import numpy as np

from workbook.jobs.importing.rows import laid_over
from workbook.jobs.outcome import JobOutcome
from workbook.loading.sources import Sources
from workbook.results import listings
from workbook.side_tables import SIDE_TABLES, SUPPLIERS
from xlsolver.basics.arrays import Texts, as_texts
from xlsolver.basics.words import counted
from xlsolver.tables.items.joining import JoinedTable
from xlsolver.tables.side.suppliers import NO_LINE, SupplierTable


def sheet_suppliers(sources: Sources, time_unit: str) -> SupplierTable:
    with sources.reading(SUPPLIERS):
        return SupplierTable(sources.sheet_entries(SUPPLIERS), time_unit)


def with_supplier_names(items: JoinedTable, tables: list[SupplierTable]) -> JoinedTable:
    """An item list may name its suppliers by their codes."""
    if "supplier" not in items.texts:
        return items
    names = items.suppliers
    for table in (table for table in tables if len(table.names)):
        lines = table.lines_of(names)
        names = np.where(lines == NO_LINE, names, table.names[lines])
    return replace(items, texts=items.texts | {"supplier": names})


def take_suppliers(
    outcome: JobOutcome, on_sheet: SupplierTable, tables: list[SupplierTable], named: Texts
) -> str:
    """Those of the `tables`, and those that only the items have `named`. Returns it in words."""
    declared = SIDE_TABLES[SUPPLIERS].sheet_columns
    # By supplier and column. A later file's cell replaces an earlier one's.
    cells: dict[str, dict[str, object]] = {}
    for table in tables:
        columns = listings.supplier_columns(table, as_texts([]))
        for line, name in enumerate(table.names.tolist()):
            own = cells.setdefault(name.casefold(), {})
            own |= {
                one.name: column.values[line]
                for one, column in zip(declared, columns, strict=True)
                if str(column.values[line]) not in ("", "nan")
            }
    for name in filter(None, dict.fromkeys(named.tolist())):
        cells.setdefault(name.casefold(), {"supplier": name})
    if not cells:
        return ""

    by_name = {
        one.name: as_texts([own.get(one.name, "") for own in cells.values()]) for one in declared
    }
    found = on_sheet.lines_of(by_name["supplier"])
    is_new = found == NO_LINE
    by_name["supplier"] = np.where(is_new, by_name["supplier"], "")
    outcome.write(SUPPLIERS, laid_over(SUPPLIERS, on_sheet.entries, by_name, found))
    count = len(found) if tables else is_new.sum()
    return counted(count, "supplier") if tables or is_new.any() else ""
