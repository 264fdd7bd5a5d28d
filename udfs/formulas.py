"""What the INV_ worksheet functions do: cells in, cells out.

An error comes back as its text, which the VBA wrapper turns into the real error.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from udfs.arguments import (
    NO_POLICY,
    VALUE_ERROR,
    cells_by_name,
    clean,
    excel_error,
    rows_of,
    time_unit_in,
)
from udfs.history import forecast_rows
from xlsolver.basics.arrays import Columns, Flags
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import change_the_cells
from xlsolver.basics.units import DEFAULT_TIME_UNIT
from xlsolver.cells.grid import Grid
from xlsolver.cycle.policies import Solution, solve_columns
from xlsolver.inputs.checks import Cause, Fault, Faults, missing_message
from xlsolver.inputs.declared import ALL_INPUTS, MODEL_ARGUMENTS, POLICY_INPUTS
from xlsolver.levels.policies import level_columns
from xlsolver.results import results_in
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.items.sku_table import solve_table

# Excel turns a longer text inside a function's array into #VALUE!.
_LONGEST_TEXT = 255
FORMULA_TIME_UNIT = "time unit"
_LEVELS = ("demand_sd", "lead_time")


@dataclass(frozen=True)
class Formula:
    """A worksheet function. The xlwings functions, VBA wrappers and help derive from these."""

    name: str
    help: str
    arguments: dict[str, str]
    run: Callable[..., Any]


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


def _levels(columns: Columns, faults: Faults) -> Solution:
    """The formulas know no time unit, and take the week's for the bound on a negative minimum."""
    blank = np.flatnonzero(np.isnan(columns["demand_sd"])).tolist()
    fault = [Fault("demand_sd", Cause.MISSING, missing_message("demand_sd"))]
    faults = dict.fromkeys(blank, fault) | faults
    return level_columns(columns, len(columns["demand"]), DEFAULT_TIME_UNIT, faults)


def _empty_rows(columns: Columns, faults: Faults) -> Flags:
    empty = np.logical_and.reduce([np.isnan(columns[name]) for name in MODEL_ARGUMENTS])
    empty[list(faults)] = False
    return empty


def _per_row(field: str) -> Callable[..., Any]:
    """A function that gives one result for each row; for "status", in words."""
    is_level = field in ("reorder_point", "order_up_to")

    def run(*arguments: Any) -> Any:
        try:
            columns, unreadable = clean(
                cells_by_name(arguments, _LEVELS if is_level else tuple(POLICY_INPUTS))
            )
        except UserError as error:
            return f"error: {error}" if field == "status" else VALUE_ERROR
        is_single = len(columns["demand"]) == 1
        solution = (_levels if is_level else _solve)(columns, unreadable)
        values = solution.fields[field].tolist()
        if field == "status":
            notes = solution.fields["note"].tolist()
            pairs = zip(values, notes, strict=True)
            values = [f"{s}: {note}"[:_LONGEST_TEXT] if note else s for s, note in pairs]
        else:
            values = [value if value == value else NO_POLICY for value in values]
            for row, faults in solution.faults.items():
                values[row] = excel_error(faults)
        if solution.faults:
            for row in _empty_rows(columns, unreadable).nonzero()[0].tolist():
                values[row] = ""
        return values[0] if is_single else [[value] for value in values]

    return run


def _policy_table(cells: Any, time_unit: Any) -> list[list[Any]]:
    rows = rows_of(cells)
    grid = Grid.of(rows)
    grid.has_addresses = False
    try:
        options = SkuOptions(time_unit=time_unit_in(time_unit), in_excel=True, own_names_win=True)
        table = read_table(grid, options)
    except UserError as error:
        return [[VALUE_ERROR], [error.words.worded(change_the_cells)[:_LONGEST_TEXT]]]
    fields = solve_table(table)
    fields["note"][:] = [note[:_LONGEST_TEXT] for note in fields["note"]]
    results = results_in(fields)
    # At least two rows, because xlwings flattens one.
    spilled = np.full((max(len(rows), 2), len(results)), "", dtype=object)
    spilled[table.header_row - 1] = [result.name for result in results]
    for place, result in enumerate(results):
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
    Formula(
        "INV_MIN",
        "The reorder point: order when stock and open orders fall to this.",
        _help_for(*MODEL_ARGUMENTS, *_LEVELS),
        _per_row("reorder_point"),
    ),
    Formula(
        "INV_MAX",
        "The order-up-to level: order enough to bring stock and open orders to this.",
        _help_for(*MODEL_ARGUMENTS, *_LEVELS),
        _per_row("order_up_to"),
    ),
    Formula(
        "INV_FORECAST",
        "Demand per time unit and its standard deviation, from past sales.",
        {
            "history": "Units sold: a row for each SKU, the oldest period first. OOS is unknown",
            "lead_time": "Time from order to delivery, in time units",
            "time_unit": "Of one column: day, week (if left out), month or year",
        },
        forecast_rows,
    ),
)
