"""The template's Settings sheet, as the commands and the buttons read it."""

import re
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import numpy as np

from workbook.loading.answers import Answers
from workbook.loading.interval import interval_in
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import DEFAULT_TIME_UNIT, TIME_UNITS
from xlsolver.basics.words import quoted
from xlsolver.business.calendar import USUAL_WORKING_DAYS, Calendar, weekdays_in
from xlsolver.cells.grid import Grid
from xlsolver.cells.numbers import read_numbers, typed_number
from xlsolver.inputs.checks import out_of_range, range_message
from xlsolver.inputs.declared import ALTERNATIVES, INPUTS, ways_to_give
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.figures import faults_of
from xlsolver.tables.layout.headers import squashed

FORMAT_VERSION = 3
SHEET, SKU_SHEET = "Settings", "SKUs"
TITLE, TIME_UNIT_LABEL, VERSION_LABEL = "xlsolver settings", "Time unit", "Format version"
BUDGET, WORKING_DAYS, HOLIDAYS, ANSWERS = "Budget", "Working days", "Holidays", "Answers"
WEEK_HEADING = "For Order today"
ORDER_EVERY = "I order every"
"""The label of `period`. Older workbooks, and those without macros, have Period."""
_MOST_ROWS = 200
# `upgrade` moves no cell, so the settings that it adds stand below the answers.
_NOT_ANSWERS = set(map(squashed, (WEEK_HEADING, BUDGET, WORKING_DAYS, HOLIDAYS, *INPUTS)))


@dataclass(frozen=True)
class Settings:
    time_unit: str = DEFAULT_TIME_UNIT
    defaults: dict[str, float] = field(default_factory=dict)
    version: int = FORMAT_VERSION
    working_days: str = USUAL_WORKING_DAYS
    holidays: tuple[date, ...] = ()
    budget: float | None = None
    answers: Answers = field(default_factory=Answers)
    # The unit that is typed after the default for `period`, if any; and the label of that line.
    period_unit: str = ""
    period_label: str = ORDER_EVERY
    # With such a unit, the whole cell, letter for letter.
    period_text: str = ""

    def calendar(self, today: date) -> Calendar:
        return Calendar.of(today, self.working_days, self.holidays)

    def under(self, options: SkuOptions) -> SkuOptions:
        """The options, with these settings wherever they are silent."""
        overridden = {way for name in options.defaults for way in ways_to_give(name)}
        defaults = {name: value for name, value in self.defaults.items() if name not in overridden}
        return replace(
            options,
            time_unit=options.time_unit or self.time_unit,
            defaults=defaults | dict(options.defaults),
            period_unit=options.period_unit if "period" in overridden else self.period_unit,
            own_names_win=True,
        )


def value_cells(grid: Grid) -> dict[str, tuple[int, int]]:
    """The row and column of each setting's value, by its squashed name.

    A setting's name is the first text on its row, and its value stands in the next cell.
    """
    rows = grid.first_rows(_MOST_ROWS)
    return {squashed(row[min(row)]): (number, min(row) + 1) for number, row in rows.items()}


def read_settings(grid: Grid) -> Settings | None:
    """None for a planner's own sheet that happens to be called Settings."""
    cells = grid.first_rows(_MOST_ROWS)
    places = value_cells(grid)
    if squashed(VERSION_LABEL) not in places or squashed(TIME_UNIT_LABEL) not in places:
        return None

    def text_of(label: str) -> tuple[str, str]:
        row, place = places[squashed(label)]
        return cells[row].get(place, ""), grid.address(row, place)

    version, where = text_of(VERSION_LABEL)
    if not version.isdecimal() or int(version) > FORMAT_VERSION:
        raise UserError(
            f"{where}: the format version is {quoted(version)}, and this xlsolver reads up to"
            f" {FORMAT_VERSION}. Install a newer xlsolver."
        )
    time_unit, where = text_of(TIME_UNIT_LABEL)
    if time_unit.lower() not in TIME_UNITS:
        raise UserError(
            f"{where}: the time unit is {quoted(time_unit)}. Choose day, week, month or year."
        )

    found = {name: places[squashed(name)] for name in INPUTS if squashed(name) in places}
    period_label = ORDER_EVERY if squashed(ORDER_EVERY) in places else INPUTS["period"].header
    defaults, period_unit, period_text = {}, "", ""
    if squashed(period_label) in places:
        found["period"] = places[squashed(period_label)]
        if interval := interval_in(text_of(period_label)[0]):
            row, place = found.pop("period")
            period_text = grid.pick(place, np.array([row])).values()[0]
            defaults["period"], period_unit = interval.times, interval.unit
    columns = {name: grid.pick(place, np.array([row])) for name, (row, place) in found.items()}
    for name, numbers in read_numbers(columns).items():
        problems = [fault.message for fault in faults_of(name, numbers).values()]
        if out_of_range(INPUTS[name], numbers.values)[0]:
            problems.append(range_message(INPUTS[name], numbers.values[0]))
        if problems and name == "period":
            problems = [f"{period_label} must be a time above 0, such as 1 or 2 weeks."]
        if problems:
            raise UserError(f"{grid.address(*found[name])}: {problems[0]}")
        if not np.isnan(numbers.values[0]):
            defaults[name] = float(numbers.values[0])
    for name, other in ALTERNATIVES.items():
        if name in defaults and other in defaults:
            where = grid.address(*found[other])
            raise UserError(f"{where}: {name} and {other} both have a default. Clear one of them.")
    settings = Settings(
        time_unit=time_unit.lower(),
        defaults=defaults,
        version=max(int(version), 1),
        period_unit=period_unit,
        period_label=period_label,
        period_text=period_text,
    )
    if settings.version < 2 or squashed(ANSWERS) not in places:
        return settings
    for row, texts in cells.items():
        first_text = texts[min(texts)]
        if row > places[squashed(ANSWERS)][0] and squashed(first_text) not in _NOT_ANSWERS:
            settings.answers.read(first_text, grid.address(row, min(texts)))
    week: dict[str, Any] = {}
    for label, read in ((BUDGET, money_in), (WORKING_DAYS, working_days_in), (HOLIDAYS, dates_in)):
        if squashed(label) in places and (typed := text_of(label))[0]:
            week[label.lower().replace(" ", "_")] = read(*typed)
    return replace(settings, **week)


def money_in(text: str, where: str) -> float:
    value, percent = typed_number(f"{where.lstrip('-')}={text}", None)
    if percent or not 0 <= value < np.inf:
        raise UserError(f"{where}: {quoted(text)} is no amount. Type one such as 5000.")
    return value


def working_days_in(text: str, where: str) -> str:
    try:
        weekdays_in(text, where)
    except ValueError as error:
        raise UserError(str(error)) from None
    return text


def dates_in(text: str, where: str) -> tuple[date, ...]:
    try:
        return tuple(map(date.fromisoformat, re.findall(r"[^\s,;]+", text)))
    except ValueError:
        raise UserError(
            f"{where}: type dates as year-month-day, such as 2027-12-25, 2028-01-01."
        ) from None
