"""For One SKU with macros: the chosen row, solved by INV_POLICY, and a chart of its sales.

Columns and defaults are found by their headers, so the sheet works on any layout of the SKUs.
"""

from typing import Any

import numpy as np
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.worksheet import Worksheet

from udfs.formulas import FORMULAS
from workbook.files.edits import Edit
from workbook.loading.settings import ORDER_EVERY, SHEET, SKU_SHEET
from workbook.loading.sheets import CHART_DATA, TOP_ROW
from workbook.results.listings import CHART_AHEAD, CHART_PERIODS
from workbook.sheets import charts, styling
from workbook.side_tables import SUPPLIERS
from workbook.template import cells
from workbook.template.content import HEADER_ROW, TemplateContent
from xlsolver.basics.arrays import blanks
from xlsolver.basics.units import PER_YEAR
from xlsolver.cells.grid import Area, letters_of
from xlsolver.inputs.declared import LEVEL_INPUTS, ways_to_give
from xlsolver.inputs.lead_time import lead_time_of
from xlsolver.results import ALL_RESULTS
from xlsolver.tables.items.columns import SkuOptions

SKU_CELLS, SKU_CORNER = f"{SKU_SHEET}!$A:$ZZ", f"{SKU_SHEET}!$A${HEADER_ROW}"
SKU_HEADERS = f"{SKU_SHEET}!$A${HEADER_ROW}:$ZZ${HEADER_ROW}"
CHOICE = "$B$3"
"""The cell in which the SKU is chosen."""
_LEFT = 10
# Hidden rows of cells: what INV_POLICY gets; then each header, the row's cell and the default.
_HEADERS, _VALUES, _NAMES, _OWN, _DEFAULTS, _CHART_TOP = 1, 2, 4, 5, 6, 9
# A holding rate is passed as it is, since it follows the price paid.
_HOLDING = ways_to_give("holding_cost")
_PASSED = [
    n for n in LEVEL_INPUTS if n not in ("annual_demand", "lead_time_days", "demand_override")
]
_CHART_SKUS = 20_000
_POLICY = next(formula.run for formula in FORMULAS if formula.name == "INV_POLICY")
_LEVELS = (
    ("Min: order at this or below", "reorder_point", styling.WHOLE),
    ("Max: order up to this", "order_up_to", styling.WHOLE),
    ("Safety stock", "safety_stock", styling.WHOLE),
    ("Expected fill rate", "expected_fill_rate", "0.0%"),
    ("Expected profit per {unit}", "expected_profit", styling.MONEY),
)


def once_chosen(content: TemplateContent, formula: str, value: Any) -> tuple[str, Any]:
    """The formula and its stored result, made to stay blank while no SKU is chosen."""
    return f'IF({CHOICE}="","",{formula})', value if len(content.table) else ""


class LiveSku:
    def __init__(
        self,
        sheet: Worksheet,
        content: TemplateContent,
        index: int,
        position: str,
        edits: list[Edit],
    ) -> None:
        self.sheet, self.content, self.index, self.edits = sheet, content, index, edits
        table = content.table

        def cell_in(columns: Any, name: str) -> Any:
            value = columns.get(name, blanks(index + 1))[index] if len(table) else np.nan
            return "" if value != value else value

        defaults = content.settings.under(SkuOptions()).defaults_in(table.time_unit)
        self.places = {name: p for p, name in enumerate((*LEVEL_INPUTS, "supplier"), _LEFT)}
        for name, place in self.places.items():
            header = f"{letters_of(place)}{_NAMES}"
            styling.put(sheet, _NAMES, place, name.replace("_", " ").capitalize())
            column = f"MATCH({header},{SKU_HEADERS},0)"
            own = f"INDEX({SKU_CELLS},ROW({SKU_CORNER})+{position},{column})"
            stored = cell_in(table.texts if name == "supplier" else table.given, name)
            formula = f'IF(ISNA({column}),"",IF({own}="","",{own}))'
            self._put(_OWN, place, *once_chosen(content, formula, stored))
            usual = _found(f"{SHEET}!$B$1:$B$200,MATCH({header},{SHEET}!$A$1:$A$200,0)", '""')
            stored = defaults.get(name, "")
            if name == "period":
                usual = _order_interval(otherwise=usual)
            if name == "lead_time":
                usual, stored = self._suppliers_lead_time(header, usual, stored)
            self._put(_DEFAULTS, place, usual, stored)
            sheet.column_dimensions[letters_of(place)].hidden = True

        taken = table.columns | {"demand": cells.formula_inputs(table)["demand"]}
        if {"lead_time", "lead_time_days"} & taken.keys():
            stated = (
                taken.get(name, blanks(len(table))) >= 0 for name in ("lead_time", "lead_time_days")
            )
            lead = lead_time_of(taken, len(table), table.time_unit)
            taken["lead_time"] = np.where(np.logical_or(*stated), lead, np.nan)
        values = [cell_in(taken, name) for name in _PASSED]
        for place, (name, value) in enumerate(zip(_PASSED, values, strict=True), _LEFT):
            styling.put(sheet, _HEADERS, place, name)
            self._put(
                _VALUES, place, self._holding(name) if name in _HOLDING else self.input(name), value
            )
        self.solved = _POLICY([_PASSED, values], table.time_unit)[1]

    def _put(self, row: int, place: int, formula: str, value: Any, *styles: styling.Style) -> None:
        styling.put(self.sheet, row, place, None, *styles)
        self.edits.append(Edit.cell(row, place, value, formula=formula))

    def _suppliers_lead_time(self, header: str, usual: str, stored: Any) -> tuple[str, Any]:
        sheet, name = quote_sheetname(self.content.names[SUPPLIERS]), self._own("supplier")
        headers = f"{sheet}!$A${TOP_ROW}:$Z${TOP_ROW}"
        lookup = f"MATCH({name},{sheet}!$A$1:$A$5000,0),MATCH({header},{headers},0)"
        names, leads, *_ = self.content.listings.get(SUPPLIERS) or (None, None)
        if names and leads and len(self.content.table):
            own = leads.values[names.values == self.content.table.suppliers[self.index]]
            stored = next((lead for lead in own if lead == lead and lead != ""), stored)
        return _found(f"{sheet}!$A$1:$Z$5000,{lookup}", usual), stored

    def _own(self, name: str) -> str:
        return f"{letters_of(self.places[name])}{_OWN}"

    def _holding(self, name: str) -> str:
        either = "&".join(map(self._own, _HOLDING))
        return f'IF({either}="",{letters_of(self.places[name])}{_DEFAULTS},{self._own(name)})'

    def input(self, name: str) -> str:
        return cells.effective(
            self.content, name, self._own, lambda n: f"{letters_of(self.places[n])}{_DEFAULTS}"
        )

    def result(self, field: str) -> tuple[str, Any]:
        """Its formula, and what that gives now."""
        place = [result.field for result in ALL_RESULTS].index(field)
        area = Area(_HEADERS, _LEFT, _VALUES, _LEFT + len(_PASSED) - 1).reference
        formula = f"INDEX(INV_POLICY({area},{cells.TIME_UNIT}),2,{place + 1})"
        return formula, self.solved[place] if place < len(self.solved) else ""

    def status(self) -> tuple[str, Any]:
        (first, status), (second, note) = self.result("status"), self.result("note")
        return f'TRIM({first}&". "&{second})', f"{status}. {note}".strip()

    def add_levels(self, top: int, left: int) -> None:
        for place, text in enumerate(("As demand varies", ""), left):
            styling.put(self.sheet, top, place, text, styling.header(styling.GREEN))
        for row, (words, field, code) in enumerate(_LEVELS, top + 1):
            self.edits += cells.live_text(self.sheet, self.content, row, left, words)
            styles = styling.RESULT, styling.RIGHT, styling.number(code)
            self._put(row, left + 1, *once_chosen(self.content, *self.result(field)), *styles)
        hint = "For a steady rate, with a forecast or Demand sd."
        styling.put(self.sheet, top + 1, left + 2, hint, styling.QUIET, styling.INDENTED)
        hint = "Order today plans ahead, and may use others."
        styling.put(self.sheet, top + 2, left + 2, hint, styling.QUIET, styling.INDENTED)

    def add_chart(self, choice: str, area: Area) -> None:
        data, listing = (
            quote_sheetname(self.content.names[CHART_DATA]),
            self.content.listings.get(CHART_DATA),
        )
        skus, found = (
            f"{data}!$A${TOP_ROW}:$A${_CHART_SKUS}",
            f"${letters_of(_LEFT)}${_CHART_TOP - 1}",
        )
        position = f'IFERROR(SUMPRODUCT(MATCH(TRUE,EXACT({skus},{choice}&""),0))+{TOP_ROW - 1},1)'
        self._put(
            _CHART_TOP - 1, _LEFT, position, float(TOP_ROW + 1 + self.index if listing else 1)
        )
        series: list[list[Any]] = [[], [], []]
        for step in range(CHART_PERIODS + CHART_AHEAD):
            is_past, at = step < CHART_PERIODS, _CHART_TOP + step
            place = step + 3
            units = float(np.nan_to_num(listing[place - 1].values[self.index])) if listing else 0.0
            name = listing[place - 1].header if listing else ""
            column = f"{data}!${letters_of(place)}:${letters_of(place)}"
            self._put(at, _LEFT, f'INDEX({column},{TOP_ROW})&""', name)
            self._put(at, _LEFT + 2 - is_past, f"N(INDEX({column},{found}))", units)
            for values, value in zip(
                series, (name, units * is_past, units * (not is_past)), strict=True
            ):
                values.append(value)
        labels, *bars = (
            charts.Cells(self.sheet, place, _CHART_TOP, name, values)
            for place, name, values in zip(
                range(_LEFT, _LEFT + 3), ("", "Sales", "Forecast"), series, strict=True
            )
        )
        chart = charts.bars(
            "Sales and forecast, as last updated", labels, bars, "Units", upright=True
        )
        chart.x_axis.tickLblSkip, chart.y_axis.numFmt.formatCode = 13, "General"
        charts.place_chart(self.sheet, chart, area)
        self.sheet.print_area = Area(1, 1, area.bottom, area.right).reference


def _order_interval(otherwise: str) -> str:
    """The setting "I order every" as a number of time units, also where it is like "2 weeks"."""
    row = f'MATCH("{ORDER_EVERY}",{SHEET}!$A$1:$A$200,0)'
    cell = f"INDEX({SHEET}!$B$1:$B$200,{row})"
    lengths = {unit: f"{cells.PER_YEAR}/{PER_YEAR[unit]}" for unit in ("day", "week", "month")}
    lengths["day"] = f'IF({cells.TIME_UNIT}="week",1/7,{lengths["day"]})'
    lengths["week"] = f'IF({cells.TIME_UNIT}="day",7,{lengths["week"]})'
    length = "NA()"
    for unit, of_unit in (lengths | {"year": cells.PER_YEAR}).items():
        length = f'IF(ISNUMBER(SEARCH("{unit}",{cell})),{of_unit},{length})'
    number = f'IF(ISNUMBER(VALUE(LEFT({cell},1))),VALUE(LEFT({cell},FIND(" ",{cell})-1)),1)'
    converted = f'IF(ISNUMBER({cell}),{cell},IF({cell}="","",{number}*{length}))'
    return f"IF(ISNA({row}),{otherwise},{converted})"


def _found(arguments: str, otherwise: str) -> str:
    cell = f"INDEX({arguments})"
    return f"IF(ISNUMBER({cell}),{cell},{otherwise})"
