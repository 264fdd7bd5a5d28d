"""Which open orders to chase: those that are overdue, or come after the stock has run out."""

from itertools import groupby

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates, Floats, Texts, no_texts
from xlsolver.basics.units import length_in
from xlsolver.basics.words import rounded
from xlsolver.business.open_orders import Deliveries
from xlsolver.demand.path import DemandPath
from xlsolver.ordering.cover import sold_out_on

NOTICEABLE_SHORTAGE = 0.5
"""In units. A smaller expected shortage is not worth a call."""
# Stock that lasts longer is not said to run out.
_LONGEST_COVER_DAYS = 3650


def to_expedite(
    orders: Deliveries, today: np.datetime64, on_hand: Floats, path: DemandPath, time_unit: str
) -> tuple[Texts, Dates]:
    """For each SKU: why to chase an open order, if one should, and when its stock runs out."""
    orders = orders.take(~np.isnat(orders.due_date) & (orders.quantity > 0))
    days_ahead = np.maximum((orders.due_date - today).astype(np.float64), 0)
    demand_before = path.take(orders.item).mean_until(days_ahead * length_in("day", time_unit))

    clauses = {}
    stock = on_hand.copy()
    by_item_and_date = np.lexsort((orders.due_date, orders.item))
    for item, lines in groupby(by_item_and_date.tolist(), orders.item.__getitem__):
        shelf = float(on_hand[item])
        found, stock[item] = _late_lines(orders, list(lines), today, shelf, demand_before)
        if found:
            clauses[item] = found

    reasons = no_texts(len(on_hand))
    runs_out = np.full(len(on_hand), NO_DATE)
    chased = np.array(list(clauses), dtype=np.int64)
    runs_out[chased] = sold_out_on(path.take(chased), stock[chased], today, time_unit)
    runs_out[runs_out >= today + _LONGEST_COVER_DAYS] = NO_DATE
    for item, found in clauses.items():
        if not np.isnat(runs_out[item]):
            found.append(f"stock runs out on {runs_out[item]}")
        reasons[item] = f"{'; '.join(found)}."
    return reasons, runs_out


def _late_lines(
    orders: Deliveries, lines: list[int], today: np.datetime64, stock: float, demand_before: Floats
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
        elif days_ahead > 0 and demand_before[line] - stock >= NOTICEABLE_SHORTAGE:
            clauses.append(f"{goods} is due only on {due_date}")
            break
        else:
            stock += orders.quantity[line]
    return clauses, stock
