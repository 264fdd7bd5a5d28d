"""Formulas and rules that several of the template's sheets use."""

from collections.abc import Callable
from math import inf
from typing import Any

import numpy as np
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from udfs.formulas import FORMULA_TIME_UNIT
from workbook.files.edits import Edit
from workbook.loading.settings import SHEET
from workbook.sheets import styling
from workbook.template.content import TemplateContent
from xlsolver.basics.words import typed
from xlsolver.cycle.policies import Solution
from xlsolver.inputs.declared import ALTERNATIVES, INPUTS, MODEL_ARGUMENTS, Input, names_in
from xlsolver.inputs.paper import PaperInputs
from xlsolver.tables.items.sku_table import SkuTable

TIME_UNIT_ROW, FIRST_DEFAULT_ROW = 3, 7
TIME_UNIT = f"{SHEET}!$B${TIME_UNIT_ROW}"
PER_YEAR = f"{SHEET}!$B${TIME_UNIT_ROW + 1}"


def default_rows(content: TemplateContent) -> dict[str, int]:
    """The Settings row of each input's default."""
    names = names_in("model", "calendar", "current")
    if content.with_macros:
        usual = (*names_in("model", "limit", "calendar", "current"), "lead_time_sd", "usual_cycle")
        names = tuple(name for name in INPUTS if name in (*usual, *content.settings.defaults))
    return {name: row for row, name in enumerate(names, FIRST_DEFAULT_ROW)}


def effective(
    content: TemplateContent, name: str, cell_of: Callable[[str], str],
    default_of: Callable[[str], str] | None = None,
) -> str:  # fmt: skip
    """A formula for an input as the solver takes it: the cell, its alternative, or the default."""
    other = ALTERNATIVES.get(name)
    ways = [name, other] if other else [name]
    rows = default_rows(content)
    own = {way: cell_of(way) for way in ways if default_of or way in content.inputs}
    defaults = {w: default_of(w) if default_of else f"{SHEET}!$B${rows[w]}" for w in ways}
    formula = '""'
    for way, cell in reversed([*own.items(), *defaults.items()]):
        value = cell
        if way == "annual_demand":
            value = f"{cell}/{PER_YEAR}"
        elif way == "lead_time_days":
            value = f'{cell}/IF({TIME_UNIT}="week",7,365/{PER_YEAR})'
        elif way == "holding_rate":
            rate = f'IF({cell}>{INPUTS[way].maximum:g},"a holding rate of "&{cell}*100&"%",'
            value = (
                f"{rate}{cell}*{effective(content, 'unit_cost', cell_of, default_of)}/{PER_YEAR})"
            )
        formula = f'IF({cell}<>"",{value},{formula})'
    if len(own) == 2:
        both = ",".join(f'{cell}<>""' for cell in own.values())
        formula = f'IF(AND({both}),"given twice",{formula})'
    if name == "demand" and default_of:
        formula = f'IF({cell_of("demand_override")}<>"",{cell_of("demand_override")},{formula})'
    return formula


def formula_inputs(table: SkuTable) -> dict[str, Any]:
    """The ten arguments that `effective` yields for each row."""
    items = PaperInputs.from_columns(table.columns, len(table), table.time_unit)
    return dict(zip(MODEL_ARGUMENTS, items, strict=True))


def formula_results(table: SkuTable) -> Solution:
    """What the INV_ formulas give for each row: they know no limits."""
    solution = table.solved_from(names_in("model"))
    notes = solution.fields["note"]
    notes[:] = [n.replace(f"per {table.time_unit}.", f"per {FORMULA_TIME_UNIT}.") for n in notes]
    return solution


def live_text(
    sheet: Worksheet,
    content: TemplateContent,
    row: int,
    place: int,
    text: str,
    *styles: styling.Style,
) -> list[Edit]:
    """Write a text in which `{unit}` follows the Settings sheet."""
    shown = text.replace("{unit}", content.settings.time_unit)
    styling.put(sheet, row, place, shown, *styles)
    if shown == text:
        return []
    formula = f"&{TIME_UNIT}&".join(f'"{part}"' for part in text.split("{unit}"))
    return [Edit.cell(row, place, shown, formula=formula)]


def input_format(declared: Input) -> styling.Style:
    return styling.number("0.0%" if declared.is_share else "General")


def validate(sheet: Worksheet, cells: str, declared: Input) -> None:
    """Stop a wrong value as it is typed, and show a tip while the cell is selected."""
    example = f"{declared.example:.0%}" if declared.is_share else typed(declared.example)
    rule = DataValidation(
        type="whole" if declared.is_whole else "decimal",
        operator="greaterThan" if declared.positive else "greaterThanOrEqual",
        formula1="0",
        allow_blank=True,
        showInputMessage=True,
        showErrorMessage=True,
        promptTitle=declared.header,
        prompt=f"{declared.describe()}. Example: {example}",
        errorTitle=declared.header,
        error=f"Type a number that is {declared.rule}, such as {example}.",
    )
    if declared.signed:
        rule.formula1 = "-1E+15"
    if declared.maximum < inf:
        least = np.format_float_positional(1e-9 * declared.positive, trim="-")
        rule.operator, rule.formula1, rule.formula2 = "between", least, typed(declared.maximum)
    rule.add(cells)
    sheet.add_data_validation(rule)
