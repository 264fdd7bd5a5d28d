"""Today's decision in sentences that a planner can check by hand."""

import numpy as np

from xlsolver.basics.arrays import Texts, blanks, no_texts
from xlsolver.basics.words import counted, rounded
from xlsolver.inputs.declared import BREAKS
from xlsolver.ordering.decision import FEE, FREE_FREIGHT, UNREACHABLE, Decision

ORDER, TOP_UP, EXPEDITE, WAIT = "order", "top up", "expedite", "wait"


def supplier_words(decision: Decision, code: int) -> str:
    verdict, suppliers = decision.verdicts.get(code), decision.suppliers
    if verdict is None or (decision.quantity < decision.planned)[suppliers.of_row == code].any():
        return ""
    now, otherwise = f"{verdict.cost_now:,.2f}", f"{max(verdict.cost_otherwise, 0):,.2f}"
    saving = f"{abs(verdict.cost_now - max(verdict.cost_otherwise, 0)):,.2f}"
    due = f"the lines due come to {verdict.value:,.2f}"
    if verdict.cause == FREE_FREIGHT:
        return (
            f"{due}, and topping up to {suppliers.free_from[code]:,.2f} costs {now} and saves"
            f" the fee of {otherwise}, which is {saving} better"
        )
    if verdict.cause == FEE:
        return f"{due}, but waiting to share the supplier's fee with more lines is {saving} cheaper"
    below = f"{due}, below the supplier's minimum of {suppliers.minimum[code]:,.2f}"
    if verdict.cause == UNREACHABLE:
        return f"{below}, which the SKUs' limits do not let an order reach"
    cheaper, dearer = ("waiting", "topping up") if verdict.waits else ("topping up", "waiting")
    return f"{below}, and {cheaper} is {saving} cheaper than {dearer}"


def actions_and_reasons(decision: Decision, time_unit: str) -> tuple[Texts, Texts]:
    needs, size = decision.needs, len(decision.quantity)
    actions, reasons = no_texts(size), no_texts(size)
    words = {code: supplier_words(decision, code) for code in decision.verdicts}
    on_hand, on_order = (
        np.nan_to_num(needs.columns.get(name, blanks(size))) for name in ("on_hand", "on_order")
    )
    for row in np.flatnonzero(needs.due | (decision.planned > 0)).tolist():
        quantity, planned, wanted = (
            a[row] for a in (decision.quantity, decision.planned, needs.wanted)
        )
        actions[row] = WAIT if not quantity else ORDER if needs.due[row] else TOP_UP
        clauses = [_standing(on_hand[row], on_order[row], needs.reorder_point[row])]
        if needs.every[row] > 1:
            # This minimum is higher than the SKU's own, which `solve` shows.
            apart = counted(round(needs.every[row] * needs.items.period[row]) or 1, time_unit)
            clauses[0] += f" (for orders about {apart} apart)"
        if quantity:
            clauses.append(_bringing(decision, row))
        if quantity < planned:
            clauses.append(
                f"the budget holds back {rounded(planned - quantity)}, at an expected cost of"
                f" {decision.cut_cost[row]:,.2f}"
            )
        elif planned != wanted:
            clauses.append(
                words[decision.suppliers.of_row[row]] or "it tops up the supplier's order"
            )
        elif not wanted:
            clauses.append("its limits leave no room for the smallest order")
        reasons[row] = f"{'; '.join(filter(None, clauses))}."
    return actions, reasons


def _standing(on_hand: float, on_order: float, point: float) -> str:
    stock = f"{rounded(on_hand)} on hand" + (f" and {rounded(on_order)} due" if on_order else "")
    gap = round(on_hand + on_order - point, 6)
    side = "at" if not gap else "above" if gap > 0 else "below"
    return f"{stock} is {side} the minimum of {rounded(point)}"


def _bringing(decision: Decision, row: int) -> str:
    needs, quantity = decision.needs, decision.quantity[row]
    pack, top = needs.pack[row], needs.levels.fields["order_up_to"][row]
    details = [counted(round(quantity / pack), "pack")] * bool(pack != 1)
    if quantity == needs.wanted[row]:
        marks = (needs.columns[name][row] for name, _ in BREAKS if name in needs.columns)
        if needs.capped[row]:
            details.append("the most that its limits allow")
        elif any(0 <= quantity - mark < pack for mark in marks):
            details.append("for the price break")
        elif needs.position[row] + quantity - pack >= top:
            details.append("the minimum order")
    shown = rounded(quantity) + (f" ({', '.join(details)})" if details else "")
    return f"{shown} brings it to {rounded(needs.position[row] + quantity)}"
