"""The figures of each SKU that the report's sheets show, from the public functions of xlsolver."""

from dataclasses import dataclass

import numpy as np

import xlsolver
from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, blanks, fill_blanks, no_texts, spread
from xlsolver.basics.units import PER_YEAR
from xlsolver.cycle.breaks import at_price_paid
from xlsolver.cycle.policies import Fields
from xlsolver.inputs.checks import Cause, Fault
from xlsolver.inputs.declared import names_in
from xlsolver.inputs.paper import PaperInputs
from xlsolver.tables.items.sku_table import SkuTable, solution_of

TODAY, TEXTBOOK = "today's policy", "the textbook EOQ"
_CURRENT = names_in("current")


@dataclass
class Figures:
    """One entry for each row of the table, NaN where it has no policy. Money is per time unit."""

    table: SkuTable
    results: Fields
    items: PaperInputs
    split: xlsolver.CostSplit
    yearly_value: Floats
    abc: Texts
    # What the optimum is compared with, and the profit that it gains.
    baseline: Texts
    baseline_n: Floats
    gain: Floats
    # By row: why today's policy cannot be costed.
    baseline_faults: dict[int, str]
    # The sentence that names the limits that bind, or "".
    limit_notes: Texts

    @classmethod
    def of(cls, table: SkuTable) -> "Figures":
        solution = solution_of(table)
        results = solution.fields
        size = len(table)
        limit_notes = no_texts(size) if solution.limit_notes is None else solution.limit_notes
        rows = (~np.isnan(results["cost"])).nonzero()[0]
        found = xlsolver.cost_split(**table.inputs_on(rows))
        split = xlsolver.CostSplit(*(spread(part, rows, size) for part in vars(found).values()))
        with np.errstate(all="ignore"):
            paid = results.get("unit_cost", blanks(size))
            items = PaperInputs.from_columns(
                at_price_paid(table.columns, paid), size, table.time_unit
            )
            bought = np.nan_to_num(results["quantity"] / results["cycle"]) * items.unit_cost
        value = spread(bought[rows] * PER_YEAR[table.time_unit], rows, size)
        abc = xlsolver.abc_classes(value)
        figures = cls(
            table,
            results,
            items,
            split,
            value,
            abc,
            no_texts(size),
            blanks(size),
            blanks(size),
            {},
            limit_notes,
        )
        figures._compare(rows)
        return figures

    @property
    def unit(self) -> str:
        return self.table.time_unit

    @property
    def per_year(self) -> int:
        return PER_YEAR[self.unit]

    @property
    def counted(self) -> Flags:
        """The rows that the totals hold."""
        return ~np.isnan(self.results["cost"])

    @property
    def varies(self) -> Flags:
        """The rows that have figures for demand that varies."""
        return self.results.get("expected_cost", blanks(len(self.table))) >= 0

    def _compare(self, rows: Ints) -> None:
        table = self.table
        n, m = (table.columns.get(name, blanks(len(table))) for name in _CURRENT)
        unreadable = table.faults_in(_CURRENT)
        # A stock-out of 0 periods, as a default would give every row, is no policy by itself.
        has_own = ~np.isnan(n) | (m > 0)
        has_own[list(unreadable)] = True
        own, others = rows[has_own[rows]], rows[~has_own[rows]]
        today = xlsolver.evaluate(np.nan_to_num(m[own]), n[own], **table.inputs_on(own))
        textbook = xlsolver.textbook_eoq(**table.inputs_on(others))
        for name, part, policy in ((TODAY, own, today), (TEXTBOOK, others, textbook)):
            self.baseline[part], self.baseline_n[part] = name, policy.n
            paid = self.items.unit_cost[part]
            dearer = fill_blanks(getattr(policy, "unit_cost", paid), paid) - paid
            self.gain[part] = (
                policy.cost - self.results["cost"][part] + dearer * self.items.demand[part]
            )
        # Equal policies must show no gain at all, not a speck of rounding.
        self.gain[np.abs(self.gain) < 1e-12 * self.results["cost"]] = 0

        for index, note in zip(own.tolist(), today.note, strict=True):
            if index in unreadable or np.isnan(self.gain[index]):
                faults = unreadable.get(index) or [_as_fault(note)]
                self.baseline_faults[index] = table.explain(index, faults)
                self.gain[index] = self.baseline_n[index] = np.nan
        self.baseline[np.isnan(self.gain)] = ""


def _as_fault(note: str) -> Fault:
    """`evaluate` speaks of m and n; the sheet calls them current_m and current_n."""
    words = [f"current_{word}" if word in ("m", "n") else word for word in note.split()]
    return Fault(words[0], Cause.RANGE, " ".join(words))
