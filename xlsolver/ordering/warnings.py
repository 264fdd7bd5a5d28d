"""What a planner should know before sending a line, or before going without it."""

import numpy as np

from xlsolver.basics.arrays import Flags, Texts, add_note, add_note_for_each, no_texts
from xlsolver.basics.words import counted, rounded
from xlsolver.ordering.cover import Cover
from xlsolver.ordering.decision import Decision
from xlsolver.results import DO_NOT_STOCK, INFEASIBLE

# Stock that lasts for longer than this is worth a second thought.
_MANY_YEARS = 2
# So is an order of which a larger share is for sales that it comes too late for.
_LARGE_SHARE_MISSED = 0.4
_MAY_NOT_WAIT = (
    "Much of the order makes up sales that are missed before it arrives. If those customers will"
    " not wait, set backorder_share to 0."
)
_NOT_WORTH_CLASH = "Not ordered: its limits clash, and the nearest order would not pay."


def warnings_of(decision: Decision, cover: Cover) -> Texts:
    """For each SKU, whole sentences, or ""."""
    needs = decision.needs
    situation = needs.ahead.situation
    is_ordered = decision.quantity > 0
    years_of_smallest = needs.least / situation.years_demand
    found = no_texts(situation.size)

    def smallest(row: int) -> str:
        return (
            f"the smallest order, of {rounded(needs.least[row])}, {_lasts(years_of_smallest[row])}"
        )

    def clash(row: int) -> str:
        return f"Its limits clash: the nearest order misses {needs.missed[row]}."

    def long_cover(row: int) -> str:
        return f"With this order the stock {_lasts(cover.years[row])}."

    def refused(row: int) -> str:
        return f"Customers wait, but {smallest(row)}. Cancel them, or ask the supplier for less."

    def unstocked(row: int) -> str:
        return f"Not stocked, as {smallest(row)}."

    status = needs.levels.fields["status"]
    is_out = (status == DO_NOT_STOCK) & (needs.position <= 0) & ~needs.is_due
    is_forced_up = (needs.least > 1) & (years_of_smallest > _MANY_YEARS)
    has_stock_left = needs.position + decision.quantity > 0
    add_note_for_each(found, (needs.missed != "") & needs.is_due, clash)
    add_note_for_each(found, is_ordered & has_stock_left & (cover.years > _MANY_YEARS), long_cover)
    add_note_for_each(found, needs.is_refused, refused)
    add_note(
        found, status == INFEASIBLE, "Not ordered, as no order comes near to meeting its limits."
    )
    add_note_for_each(found, is_out & is_forced_up, unstocked)
    is_left_out = ~needs.is_due & (needs.ahead.on_arrival.lost > 0)
    add_note(found, is_left_out & (needs.missed != "") & (found == ""), _NOT_WORTH_CLASH)
    add_note(found, _makes_up_missed_sales(decision), _MAY_NOT_WAIT)
    return found


def _makes_up_missed_sales(decision: Decision) -> Flags:
    ahead = decision.needs.ahead
    made_up = ahead.on_arrival.lost * (1 - ahead.weight) * ~ahead.situation.skus.may_run_out
    is_in_full = (decision.needs.wanted > 0) & (decision.quantity >= decision.needs.wanted)
    return is_in_full & (made_up > _LARGE_SHARE_MISSED * decision.quantity)


def _lasts(years: float) -> str:
    if years == np.inf:
        return "would never sell out"
    return f"would last {counted(round(years, 1 if years < 10 else 0), 'year')}"
