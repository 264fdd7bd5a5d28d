"""Finds the rows whose inputs the model cannot take, and says why."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from math import inf, isfinite

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, blanks
from xlsolver.basics.words import typed
from xlsolver.inputs.declared import ALL_INPUTS, ALTERNATIVES, BREAKS, REQUIRED, Input, ways_to_give


class Cause(IntEnum):
    """Why a row failed. Where it has several faults, the lowest decides a formula's error."""

    ERROR_CELL = 1
    TEXT = 2
    MISSING = 3
    RANGE = 4


@dataclass(frozen=True)
class Fault:
    name: str
    cause: Cause
    message: str
    excel_error: str = ""
    # The sheet column, where the input's name does not tell it.
    place: int | None = None


Faults = dict[int, list[Fault]]


def add_faults(faults: Faults, more: Faults) -> Faults:
    """Both together, with neither changed."""
    together = {row: list(found) for row, found in faults.items()}
    for row, found in more.items():
        together.setdefault(row, []).extend(found)
    return together


NEEDS_COST = (
    "backorder_cost is blank, but backorder_share is not. Type the cost of waiting,"
    " or clear both to plan no stock-outs."
)
NEEDS_SHARE = (
    "backorder_share is blank, but backorder_cost is not. Type the share of customers who wait,"
    " or clear both to plan no stock-outs."
)
NEEDS_PRICE = (
    "price is blank, but a sale could be lost, as backorder_share is below 1."
    " Type the selling price."
)
FREE_WAITING = (
    "backorder_cost is 0, but must be above 0 while customers wait. Type the cost of waiting."
)
NEEDS_BACKORDER_INPUTS = (
    "backorder_share is blank, so a policy with a stock-out cannot be costed."
    " Type backorder_share and backorder_cost."
)


def missing_message(name: str) -> str:
    other = f", or give {ALTERNATIVES[name]}" if name in ALTERNATIVES else ""
    return f"{name} is blank. Type a number{other}."


def range_message(declared: Input, value: float) -> str:
    start = f"{declared.name} is {typed(value)}, but must be"
    if not isfinite(value):
        return f"{start} a finite number."
    if declared.is_share and declared.maximum < value <= 100:
        return f"{start} {declared.rule}. Type {typed(value)}% or {typed(value / 100)}."
    return f"{start} {declared.rule}. Type a value such as {typed(declared.example)}."


def out_of_range(declared: Input, values: Floats) -> Flags:
    """Blanks are not out of range."""
    if declared.signed:
        return np.isinf(values)
    wrong = values <= 0 if declared.positive else values < 0
    wrong |= values > declared.maximum if declared.maximum < inf else values == inf
    if declared.is_whole:
        wrong |= values > np.floor(values)
    return wrong


class _Checker:
    def __init__(self, columns: Columns, size: int) -> None:
        self.columns = columns
        self.size = size
        self.faults: Faults = {}
        # The least value of each column that is in range and has no blanks: few checks remain.
        self.least: dict[str, float] = {}

    def __getitem__(self, name: str) -> Floats:
        return self.columns[name] if name in self.columns else blanks(self.size)

    def flag(
        self, wrong: Flags, name: str, cause: Cause, message: str | Callable[[int], str]
    ) -> None:
        for row in wrong.nonzero()[0].tolist():
            found = self.faults.setdefault(row, [])
            if all(fault.name != name for fault in found):
                text = message if isinstance(message, str) else message(row)
                found.append(Fault(name, cause, text))

    def check_range(self, name: str) -> None:
        declared, values = ALL_INPUTS[name], self[name]
        least, most = values[values.argmin()].item(), values[values.argmax()].item()
        above = least > 0 if declared.positive else least >= 0
        if above and most <= declared.maximum and most < inf and not declared.is_whole:
            self.least[name] = least
            return
        wrong = out_of_range(declared, values)
        self.flag(wrong, name, Cause.RANGE, lambda row: range_message(declared, values[row]))

    def check_required(self, name: str) -> None:
        if name in self.least:
            return
        ways = [way for way in ways_to_give(name) if way in self.columns] or [name]
        blank = np.isnan(self[ways[0]])
        if len(ways) > 1:
            blank &= np.isnan(self[ways[1]])
        if name == "demand":
            blank &= np.isnan(self["demand_override"])
        self.flag(blank, ways[0], Cause.MISSING, missing_message(ways[0]))

    def check_alternatives(self) -> None:
        for name, other in ALTERNATIVES.items():
            if name in self.columns and other in self.columns:
                both = ~(np.isnan(self[name]) | np.isnan(self[other]))
                message = f"{name} and {other} are both given. Clear one of them."
                self.flag(both, other, Cause.RANGE, message)
        if "holding_rate" in self.columns:
            message = "unit_cost is 0, so holding_rate makes stock free. Give holding_cost instead."
            free = (self["holding_rate"] > 0) & (self["unit_cost"] == 0)
            free &= np.fmax(self["demand"], self["annual_demand"]) != 0
            self.flag(free, "unit_cost", Cause.RANGE, message)

    def check_shortage_inputs(self) -> None:
        complete = "backorder_share" in self.least and "price" in self.least
        if complete and self.least.get("backorder_cost", 0) > 0:
            return
        share, waiting = self["backorder_share"], self["backorder_cost"]
        waits = share > 0
        self.flag(waits & np.isnan(waiting), "backorder_cost", Cause.MISSING, NEEDS_COST)
        self.flag(np.isnan(share) & (waiting >= 0), "backorder_share", Cause.MISSING, NEEDS_SHARE)
        self.flag((share < 1) & np.isnan(self["price"]), "price", Cause.MISSING, NEEDS_PRICE)
        self.flag(waits & (waiting == 0), "backorder_cost", Cause.RANGE, FREE_WAITING)

    def check_margin(self) -> None:
        price, cost = self["price"], self["unit_cost"]
        self.flag(
            price < cost,
            "price",
            Cause.RANGE,
            lambda row: (
                f"price is {typed(price[row])}, which is below unit_cost"
                f" ({typed(cost[row])}). Correct one of them."
            ),
        )

    def check_breaks(self) -> None:
        """Each break is for a larger order than the one before it, and no dearer."""
        quantity, cost = np.zeros(self.size), self["unit_cost"]
        for pair in (pair for pair in BREAKS if not self.columns.keys().isdisjoint(pair)):
            for name, other in (pair, pair[::-1]):
                message = f"{name} is blank, but {other} is not. Type both, or clear both."
                self.flag(np.isnan(self[name]) & (self[other] > 0), name, Cause.MISSING, message)
            for name, wrong, rule in (
                (pair[0], self[pair[0]] <= quantity, "above the break quantity before it"),
                (pair[1], self[pair[1]] > cost, "at most the cost before it"),
            ):
                self.flag(wrong, name, Cause.RANGE, f"{name} must be {rule}. Sort the breaks.")
            quantity, cost = np.fmax(quantity, self[pair[0]]), np.fmin(cost, self[pair[1]])

    def check_policy(self) -> None:
        m, n = self["m"], self["n"]
        self.flag(np.isnan(n), "n", Cause.MISSING, missing_message("n"))
        unknown = (m > 0) & np.isnan(self["backorder_share"])
        self.flag(unknown, "backorder_share", Cause.MISSING, NEEDS_BACKORDER_INPUTS)
        self.flag(
            m > n,
            "m",
            Cause.RANGE,
            lambda row: f"m is {typed(m[row])}, but must be at most n ({typed(n[row])}).",
        )


def find_faults(columns: Columns, size: int) -> Faults:
    """Each bad row's faults. Columns `m` and `n`, where present, are a policy to check too."""
    checker = _Checker(columns, size)
    for name in columns:
        checker.check_range(name)
    for name in REQUIRED:
        checker.check_required(name)
    checker.check_alternatives()
    checker.check_shortage_inputs()
    checker.check_margin()
    checker.check_breaks()
    if "n" in columns:
        checker.check_policy()
    return checker.faults
