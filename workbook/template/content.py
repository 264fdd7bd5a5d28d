"""What goes into a template: its rows, its settings, and where its columns stand."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import numpy as np

from workbook.files.edits import split_cells
from workbook.loading.answers import Answers
from workbook.loading.counts import COUNTED_ON
from workbook.loading.memory import Records
from workbook.loading.settings import FORMAT_VERSION, SKU_SHEET, Settings
from workbook.loading.sheets import TITLES
from workbook.loading.sources import Sources
from workbook.loading.suppliers import with_suppliers
from workbook.results import stamp
from workbook.results.columns import Listed
from workbook.results.estimates import NOTE_HEADER
from workbook.results.solved_table import input_cells
from workbook.side_tables import SUPPLIERS
from xlsolver.basics.arrays import Dates, Texts, all_blank, as_texts, blanks, no_texts, spread
from xlsolver.basics.notices import Notices
from xlsolver.basics.units import DEFAULT_TIME_UNIT, length_in
from xlsolver.basics.words import typed
from xlsolver.cells.grid import Column, Grid
from xlsolver.cycle.policies import Fields
from xlsolver.inputs.currency import in_own_currency
from xlsolver.inputs.declared import (
    ALTERNATIVES,
    INPUTS,
    ITEM_TEXTS,
    LABELS,
    LIMITS,
    POWERS,
    header_of,
    names_in,
    ways_to_give,
)
from xlsolver.results import ALL_RESULTS, RESULTS, TEXT_FIELDS, Result
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.items.sku_table import SkuTable, solve_table

TABLE_NAME, ONE_SKU = "SKUs", "one sku"
SKU_HEADER, PACKED_HEADER = "SKU", "Opt solved"
DESCRIPTION_HEADER = header_of("description")
BAND_ROW, UNIT_ROW, HEADER_ROW, FIRST_ROW = 3, 4, 5, 6

_MODEL_ORDER = (
    "demand", "order_cost", "unit_cost", "price", "holding_cost", "holding_rate",
    "backorder_share", "backorder_cost", "lost_sale_cost", "period", "pattern",
)  # fmt: skip
_BEYOND_FORMULAS = (*LIMITS, *names_in("break"))
_WEEKLY = (*_MODEL_ORDER[:6], "lead_time", "pack_size", "on_hand", "reserved", "demand_sd")
# Those of the words about a SKU that have a column under More even while they are not given.
_USUAL_TEXTS = ("discontinued", "replaced_by", "supplier_sku")
ANSWERS = (
    "reorder_point", "order_up_to", "expected_fill_rate", "expected_profit", "m", "n", "quantity",
    "profit",
)  # fmt: skip
"""The results that a newcomer sees, beside the status and its note."""
_BLANK = float("nan")
# By the week, in the order above.
_EXAMPLES = {
    "Espresso beans 1 kg": (40, 600, 12.25, 18, 1, _BLANK, 0.9, 2, 0.25, 1, 2),
    "Olive oil 5 l": (40, 600, 8, 18, 1, _BLANK, 0.9, 10, 2, 1, 0.5),
    "Printer paper, box": (120, 90, 17.5, 26, _BLANK, 0.25, _BLANK, _BLANK, 0, 1, 1),
    "Office chair": (6, 250, 140, 229, _BLANK, 0.3, 1, 3, 0, 1, 1),
    "Dog food 12 kg": (85, 180, 21, 32.5, _BLANK, 0.35, 0.6, 1.5, 4, 1, 1.6),
    "Garden parasol": (3, 400, 38, 55, 1.2, _BLANK, 0.8, 2.5, 10, 2, 1),
    "Gift hamper": (2, 300, 30, 39, 2, _BLANK, 0, _BLANK, 0, 1, 1),
}


@dataclass
class TemplateContent:
    with_macros: bool
    settings: Settings
    labels: Texts
    cells: dict[str, np.ndarray]
    # Limits that the source had, and that a workbook without macros cannot honour.
    dropped_limits: list[str] = field(default_factory=list)
    # The other columns of text, by header; and the tables and dates of the week's sheets.
    texts: dict[str, Texts] = field(default_factory=dict)
    listings: dict[str, list[Listed]] = field(default_factory=dict)
    dates: dict[str, date] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=lambda: TITLES | {ONE_SKU: "One SKU"})
    # For each SKU, where its source says.
    counted_on: Dates | None = None
    is_made_up: bool = False
    memory: Records = field(default_factory=dict)

    @classmethod
    def of_examples(cls, with_macros: bool, options: SkuOptions) -> "TemplateContent":
        time_unit = options.time_unit or DEFAULT_TIME_UNIT
        columns = np.array(list(_EXAMPLES.values()), dtype=np.float64).T
        cells = dict(zip(_MODEL_ORDER, columns, strict=True))
        weeks = length_in(time_unit, "week")
        for name, values in cells.items():
            factor = weeks ** POWERS[INPUTS[name].scales_as]
            cells[name] = (values * factor).round(4)
        return cls._made(with_macros, time_unit, options, as_texts(list(_EXAMPLES)), cells)

    @classmethod
    def empty(cls, options: SkuOptions) -> "TemplateContent":
        """A workbook with macros and no figures, for Import to fill."""
        return cls._made(True, options.time_unit or DEFAULT_TIME_UNIT, options, no_texts(0), {})

    @classmethod
    def of_table(cls, with_macros: bool, options: SkuOptions, table: SkuTable) -> "TemplateContent":
        cells = {name: input_cells(table, name) for name in table.given}
        for index, faults in table.faults.items():
            # A line that could not be split must not turn into a sound row.
            if any(not fault.name for fault in faults):
                name = next(iter(cells))
                cells[name] = cells[name].astype(object)
                cells[name][index] = f"check row {table.rows[index]} of the source"
        if not with_macros and "demand_override" in table.given:
            own = ~np.isnan(table.given["demand_override"])
            cells["demand"] = np.where(own, cells["demand_override"], cells.get("demand", np.nan))
            cells["annual_demand"] = np.where(own, np.nan, cells.get("annual_demand", np.nan))
        content = cls._made(with_macros, table.time_unit, options, table.labels, cells)
        if with_macros and len(table):
            labels = [name for name in LABELS if name in table.texts]
            labels += [name for name in ITEM_TEXTS if any(table.texts.get(name, ()))]
            content.texts = {header_of(name): table.texts[name] for name in labels}
        return content

    @classmethod
    def _made(
        cls, with_macros: bool, time_unit: str, options: SkuOptions, labels: Texts,
        cells: dict[str, np.ndarray],
    ) -> "TemplateContent":  # fmt: skip
        defaults = {name: one.default for name, one in INPUTS.items() if one.default is not None}
        # The formulas of a workbook without macros need a bare number.
        defaults |= options.defaults if with_macros else options.defaults_in(time_unit)
        cells = {n: c for n, c in cells.items() if c.dtype == object or not all_blank(c)}
        dropped = [] if with_macros else [n for n in _BEYOND_FORMULAS if n in {*cells, *defaults}]
        for name in () if with_macros else (*dropped, *names_in("varies", "supplier")):
            cells.pop(name, None)
            defaults.pop(name, None)
        if not len(labels):
            labels, cells = as_texts([""]), {}
        settings = Settings(time_unit, defaults, FORMAT_VERSION, period_unit=options.period_unit)
        if unit := options.period_unit:
            count = defaults["period"]
            text = f"{typed(count)} {unit}" + ("" if count == 1 else "s")
            settings = replace(settings, period_text=text)
        if not with_macros:
            settings = Settings(time_unit, defaults, 1, period_label=INPUTS["period"].header)
        return cls(with_macros, settings, labels, cells, dropped)

    @cached_property
    def groups(self) -> dict[str, list[str]]:
        """The input columns, under the title of their band."""

        def shown(*names: str) -> list[str]:
            ways = dict.fromkeys(way for name in names for way in ways_to_give(name))
            return [way for way in ways if self._has_column(way)]

        if not self.with_macros:
            calendar = shown(*names_in("calendar", "current"))
            return {"Your figures": shown(*_MODEL_ORDER), "Calendar (optional)": calendar}
        breaks = names_in("break")
        used = max([4, *(place + 1 for place, name in enumerate(breaks) if name in self.cells)])
        terms = [name for name in names_in("supplier") if name in self.cells]
        rate = ["exchange_rate"] if "exchange_rate" in self.cells else []
        weekly = shown(*_WEEKLY)
        more = shown("demand_override", "lead_time_sd", "on_order", *terms, *names_in("current"))
        if "holding_cost" not in self.cells:
            # Hidden among the columns to fill, it would catch a part of what is pasted there.
            weekly.remove("holding_cost")
            more.append("holding_cost")
        return {
            "Your figures": weekly,
            "Shortages and timing (optional)": shown(*_MODEL_ORDER[6:]),
            "Limits (optional)": list(LIMITS),
            "Price breaks (optional)": list(breaks[: used + used % 2]),
            "More (optional)": [*more, "usual_cycle", *rate],
        }

    @cached_property
    def more_texts(self) -> list[str]:
        """The columns of words that end the group More."""
        if not self.with_macros:
            return []
        given = [name for name in ITEM_TEXTS if header_of(name) in self.texts]
        names = dict.fromkeys((*_USUAL_TEXTS, *given))
        return [name for name in names if name != "description"]

    def is_folded(self, name: str) -> bool:
        """What is optional stays out of sight until it is used."""
        if not self.with_macros:
            return not any(n in self.cells for n in names_in("calendar", "current"))
        if name in _WEEKLY or INPUTS[name].instead_of in _WEEKLY:
            return name == "holding_cost" and name not in self.cells
        return self.is_made_up or name not in self.cells

    def _has_column(self, name: str) -> bool:
        """Of two ways to give an input, the one in use; both for the holding cost."""
        if name in self.cells or "holding_cost" in ways_to_give(name):
            return True
        return not INPUTS[name].instead_of and ALTERNATIVES.get(name) not in self.cells

    @cached_property
    def inputs(self) -> list[str]:
        return [name for names in self.groups.values() for name in names]

    @cached_property
    def results(self) -> list[Result]:
        """The wide note goes last."""
        if not self.with_macros:
            return [result for result in RESULTS if result.field != "limit_cost"]
        ranks = {name: rank for rank, name in enumerate(ANSWERS)} | dict.fromkeys(TEXT_FIELDS, 99)
        return sorted(ALL_RESULTS, key=lambda result: ranks.get(result.field, len(ANSWERS)))

    @cached_property
    def places(self) -> dict[str, int]:
        """Each column's place, by its header."""
        inputs = [INPUTS[name].header for name in self.inputs]
        last = [PACKED_HEADER]
        if self.with_macros:
            at = inputs.index("Holding rate") + 1
            others = [header_of(name) for name in LABELS if name not in ("sku", "supplier")]
            inputs[at:at] = ["Supplier", *(header for header in others if header in self.texts)]
            inputs.insert(inputs.index("On hand") + 1, COUNTED_ON)
            inputs = [DESCRIPTION_HEADER, *inputs, *map(header_of, self.more_texts)]
            last = [NOTE_HEADER, stamp.HEADER]
        headers = [SKU_HEADER, *inputs, *(result.header for result in self.results), *last]
        return {header: place for place, header in enumerate(headers, 1)}

    @cached_property
    def rows(self) -> np.ndarray:
        return np.arange(FIRST_ROW, FIRST_ROW + len(self.labels))

    def cells_of(self, name: str) -> np.ndarray:
        return self.cells[name] if name in self.cells else blanks(len(self.labels))

    @cached_property
    def table(self) -> SkuTable:
        """The new sheet, read as `solve` and the buttons will read it."""
        values = {SKU_HEADER: self.labels} | self.texts
        values |= {INPUTS[name].header: self.cells_of(name) for name in self.inputs}
        columns = {self.places[header]: Listed(header, cells) for header, cells in values.items()}
        table = read_table(
            _grid(SKU_SHEET, columns), self.settings.under(SkuOptions(in_excel=True))
        )
        if SUPPLIERS in self.listings:
            grid = _grid(self.names[SUPPLIERS], dict(enumerate(self.listings[SUPPLIERS], 1)))
            sources = Sources(Answers(), sheet=lambda _: grid)
            table = with_suppliers(table, sources, ("lead_time", "exchange_rate"), Notices())
        return replace(table, columns=in_own_currency(table.columns))

    @cached_property
    def fields(self) -> Fields:
        return solve_table(self.table)

    def along_rows(self, values: np.ndarray) -> np.ndarray:
        """Values for the table's SKUs, spread over all its rows."""
        return spread(values, self.table.rows - FIRST_ROW, len(self.rows))


def _grid(sheet: str, listing: Mapping[int, Listed]) -> Grid:
    columns = {}
    for place, column in listing.items():
        numbers, texts = split_cells(column.values)
        below = [""] * len(numbers) if texts is None else texts.tolist()
        rows = np.arange(HEADER_ROW, FIRST_ROW + len(numbers))
        columns[place] = Column(rows, np.append(np.nan, numbers), as_texts([column.header, *below]))
    return Grid(sheet, columns)
