"""Our own forecast and order as a rule to follow, with a record of what it promised."""

from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import Floats, no_texts
from xlsolver.basics.progress import Progress
from xlsolver.basics.units import length_in
from xlsolver.business.business import Business
from xlsolver.business.open_orders import Deliveries
from xlsolver.demand.outlook import outlook_of
from xlsolver.ordering.decision import Decision, decide
from xlsolver.past.past import Past
from xlsolver.past.shelf import shared_out


class AdviceRule:
    def __init__(self, past: Past, parts: frozenset[str], progress: Progress) -> None:
        """`parts` names the parts of the forecast that are turned on."""
        self.past = past
        self.parts = parts
        self.progress = progress
        # By SKU and period, in units.
        self.forecasts = np.full(past.history.units.shape, np.nan)
        # By SKU, summed over the periods.
        self.promised_cost = np.zeros(past.size)
        self.promised_served = np.zeros(past.size)

    def __call__(self, now: int, net_stock: Floats, coming: Floats) -> Floats:
        self.progress.advance()
        if not self.past.size:
            return np.zeros(0)
        business = self.past.at(now, net_stock, np.zeros(self.past.size))
        business = replace(business, open_orders=_deliveries(business, coming))
        outlook = outlook_of(business, parts=self.parts)
        decision = decide(business, outlook)
        self.forecasts[:, now] = np.nan_to_num(outlook.demand)
        self._note_promise(decision, self.forecasts[:, now])
        is_reviewed = (now - self.past.warm_up) % self.past.skus.period == 0
        return decision.quantity * is_reviewed

    def _note_promise(self, decision: Decision, demand: Floats) -> None:
        suppliers, skus = decision.suppliers, self.past.skus
        levels = decision.needs.levels.fields
        spend = demand * skus.unit_cost
        periods_apart = decision.needs.review_interval * skus.period
        fees = suppliers.fee_on(suppliers.total(spend * periods_apart))
        share_of_fee = shared_out(suppliers, fees, spend) / periods_apart
        self.promised_cost += np.nan_to_num(levels["cost"]) + share_of_fee
        self.promised_cost += (levels["unit_cost"] - self.past.lowest_unit_cost) * demand
        self.promised_served += np.nan_to_num(levels["fill_rate"]) * demand


def _deliveries(business: Business, coming: Floats) -> Deliveries:
    periods_ahead, item = np.nonzero(coming)
    days_ahead = np.rint(periods_ahead * length_in(business.time_unit, "day")).astype(np.int64)
    due_date = business.calendar.today + days_ahead
    return Deliveries(item, coming[periods_ahead, item], due_date, no_texts(len(item)))
