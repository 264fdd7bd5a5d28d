"""Reads a business's items from all the files that speak of them, and from its sales."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbook.loading.exports import Export
from workbook.side_tables import STOCK_COUNT
from xlsolver.basics.errors import UserError
from xlsolver.basics.labels import as_seen
from xlsolver.basics.notices import Hint, Notices, Words
from xlsolver.basics.words import listed
from xlsolver.business.keys import Keys
from xlsolver.cells.grid import Grid
from xlsolver.inputs.declared import ways_to_give
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.defaults import apply_defaults
from xlsolver.tables.items.joining import DEMANDS, Part, joined
from xlsolver.tables.items.merging import STOCK_FIGURES, MergeRules, merged
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.sales.history import History

SALES_PART = "the sales"


@dataclass(frozen=True)
class ItemFile:
    name: str
    grid: Grid
    options: SkuOptions

    @classmethod
    def of(cls, export: Export, job_options: SkuOptions) -> "ItemFile":
        """With the export's own answers about its columns, and the job's about all else."""
        stated = export.whole_reading.for_skus()
        options = replace(
            job_options,
            columns=stated.columns,
            decimal=stated.decimal,
            where=stated.where,
            kinds=stated.kinds,
            ignored=stated.ignored,
            date_order=stated.date_order,
            own_names_win=False,
        )
        if export.kind == STOCK_COUNT:
            options = replace(options, used=(*STOCK_FIGURES, "pack_size", "unit_cost", "price"))
        return cls(export.name, export.grid, options)

    def read(self, required: tuple[str, ...], time_unit: str | None) -> SkuTable:
        return read_table(self.grid, replace(self.options, required=required, time_unit=time_unit))


def read_item_files(files: Sequence[ItemFile], required: tuple[str, ...]) -> list[SkuTable]:
    """Each file's table, with its questions. Together they must give the `required` inputs."""
    time_unit = files[0].options.time_unit
    if len(files) == 1:
        return [files[0].read(required, time_unit)]
    tables = [_read_one_of_several(file, (), time_unit) for file in files]
    if missing := _missing(required, tables, files[0].options):
        # Each file may hold them in a run of periods, or under a header that we do not know.
        tables_asked = [_read_one_of_several(file, missing, time_unit) for file in files]
        if _missing(missing, tables_asked, files[0].options):
            return tables_asked
        tables = [
            old if new.questions else new for old, new in zip(tables, tables_asked, strict=True)
        ]
    if len({table.time_unit for table in tables}) > 1:
        # A run of months has made the month the time unit, and so it is for all.
        return read_item_files([_by_the_month(file) for file in files], required)
    return tables


def _by_the_month(file: ItemFile) -> ItemFile:
    return replace(file, options=replace(file.options, time_unit="month"))


def _read_one_of_several(file: ItemFile, required: tuple[str, ...], unit: str | None) -> SkuTable:
    try:
        table = file.read(required, unit)
    except UserError as error:
        raise UserError(f"{file.name}: ", error.words.about(file.name)) from None
    ask_for_key(table)
    return table


def ask_for_key(table: SkuTable) -> None:
    if not table.names_skus:
        headers = listed([table.title(place) for place in table.headers])
        question = f"No column names the SKUs, to join the files by. The headers are {headers}. "
        table.questions.append(Words(question, Hint.any_header("sku"), "."))


def _missing(
    names: Sequence[str], tables: Sequence[SkuTable], options: SkuOptions
) -> tuple[str, ...]:
    given = {*options.defaults, *(name for table in tables for name in table.given)}
    if "demand_override" in given:
        given.add("demand")
    return tuple(name for name in names if given.isdisjoint(ways_to_give(name)))


def one_row_each(
    tables: Sequence[SkuTable],
    history: History | None,
    today: np.datetime64,
    planned: Keys | None = None,
) -> list[SkuTable]:
    """Each table with one row for each item. That may add to its questions.

    `planned` holds the items of the workbook that they are to go into.
    """
    if planned is not None and len(planned):
        knowing_demand = [planned]
    elif history:
        knowing_demand = [history.keys]
    else:
        knowing_demand = [one.keys for one in tables if not one.given.keys().isdisjoint(DEMANDS)]
    named = _suppliers_named(tables)
    return [
        merged(table, MergeRules(today, _keeps_locations(table, knowing_demand), named))
        for table in tables
    ]


def _suppliers_named(tables: Sequence[SkuTable]) -> dict[str, str]:
    """By SKU, from the lists that give each SKU once."""
    named: dict[str, str] = {}
    for table in tables:
        skus = as_seen(table.labels.tolist())
        if len(tables) > 1 and len(set(skus)) == len(skus):
            pairs = zip(skus, table.suppliers.tolist(), strict=True)
            named = {sku: supplier.casefold() for sku, supplier in pairs if supplier} | named
    return named


def _keeps_locations(table: SkuTable, knowing_demand: Sequence[Keys]) -> bool:
    """Whether the demand is known for each of the table's locations."""
    if not table.given.keys().isdisjoint(DEMANDS):
        return True
    locations = set(table.keys.places()) - {""}
    return not knowing_demand or any(locations & set(keys.places()) for keys in knowing_demand)


def part_of_sales(history: History) -> Part:
    sold = np.flatnonzero(history.has_lines)
    return Part(
        name=SALES_PART,
        keys=history.keys.take(sold),
        figures={name: values[sold] for name, values in history.figures.items()},
        texts={name: values[sold] for name, values in history.texts.items()},
    )


def items_of(
    files: Sequence[ItemFile],
    tables: Sequence[SkuTable],
    history: History | None,
    options: SkuOptions,
    notices: Notices,
) -> SkuTable:
    """One table, with the defaults in its blanks."""
    parts = [Part.of(file.name, table) for file, table in zip(files, tables, strict=True)]
    # With a list of items, a SKU that only the sales know is not one to order.
    has_item_list = any("unit_cost" in part.figures for part in parts)
    sales = part_of_sales(history) if history else None
    if len(tables) == 1 and not (sales and tables[0].names_skus and _adds_to(sales, parts[0])):
        table = tables[0]
    else:
        if sales:
            parts.append(sales)
        time_unit = tables[0].time_unit if tables else options.time_unit
        assert time_unit
        table = joined(parts, time_unit, sales_add_skus=not has_item_list)
        notices += table.notices
        for name in ("unit_cost", "price"):
            notices.remark_on(
                f"The {name} is taken from the sales", table.labels[table.is_from_sales(name)], 3
            )
    table = replace(table, defaults_used=[])
    apply_defaults(table, options)
    return table


def _adds_to(sales: Part, items: Part) -> bool:
    """The sales fill in only what the table has no column for."""
    return not ({*sales.figures, *sales.texts} - {"description"}) <= {*items.figures, *items.texts}
