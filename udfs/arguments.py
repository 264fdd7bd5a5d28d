"""A worksheet function's arguments as clean columns, and its faults as Excel's errors."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlsolver.basics.arrays import Columns
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import DEFAULT_TIME_UNIT, TIME_UNITS
from xlsolver.cells.grid import Column
from xlsolver.cells.numbers import read_numbers
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.inputs.declared import MODEL_ARGUMENTS
from xlsolver.tables.items.figures import faults_of

VALUE_ERROR, NUMBER_ERROR, NO_POLICY = "#VALUE!", "#NUM!", "#N/A"
ERROR_FOR = {Cause.TEXT: VALUE_ERROR, Cause.MISSING: VALUE_ERROR, Cause.RANGE: NUMBER_ERROR}
BAD_SHAPE = (
    "Give each argument one cell or one column, all columns of the same height;"
    " or give one range ten columns wide."
)

Rows = Sequence[Sequence[Any]]


def rows_of(argument: Any) -> Rows:
    """A value, a list (taken as a column) or a range, as rows."""
    if isinstance(argument, np.ndarray):
        argument = argument.tolist()
    if not isinstance(argument, list | tuple):
        return ((argument,),)
    if argument and isinstance(argument[0], list | tuple):
        return argument
    return [(cell,) for cell in argument]


def cells_by_name(arguments: Sequence[Any], more: Sequence[str]) -> dict[str, Sequence[Any]]:
    names = (*MODEL_ARGUMENTS, *more)[: len(arguments)]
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


def clean(cells: dict[str, Sequence[Any]]) -> tuple[Columns, Faults]:
    if all(set(map(type, column)) <= {float, type(None)} for column in cells.values()):
        return dict(zip(cells, np.array(list(cells.values()), dtype=np.float64), strict=True)), {}
    rows = np.arange(len(next(iter(cells.values()))))
    numbers = read_numbers({name: Column.of(column, rows) for name, column in cells.items()})
    faults: Faults = {}
    for name, found in numbers.items():
        for row, fault in faults_of(name, found).items():
            faults.setdefault(row, []).append(fault)
    return {name: found.values for name, found in numbers.items()}, faults


def excel_error(faults: list[Fault]) -> str:
    return faults[0].excel_error or ERROR_FOR[faults[0].cause]


def time_unit_in(argument: Any) -> str:
    typed = Column.of(rows_of(argument)[0][:1], np.arange(1)).labels()[0]
    if typed and typed.lower() not in TIME_UNITS:
        raise UserError(f'time_unit is "{typed}", but must be day, week, month or year.')
    return typed.lower() or DEFAULT_TIME_UNIT
