"""Turns the texts of the command line into values."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from datetime import date
from difflib import get_close_matches
from math import isnan
from pathlib import Path

import numpy as np

from workbook.loading.tables import Request
from xlsolver.basics.errors import UserError
from xlsolver.cells.numbers import readings
from xlsolver.inputs.checks import out_of_range, range_message
from xlsolver.inputs.declared import ALTERNATIVES, INPUTS, SOLVER_INPUTS
from xlsolver.tables.headers import squashed
from xlsolver.tables.sku_columns import Options


def pairs(option: str, texts: Iterable[str], names: Collection[str]) -> dict[str, str]:
    """NAME=TEXT options, by name."""
    known, found = {squashed(name): name for name in names}, {}
    for text in texts:
        typed_name, equals, value = text.partition("=")
        name = known.get(squashed(typed_name.replace("-", "_")))
        if not equals:
            raise UserError(f"{option} {text}: write it as {option} NAME=..., with an equals sign.")
        if name is None:
            close = get_close_matches(typed_name.lower(), names, 1)
            hint = f"Did you mean {close[0]}?" if close else f"The names are {', '.join(names)}."
            raise UserError(f"{option} {text}: {typed_name} is not an input. {hint}")
        if name in found:
            raise UserError(f"{option} is given twice for {name}. Keep one.")
        found[name] = value.strip()
    return found


def _set_value(name: str, text: str, decimal: str | None) -> float:
    point, comma, percent = readings(text)
    if decimal is None and abs(point) > abs(comma):
        raise UserError(f"--set {name}={text} could be {comma:g} or {point:g}. Type one of those.")
    value = comma if isnan(point) or (decimal == "comma" and not isnan(comma)) else point
    if isnan(value) or (percent and not INPUTS[name].is_share):
        raise UserError(f"--set {name}={text}: type a number, such as {INPUTS[name].example:g}.")
    if out_of_range(INPUTS[name], np.array([value]))[0]:
        raise UserError(f"--set {range_message(INPUTS[name], value)}")
    return value


def table_request(
    file: Path,
    sheet: str | None,
    columns: Sequence[str],
    values: Sequence[str],
    time_unit: str | None,
    decimal: str | None,
    encoding: str | None,
    used: tuple[str, ...] = SOLVER_INPUTS,
) -> Request:
    texts = pairs("--set", values, INPUTS)
    defaults = {name: _set_value(name, text, decimal) for name, text in texts.items()}
    for name, other in ALTERNATIVES.items():
        if name in defaults and other in defaults:
            raise UserError(f"--set gives both {name} and {other}. Keep one.")
    chosen = pairs("--column", columns, ("sku", *INPUTS))
    return Request(file, Options(chosen, defaults, time_unit, decimal, used), sheet, encoding)


def start_date(text: str) -> date:
    with suppress(ValueError):
        if 1950 <= (start := date.fromisoformat(text.strip())).year <= 2500:
            return start
    raise UserError(f"--start {text}: type the date as year-month-day, such as 2027-01-04.")
