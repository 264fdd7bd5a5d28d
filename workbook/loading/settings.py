"""The template's Settings sheet, as the commands and the buttons read it."""

from dataclasses import dataclass, field, replace

import numpy as np

from xlsolver.basics.errors import UserError
from xlsolver.basics.units import TIME_UNITS
from xlsolver.cells.grid import Grid
from xlsolver.cells.numbers import quoted, read_numbers
from xlsolver.inputs.checks import out_of_range, range_message
from xlsolver.inputs.declared import ALTERNATIVES, INPUTS, ways_to_give
from xlsolver.tables.headers import squashed
from xlsolver.tables.sku_columns import Options
from xlsolver.tables.sku_figures import faults_of

FORMAT_VERSION = 1
SHEET, SKU_SHEET = "Settings", "SKUs"
TITLE, TIME_UNIT_LABEL, VERSION_LABEL = "xlsolver settings", "Time unit", "Format version"


@dataclass(frozen=True)
class Settings:
    time_unit: str
    defaults: dict[str, float] = field(default_factory=dict)

    def under(self, options: Options) -> Options:
        """The options, with these settings wherever they are silent."""
        overridden = {way for name in options.defaults for way in ways_to_give(name)}
        defaults = {name: value for name, value in self.defaults.items() if name not in overridden}
        return replace(
            options,
            time_unit=options.time_unit or self.time_unit,
            defaults=defaults | dict(options.defaults),
            own_names_win=True,
        )


def read_settings(grid: Grid) -> Settings | None:
    """None for a planner's own sheet that happens to be called Settings."""
    cells = grid.first_rows(200)
    # A setting's name is the first text on its row, and its value stands in the next cell.
    places = {squashed(row[min(row)]): (number, min(row) + 1) for number, row in cells.items()}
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
    columns = {name: grid.pick(place, np.array([row])) for name, (row, place) in found.items()}
    defaults = {}
    for name, numbers in read_numbers(columns).items():
        problems = [fault.message for fault in faults_of(name, numbers).values()]
        if out_of_range(INPUTS[name], numbers.values)[0]:
            problems.append(range_message(INPUTS[name], numbers.values[0]))
        if problems:
            raise UserError(f"{grid.address(*found[name])}: {problems[0]}")
        if not np.isnan(numbers.values[0]):
            defaults[name] = float(numbers.values[0])
    for name, other in ALTERNATIVES.items():
        if name in defaults and other in defaults:
            where = grid.address(*found[other])
            raise UserError(f"{where}: {name} and {other} both have a default. Clear one of them.")
    return Settings(time_unit.lower(), defaults)
