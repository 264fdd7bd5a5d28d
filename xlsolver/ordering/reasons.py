"""Today's decision in sentences that a planner can check by hand."""

import numpy as np

from xlsolver.basics.arrays import Texts, no_texts
from xlsolver.basics.words import as_sentence, counted, rounded
from xlsolver.inputs.declared import BREAKS
from xlsolver.ordering.cover import Cover
from xlsolver.ordering.decision import Decision
from xlsolver.ordering.needs import SLACK, Needs
from xlsolver.ordering.send_or_wait import Term

ORDER, TOP_UP, EXPEDITE, WAIT = "order", "top up", "expedite", "wait"
# In units, or in packs that are smaller.
_NOTICEABLE_DEMAND = 0.05


def supplier_clause(decision: Decision, supplier: int) -> str:
    """Why a supplier's order is topped up or waits. "" if it is not, or the budget has cut it."""
    suppliers = decision.suppliers
    verdict = decision.verdicts.get(supplier)
    if verdict is None:
        return ""
    if (decision.quantity < decision.planned)[suppliers.of_item == supplier].any():
        return ""
    cost_otherwise = max(verdict.cost_otherwise, 0)
    saving = f"{abs(verdict.cost_now - cost_otherwise):,.2f}"
    due = f"the lines due come to {verdict.value:,.2f}"
    if verdict.term is Term.FREE_FREIGHT:
        return (
            f"{due}, and topping up to {suppliers.free_from[supplier]:,.2f} costs"
            f" {verdict.cost_now:,.2f} and saves the fee of {cost_otherwise:,.2f}, which is"
            f" {saving} better"
        )
    if verdict.term is Term.FEE:
        return f"{due}, but waiting to share the supplier's fee with more lines is {saving} cheaper"
    below = f"{due}, below the supplier's minimum of {suppliers.minimum[supplier]:,.2f}"
    if verdict.term is Term.UNREACHABLE_MINIMUM:
        return f"{below}, which the SKUs' limits do not let an order reach"
    if verdict.waits:
        return f"{below}, and waiting is {saving} cheaper than topping up"
    return f"{below}, and topping up is {saving} cheaper than waiting"


def actions_and_reasons(decision: Decision, cover: Cover, time_unit: str) -> tuple[Texts, Texts]:
    """For each SKU. Both are "" where there is nothing to do."""
    needs = decision.needs
    actions = no_texts(len(decision.quantity))
    reasons = no_texts(len(decision.quantity))
    of_supplier = {supplier: supplier_clause(decision, supplier) for supplier in decision.verdicts}
    situation = needs.ahead.situation
    due_later = situation.late.total(situation.size).tolist()
    due_in_time = (needs.position - needs.figures["on_hand"]).tolist()
    demand_until_arrival = situation.path.mean_until(situation.lead_time).tolist()
    for row in np.flatnonzero(needs.is_due | (decision.planned > 0)).tolist():
        quantity = decision.quantity[row]
        clauses = [_standing(needs, row, due_in_time[row], due_later[row], time_unit)]
        if quantity:
            actions[row] = ORDER if needs.is_due[row] else TOP_UP
            clauses.append(_bringing(needs, row, quantity))
        else:
            actions[row] = WAIT
        if clause := _why_not_as_wanted(decision, row, of_supplier):
            clauses.append(clause)
        reasons[row] = f"{'; '.join(clauses)}."
        if quantity:
            reasons[row] += f" {_dates(decision, cover, row, demand_until_arrival[row])}"
    return actions, reasons


def _standing(needs: Needs, row: int, on_order: float, due_later: float, time_unit: str) -> str:
    """Such as "60 on hand and 24 due is below the minimum of 119"."""
    on_hand = float(needs.figures["on_hand"][row])
    minimum = float(needs.reorder_point[row])
    stock = f"{rounded(on_hand)} on hand"
    if "reserved" in needs.figures and needs.figures["reserved"][row] > 0:
        stock += f" (after {rounded(needs.figures['reserved'][row])} reserved)"
    if on_order > SLACK:
        stock += f" and {rounded(on_order)} due"
    if due_later:
        stock += f" (without {rounded(due_later)} due later)"
    excess = round(on_hand + on_order - minimum, 6)
    side = "at"
    if excess:
        side = "above" if excess > 0 else "below"
    clause = f"{stock} is {side} the minimum of {rounded(minimum)}"
    if needs.review_interval[row] > 1:
        # This minimum is higher than the SKU's own, which `solve` shows.
        time_apart = round(needs.review_interval[row] * needs.skus.period[row]) or 1
        clause += f" (for orders about {counted(time_apart, time_unit)} apart)"
    return clause


def _bringing(needs: Needs, row: int, quantity: float) -> str:
    """Such as "204 (17 packs) brings it to 288"."""
    details = []
    if needs.pack[row] != 1:
        details.append(counted(round(quantity / needs.pack[row]), "pack"))
    if quantity == needs.wanted[row] and (cause := _why_not_up_to_maximum(needs, row)):
        details.append(cause)
    shown = rounded(quantity)
    if details:
        shown += f" ({', '.join(details)})"
    return f"{shown} brings it to {rounded(needs.position[row] + quantity)}"


def _dates(decision: Decision, cover: Cover, row: int, demand: float) -> str:
    """Such as "Demand of about 80 leaves 4 when it arrives on …, and it lasts until …"."""
    stock = float(decision.needs.ahead.on_arrival.stock[row])
    arrival = f"it arrives on {decision.timing.arrival_date[row]}"
    if demand >= _NOTICEABLE_DEMAND * min(decision.needs.pack[row], 1):
        left = "none"
        if abs(stock) > SLACK:
            left = _about(abs(stock), demand) + (" waiting" if stock < 0 else "")
        arrival = f"demand of about {_about(demand, demand)} leaves {left} when {arrival}"
    if stock + decision.quantity[row] <= SLACK:
        return as_sentence(f"{arrival}, and all of it goes to those who wait")
    if np.isnat(cover.lasts_until[row]):
        return as_sentence(f"{arrival}, and it is not expected to sell out")
    return as_sentence(f"{arrival}, and it lasts until {cover.lasts_until[row]}")


def _about(units: float, demand: float) -> str:
    """A forecast of ten units or more is not worth decimals."""
    return rounded(round(units, 0 if demand >= 10 else 1) or units)


def _why_not_up_to_maximum(needs: Needs, row: int) -> str:
    quantity, pack = needs.wanted[row], needs.pack[row]
    if needs.missed[row] and quantity == needs.least[row]:
        return "the smallest order"
    if needs.is_capped[row]:
        return "the most that its limits allow"
    breaks = [needs.figures[name][row] for name, _ in BREAKS if name in needs.figures]
    if any(0 <= quantity - start < pack for start in breaks):
        return "for the price break"
    reached = needs.position[row] + quantity
    if reached - pack >= needs.order_up_to[row] or pack < quantity == needs.least[row]:
        return "the minimum order"
    return ""


def _why_not_as_wanted(decision: Decision, row: int, of_supplier: dict[int, str]) -> str:
    planned, wanted = decision.planned[row], decision.needs.wanted[row]
    held_back = planned - decision.quantity[row]
    if held_back > 0:
        cost = decision.cuts.cost[row]
        return f"the budget holds back {rounded(held_back)}, at an expected cost of {cost:,.2f}"
    if planned != wanted:
        return of_supplier[decision.suppliers.of_item[row]] or "it tops up the supplier's order"
    if decision.needs.is_refused[row]:
        return f"the smallest order, of {rounded(decision.needs.least[row])}, would not pay"
    if not wanted:
        return "its limits leave no room for the smallest order"
    return ""
