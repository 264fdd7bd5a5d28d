"""Which open orders to chase: those that are overdue, or come after the stock has run out."""

from itertools import groupby

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates, Floats, Texts, no_texts
from xlsolver.basics.words import rounded
from xlsolver.business.open_orders import Deliveries

NOTICEABLE_SHORTAGE = 0.5
"""In units. A smaller expected shortage is not worth a call."""
# Stock that lasts longer is not said to run out.
_LONGEST_COVER_DAYS = 3650


def to_expedite(
    orders: Deliveries, today: np.datetime64, on_hand: Floats, daily_demand: Floats
) -> tuple[Texts, Dates]:
    """For each SKU: why to chase an open order, if one should, and when its stock runs out."""
    reasons = no_texts(len(on_hand))
    runs_out = np.full(len(on_hand), NO_DATE)
    dated = np.flatnonzero(~np.isnat(orders.due_date) & (orders.quantity > 0))
    by_item_and_date = dated[np.lexsort((orders.due_date[dated], orders.item[dated]))]
    for item, lines in groupby(by_item_and_date.tolist(), orders.item.__getitem__):
        demand = float(daily_demand[item])
        clauses, stock = _late_lines(orders, list(lines), today, float(on_hand[item]), demand)
        if not clauses:
            continue
        if stock <= 0 or stock < demand * _LONGEST_COVER_DAYS:
            days_of_cover = int(stock / demand + 1e-9) if stock > 0 else 0
            runs_out[item] = today + days_of_cover
            clauses.append(f"stock runs out on {runs_out[item]}")
        reasons[item] = f"{'; '.join(clauses)}."
    return reasons, runs_out


def _late_lines(
    orders: Deliveries, lines: list[int], today: np.datetime64, stock: float, daily_demand: float
) -> tuple[list[str], float]:
    """What to say of one SKU's lines, and its stock with those that come in time."""
    clauses = []
    for line in lines:
        due_date = orders.due_date[line]
        days_ahead = int((due_date - today).astype(np.int64))
        goods = rounded(orders.quantity[line])
        if orders.reference[line]:
            goods += f" on {orders.reference[line]}"
        if days_ahead < 0:
            clauses.append(f"{goods} is overdue since {due_date}")
        elif days_ahead > 0 and daily_demand * days_ahead - stock >= NOTICEABLE_SHORTAGE:
            clauses.append(f"{goods} is due only on {due_date}")
            break
        else:
            stock += orders.quantity[line]
    return clauses, stock
