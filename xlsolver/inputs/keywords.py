"""Python keywords in, clean columns out; and results back in the caller's shape."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from math import isnan, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlsolver.basics.arrays import Columns, Flags, Floats, Texts, as_texts
from xlsolver.basics.units import check_time_unit
from xlsolver.inputs.checks import Cause, Fault, Faults, range_message
from xlsolver.inputs.declared import (
    ALL_INPUTS,
    INPUTS,
    ITEM_TEXTS,
    LABELS,
    POLICY_INPUTS,
    SOLVER_INPUTS,
)
from xlsolver.inputs.paper import PaperInputs


@dataclass
class Arguments:
    columns: Columns
    faults: Faults
    shape: tuple[int, ...]
    time_unit: str
    # The labels that were asked for, with "" for None and NaN.
    texts: dict[str, Texts] = field(default_factory=dict)

    @classmethod
    def read(
        cls,
        inputs: Mapping[str, Any],
        time_unit: str,
        policy: tuple[Any, Any] | None = None,
        used: tuple[str, ...] = SOLVER_INPUTS,
        size: int | None = None,
        labels: Mapping[str, Any] | None = None,
    ) -> "Arguments":
        """Inputs outside `used` are passed over, so that a whole table can be handed in.

        `labels` are columns of text that broadcast with the inputs.
        """
        check_time_unit(time_unit)
        for name in inputs.keys() - INPUTS.keys() - {*LABELS, *ITEM_TEXTS}:
            close = get_close_matches(name, INPUTS, 1)
            hint = f" Did you mean {close[0]}?" if close else ""
            raise TypeError(f"{name} is not an input.{hint}")
        given = {name: inputs[name] for name in used if inputs.get(name) is not None}
        if policy is not None:
            given |= dict(zip(POLICY_INPUTS, policy, strict=True))
        arrays = {name: _as_array(value) for name, value in given.items()}
        others = {} if size is None else {"history": np.empty(size)}
        texts = {name: np.asarray(one, dtype=object) for name, one in (labels or {}).items()}
        others |= texts
        try:
            shape = np.broadcast_shapes(*(array.shape for array in (arrays | others).values()))
            if size is not None and shape != (size,):
                raise ValueError
        except ValueError:
            shapes = ", ".join(
                f"{name} {a.shape}" for name, a in (arrays | others).items() if a.ndim
            )
            raise ValueError(f"The inputs differ in length: {shapes}.") from None
        arguments = cls({}, {}, shape, time_unit)
        for name, array in arrays.items():
            arguments._add(name, array)
        for name, array in texts.items():
            arguments.texts[name] = as_texts([*map(_as_label, arguments._flat(array).tolist())])
        return arguments

    @property
    def size(self) -> int:
        return prod(self.shape)

    def _flat(self, array: NDArray[Any]) -> NDArray[Any]:
        return np.broadcast_to(array, self.shape).reshape(-1)

    def _add(self, name: str, array: NDArray[Any]) -> None:
        declared = ALL_INPUTS[name]
        numbers, blank, unreadable = _numbers_of(array)
        self.columns[name] = self._flat(numbers)
        if unreadable is not None:
            cells = self._flat(array)
            for row in self._flat(unreadable).nonzero()[0].tolist():
                message = f"{name} is {cells[row]!r}, which is not a number."
                self.faults.setdefault(row, []).append(Fault(name, Cause.TEXT, message))
        # NaN in a column is pandas' empty cell, but it never turns into a default number.
        if declared.default is not None or name == "m" or not array.ndim:
            wrong = np.isnan(numbers) if blank is None else np.isnan(numbers) & ~blank
            if wrong.any():
                fault = Fault(name, Cause.RANGE, range_message(declared, np.nan))
                for row in self._flat(wrong).nonzero()[0].tolist():
                    self.faults.setdefault(row, []).append(fault)

    def items(self) -> PaperInputs:
        return PaperInputs.from_columns(self.columns, self.size, self.time_unit)

    def answer(self, fields: Mapping[str, NDArray[Any]], faults: Faults) -> dict[str, Any]:
        """Result columns in the shape of the inputs. A scalar call raises its fault."""
        if faults and not self.shape:
            raise ValueError(" ".join(fault.message for fault in faults[0]))
        return {name: self.shaped(one, name in POLICY_INPUTS) for name, one in fields.items()}

    def shaped(self, column: NDArray[Any], whole: bool = False) -> Any:
        """A result column in the shape of the inputs."""
        if self.shape:
            return column.reshape(self.shape)
        value = column.item()
        if isinstance(value, float) and isnan(value):
            return None
        return int(value) if whole else value


def _as_label(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    return "" if str(cell) in ("None", "nan", "<NA>") else str(cell)


def _as_array(value: Any) -> NDArray[Any]:
    array = np.asarray(value)
    # numpy would turn every number in a list that holds one text into text.
    return array if array.dtype.kind in "fiu" else np.asarray(value, dtype=object)


def _numbers_of(array: NDArray[Any]) -> tuple[Floats, Flags | None, Flags | None]:
    """The numbers, where they are missing on purpose or unreadable, and where unreadable."""
    if array.dtype != object:
        return array.astype(np.float64, copy=False), None, None
    numbers = np.full(array.shape, np.nan)
    blank, unreadable = np.zeros(array.shape, dtype=bool), np.zeros(array.shape, dtype=bool)
    for place, value in np.ndenumerate(array):
        # pandas' NA, by name, so that pandas need not be installed.
        if value is None or type(value).__name__ == "NAType":
            blank[place] = True
            continue
        try:
            if isinstance(value, str | bool):
                raise TypeError
            numbers[place] = float(value)
        except (TypeError, OverflowError):
            blank[place] = unreadable[place] = True
    return numbers, blank, unreadable
