"""What the INV_ worksheet functions do: cells in, cells out.

An error comes back as its text, which the VBA wrapper turns into the real error.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlsolver.basics.arrays import Columns, Flags
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import DEFAULT_TIME_UNIT, TIME_UNITS
from xlsolver.cells.grid import Column, Grid
from xlsolver.cells.numbers import read_numbers
from xlsolver.cycle.policies import Solution, solve_columns
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.inputs.declared import ALL_INPUTS, MODEL_ARGUMENTS, POLICY_INPUTS
from xlsolver.results import RESULTS
from xlsolver.tables.hints import for_sheet
from xlsolver.tables.sku_columns import Options
from xlsolver.tables.sku_figures import faults_of
from xlsolver.tables.sku_table import solve_table
from xlsolver.tables.skus import read_table

VALUE_ERROR, NUMBER_ERROR, NO_POLICY = "#VALUE!", "#NUM!", "#N/A"
ERROR_FOR = {Cause.TEXT: VALUE_ERROR, Cause.MISSING: VALUE_ERROR, Cause.RANGE: NUMBER_ERROR}
BAD_SHAPE = (
    "Give each argument one cell or one column, all columns of the same height;"
    " or give one range ten columns wide."
)
# Excel turns a longer text inside a function's array into #VALUE!.
_LONGEST_TEXT = 255
FORMULA_TIME_UNIT = "time unit"

Rows = Sequence[Sequence[Any]]


@dataclass(frozen=True)
class Formula:
    """A worksheet function. The xlwings functions, VBA wrappers and help derive from these."""

    name: str
    help: str
    arguments: dict[str, str]
    run: Callable[..., Any]


def rows_of(argument: Any) -> Rows:
    """A value, a list (taken as a column) or a range, as rows."""
    if isinstance(argument, np.ndarray):
        argument = argument.tolist()
    if not isinstance(argument, list | tuple):
        return ((argument,),)
    if argument and isinstance(argument[0], list | tuple):
        return argument
    return [(cell,) for cell in argument]


def _cells_by_name(arguments: Sequence[Any]) -> dict[str, Sequence[Any]]:
    names = (*MODEL_ARGUMENTS, *POLICY_INPUTS)[: len(arguments)]
    ranges = [rows_of(argument) for argument in arguments]
    columns: list[Sequence[Any]] = []
    if ranges[0] and len(ranges[0][0]) == len(MODEL_ARGUMENTS):
        extra = len(names) - len(MODEL_ARGUMENTS)
        if any(rows[0][0] not in (None, "") or len(rows) > 1 for rows in ranges[1 + extra :]):
            raise UserError(BAD_SHAPE)
        columns, ranges = list(zip(*ranges[0], strict=True)), ranges[1 : 1 + extra]
    if any(not rows or len(rows[0]) != 1 for rows in ranges):
        raise UserError(BAD_SHAPE)
    columns += [[row[0] for row in rows] for rows in ranges]
    height = max(map(len, columns))
    if any(len(column) not in (1, height) for column in columns):
        raise UserError(BAD_SHAPE)
    return {
        n: c if len(c) == height else [c[0]] * height for n, c in zip(names, columns, strict=True)
    }


def _clean(cells: dict[str, Sequence[Any]]) -> tuple[Columns, Faults]:
    if all(set(map(type, column)) <= {float, type(None)} for column in cells.values()):
        return dict(zip(cells, np.array(list(cells.values()), dtype=np.float64), strict=True)), {}
    rows = np.arange(len(cells["demand"]))
    numbers = read_numbers({name: Column.of(column, rows) for name, column in cells.items()})
    faults: Faults = {}
    for name, found in numbers.items():
        for row, fault in faults_of(name, found).items():
            faults.setdefault(row, []).append(fault)
    return {name: found.values for name, found in numbers.items()}, faults


def _solve(columns: Columns, faults: Faults) -> Solution:
    """The optimum, except on the rows that give a policy in m and n."""
    size = len(columns["demand"])
    model = {name: columns[name] for name in MODEL_ARGUMENTS}
    if "n" not in columns:
        return solve_columns(model, size, FORMULA_TIME_UNIT, faults)
    given = ~(np.isnan(columns["m"]) & np.isnan(columns["n"]))
    if given.all() or not given.any():
        return solve_columns(columns if given[0] else model, size, FORMULA_TIME_UNIT, faults)
    best = solve_columns(model, size, FORMULA_TIME_UNIT, faults)
    chosen = solve_columns(columns, size, FORMULA_TIME_UNIT, faults)
    return Solution(
        {name: np.where(given, chosen.fields[name], best.fields[name]) for name in best.fields},
        {row: found for row, found in best.faults.items() if not given[row]}
        | {row: found for row, found in chosen.faults.items() if given[row]},
    )


def _empty_rows(columns: Columns, faults: Faults) -> Flags:
    empty = np.logical_and.reduce([np.isnan(columns[name]) for name in MODEL_ARGUMENTS])
    empty[list(faults)] = False
    return empty


def _excel_error(faults: list[Fault]) -> str:
    return faults[0].excel_error or ERROR_FOR[faults[0].cause]


def _per_row(field: str) -> Callable[..., Any]:
    """A function that gives one result for each row; for "status", in words."""

    def run(*arguments: Any) -> Any:
        try:
            columns, unreadable = _clean(_cells_by_name(arguments))
        except UserError as error:
            return f"error: {error}" if field == "status" else VALUE_ERROR
        is_single = len(columns["demand"]) == 1
        solution = _solve(columns, unreadable)
        values = solution.fields[field].tolist()
        if field == "status":
            notes = solution.fields["note"].tolist()
            pairs = zip(values, notes, strict=True)
            values = [f"{s}: {note}"[:_LONGEST_TEXT] if note else s for s, note in pairs]
        else:
            values = [value if value == value else NO_POLICY for value in values]
            for row, faults in solution.faults.items():
                values[row] = _excel_error(faults)
        if solution.faults:
            for row in _empty_rows(columns, unreadable).nonzero()[0].tolist():
                values[row] = ""
        return values[0] if is_single else [[value] for value in values]

    return run


def _policy_table(cells: Any, time_unit: Any) -> list[list[Any]]:
    rows = rows_of(cells)
    typed_unit = Column.of(rows_of(time_unit)[0][:1], np.arange(1)).labels()[0]
    unit = typed_unit.lower() or DEFAULT_TIME_UNIT
    grid = Grid.of(rows)
    grid.has_addresses = False
    try:
        if unit not in TIME_UNITS:
            raise UserError(f'time_unit is "{typed_unit}", but must be day, week, month or year.')
        table = read_table(grid, Options(time_unit=unit, in_excel=True, own_names_win=True))
    except UserError as error:
        return [[VALUE_ERROR], [for_sheet(str(error))[:_LONGEST_TEXT]]]
    fields = solve_table(table)
    fields["note"][:] = [note[:_LONGEST_TEXT] for note in fields["note"]]
    # At least two rows, because xlwings flattens one.
    spilled = np.full((max(len(rows), 2), len(RESULTS)), "", dtype=object)
    spilled[table.header_row - 1] = [result.name for result in RESULTS]
    for place, result in enumerate(RESULTS):
        values = fields[result.field]
        exists = values == values
        spilled[table.rows[exists] - 1, place] = values[exists]
    return spilled.tolist()


def _help_for(*names: str) -> dict[str, str]:
    texts = {name: ALL_INPUTS[name].describe() for name in names}
    texts["period"] += ". Or one range ten columns wide, for all ten arguments"
    return texts


_MODEL = _help_for(*MODEL_ARGUMENTS)
FORMULAS = (
    Formula(
        "INV_OPT_M", "Best number of periods out of stock in each cycle.", _MODEL, _per_row("m")
    ),
    Formula("INV_OPT_N", "Best number of periods between orders.", _MODEL, _per_row("n")),
    Formula("INV_OPT_Q", "Best order quantity, in units.", _MODEL, _per_row("quantity")),
    Formula(
        "INV_PROFIT",
        "Profit per time unit of the best policy, or of the policy m, n if given.",
        _help_for(*MODEL_ARGUMENTS, *POLICY_INPUTS),
        _per_row("profit"),
    ),
    Formula("INV_CHECK", "The status and its reason, in words.", _MODEL, _per_row("status")),
    Formula(
        "INV_POLICY",
        "Every result column for a table of SKUs, limits included.",
        {
            "table": "A range of one SKU a row, with its header row",
            "time_unit": "day, week (if left out), month or year",
        },
        _policy_table,
    ),
)
