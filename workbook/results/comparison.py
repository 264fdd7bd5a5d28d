"""A replay in the table's time unit, and its verdict in words."""

from dataclasses import dataclass, replace

import numpy as np

from workbook.loading.account import Account
from workbook.loading.sales import Sales
from workbook.results.columns import Listed, key_columns
from xlsolver.basics.arrays import Floats, Ints, blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import length_in
from xlsolver.basics.words import counted
from xlsolver.levels.problem import lead_time_of
from xlsolver.replaying import Replay
from xlsolver.results import ERROR
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.sales.periodic import Periodic

MEASURES = {
    "cost": "#,##0.00",
    "fill_rate": "0.0%",
    "mean_stock_value": "#,##0.00",
    "orders": "#,##0",
}
RULES = {"Our advice": "", "Textbook rule": "textbook_", "What we promised": "expected_"}


@dataclass
class Comparison:
    table: SkuTable
    periodic: Periodic
    replay: Replay

    @classmethod
    def of(
        cls, table: SkuTable, sales: Sales, warm_up: int | None, account: Account
    ) -> "Comparison":
        found, faults = sales.replay(table, warm_up)
        notes = table.with_places(found.note, faults)[found.status == ERROR].tolist()
        if len(notes) == len(table):
            raise UserError("\n".join(["No row can be replayed.", *notes[:3]]))
        for note in notes:
            account.notices.error(note)
        unit = sales.periodic.unit
        length = length_in(table.time_unit, unit)
        lead = (lead_time_of(table.columns, len(table), table.time_unit) * length).round(6)
        if (lead % 1 > 0).any():
            account.notices.remark(f"In the replay, lead times are rounded up to whole {unit}s.")
        costs = {f"{way}cost": getattr(found, f"{way}cost") * length for way in RULES.values()}
        return cls(table, sales.periodic, replace(found, **costs))

    @property
    def gain(self) -> Floats:
        return self.replay.textbook_cost - self.replay.cost

    def most(self, sign: int, count: int) -> Ints:
        """The rows that gain most or, with a sign of −1, lose most."""
        rows = np.argsort(-sign * self.gain, kind="stable")[:count]
        return rows[sign * self.gain[rows] > 0.005]

    def totals(self, way: str) -> list[float]:
        names = (way + measure for measure in MEASURES)
        return [self.replay.overall(n) if hasattr(self.replay, n) else np.nan for n in names]

    def columns(self) -> list[Listed]:
        pairs = [(way + name, code) for way in RULES.values() for name, code in MEASURES.items()]
        own = [Listed(n, getattr(self.replay, n), c) for n, c in pairs if hasattr(self.replay, n)]
        return [*key_columns(self.table.keys), *own]

    @property
    def verdict(self) -> list[str]:
        (cost, fill, *_), (theirs, *_), (promised, promised_fill, *_) = map(
            self.totals, RULES.values()
        )
        if not cost or not theirs:
            return ["Nothing was sold after the warm-up, so there is nothing to compare."]
        gains, losses = (int((sign * self.gain > 0.005).sum()) for sign in (1, -1))
        said = [
            f"Our advice would have cost {_against(cost, theirs)} the textbook rule. It is cheaper"
            f" on {counted(gains, 'SKU')}, and dearer on {losses:,}."
        ]
        if promised and fill == fill and promised_fill == promised_fill:
            said.append(
                f"It cost {_against(cost, promised)} we promised, and served {fill:.1%} from stock"
                f" where we promised {promised_fill:.1%}."
            )
        return said

    @property
    def basis(self) -> str:
        periodic, found = self.periodic, self.replay
        since = f", from {periodic.starts[found.warm_up]}" * periodic.dated
        words = (
            f"{counted(periodic.sales.shape[1] - found.warm_up, periodic.unit)} are replayed"
            f"{since}, after {found.warm_up} of warm-up. Neither rule sees ahead. Both are"
            " costed by your own figures for ordering, holding and shortages."
        )
        if (self.table.columns.get("supplier_order_cost", blanks(1)) > 0).any():
            every = counted(found.textbook_interval, periodic.unit)
            words += f" The textbook rule is reviewed every {every}, which suits it best."
        return words


def _against(ours: float, other: float) -> str:
    change = ours / other - 1
    if abs(change) < 0.005:
        return "the same as"
    return f"{abs(change):.0%} {'more' if change > 0 else 'less'} than"
