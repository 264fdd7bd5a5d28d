"""A replay in the business's time unit, and its verdict in words."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from workbook.loading.gaps import tell_of_gaps
from workbook.loading.loader import Loaded
from workbook.results.columns import MONEY, Listed, key_columns
from xlsolver.basics.arrays import Floats, Ints
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.basics.units import length_in
from xlsolver.basics.words import counted
from xlsolver.business.business import Business
from xlsolver.business.sales import PeriodSales
from xlsolver.inputs.lead_time import lead_time_of
from xlsolver.replaying import Replay, replay_business
from xlsolver.results import ERROR

MEASURES = {"cost": MONEY, "fill_rate": "0.0%", "mean_stock_value": MONEY, "orders": "#,##0"}
"""With their number formats."""
OURS, TEXTBOOK, PROMISED = "", "textbook_", "expected_"
"""What each one's fields of a `Replay` start with."""
RULES = {"Our advice": OURS, "Textbook rule": TEXTBOOK, "What we promised": PROMISED}
GAINS, LOSSES = 1, -1
# Less than this would be shown as 0.00, or as 0%.
_TOO_SMALL_TO_SHOW = 0.005


class Totals(NamedTuple):
    cost: float
    fill_rate: float
    mean_stock_value: float
    orders: float


@dataclass(frozen=True)
class Comparison:
    business: Business
    replay: Replay

    @classmethod
    def of(cls, loaded: Loaded, warm_up: int | None, notices: Notices) -> "Comparison":
        business, items = loaded.business, loaded.business.items
        try:
            found, faults = replay_business(business, warm_up)
        except ValueError as error:
            raise UserError(str(error)) from None
        errors = loaded.table.with_places(found.note, faults)[found.status == ERROR].tolist()
        if len(errors) == len(items):
            raise UserError("\n".join(["No row can be replayed.", *errors[:3]]))
        for words in errors:
            notices.error(words)
        tell_of_gaps(items, notices)
        period = business.demand_history.period
        periods_per_unit = length_in(business.time_unit, period)
        lead_periods = (
            lead_time_of(items.figures, len(items), business.time_unit) * periods_per_unit
        )
        if (lead_periods.round(6) % 1 > 0).any():
            notices.remark(f"In the replay, lead times are rounded up to whole {period}s.")
        by_time_unit = replace(
            found,
            cost=found.cost * periods_per_unit,
            textbook_cost=found.textbook_cost * periods_per_unit,
            expected_cost=found.expected_cost * periods_per_unit,
        )
        return cls(business, by_time_unit)

    @property
    def sales(self) -> PeriodSales:
        return self.business.demand_history

    @property
    def gain(self) -> Floats:
        return self.replay.textbook_cost - self.replay.cost

    def most(self, sign: int, count: int | None = None) -> Ints:
        """The rows with the largest GAINS or LOSSES."""
        rows = np.argsort(-sign * self.gain, kind="stable")[:count]
        return rows[sign * self.gain[rows] > _TOO_SMALL_TO_SHOW]

    def totals(self, rule: str) -> Totals:
        """NaN for what was not promised."""

        def total(name: str) -> float:
            return self.replay.overall(name) if hasattr(self.replay, name) else np.nan

        return Totals(**{measure: total(rule + measure) for measure in MEASURES})

    def columns(self) -> list[Listed]:
        columns = key_columns(self.business.items.keys)
        for rule in RULES.values():
            for measure, number_format in MEASURES.items():
                if hasattr(self.replay, name := rule + measure):
                    columns.append(Listed(name, getattr(self.replay, name), number_format))
        return columns

    @property
    def verdict(self) -> list[str]:
        ours, textbook, promised = self.totals(OURS), self.totals(TEXTBOOK), self.totals(PROMISED)
        if not ours.cost or not textbook.cost:
            return ["Nothing was sold after the warm-up, so there is nothing to compare."]
        sentences = [
            f"Our advice would have cost {_against(ours.cost, textbook.cost)} the textbook rule. It"
            f" is cheaper on {counted(len(self.most(GAINS)), 'SKU')}, and dearer on"
            f" {len(self.most(LOSSES)):,}."
        ]
        if promised.cost and not np.isnan(ours.fill_rate + promised.fill_rate):
            sentences.append(
                f"It cost {_against(ours.cost, promised.cost)} we promised, and served"
                f" {ours.fill_rate:.1%} from stock where we promised {promised.fill_rate:.1%}."
            )
        return sentences

    @property
    def basis(self) -> str:
        sales, warm_up = self.sales, self.replay.warm_up
        since = f", from {sales.starts[warm_up]}" if sales.dated else ""
        words = (
            f"{counted(sales.count - warm_up, sales.period)} are replayed{since}, after {warm_up}"
            " of warm-up. Neither rule sees ahead. Both are costed by your own figures for"
            " ordering, holding and shortages."
        )
        if self.business.suppliers.fee.any():
            interval = counted(self.replay.textbook_interval, sales.period)
            words += f" The textbook rule is reviewed every {interval}, which suits it best."
        return words


def _against(ours: float, other: float) -> str:
    change = ours / other - 1
    if abs(change) < _TOO_SMALL_TO_SHOW:
        return "the same as"
    return f"{abs(change):.0%} {'more' if change > 0 else 'less'} than"
