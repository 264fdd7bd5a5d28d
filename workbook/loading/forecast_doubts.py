"""Asks what only the planner can tell the forecast, and says what to type for it."""

import numpy as np

from xlsolver.basics.arrays import Flags, Texts, add_note, as_texts
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import listed, quoted, quoted_list, rounded
from xlsolver.business.business import Business
from xlsolver.demand.doubts import SalesDoubts
from xlsolver.demand.outlook import Outlook

_SKUS_NAMED = 3


def tell_of_forecast(business: Business, outlook: Outlook, where: str, notices: Notices) -> None:
    """For a business whose stock is known. `where` is like "on the sheet Events"."""
    doubts = outlook.doubts()
    _ask_about_stops(business, doubts, where, notices)
    ask_about_spikes(business, doubts, where, notices)
    tell_of_own_figures(business, outlook, notices)


def _ask_about_stops(business: Business, doubts: SalesDoubts, where: str, notices: Notices) -> None:
    items, size = business.items, len(business.items)
    is_asked = doubts.has_stopped[:size] & (business.stock.on_hand <= 0)
    is_asked &= ~items.is_discontinued & np.isnan(items.figure("demand_override"))
    if not is_asked.any():
        return
    rows = _best_sellers_first(business, is_asked)
    names, days = items.keys.names(), doubts.stopped_on
    stopped = [f"{quoted(names[row])} (since {days[row]})" for row in rows]
    first = rows[0]
    line = f"{_key_words(business, first)}, From {days[first]}, To blank, Event out of stock"
    lines = "a line" if len(rows) == 1 else "a line for each"
    notices.check(
        f"Was it out of stock? Sold well, then nothing, and none is on hand:"
        f" {listed(stopped, _SKUS_NAMED)}. If so, add {lines} {where}: {line}. If it is no longer"
        f" sold, mark it as discontinued.{_about_the_rest(len(rows))}"
    )


def ask_about_spikes(business: Business, doubts: SalesDoubts, where: str, notices: Notices) -> None:
    is_asked = doubts.has_spikes & _is_planned(business)
    if not is_asked.any():
        return
    assert business.sales is not None
    first, *others = _best_sellers_first(business, is_asked)
    names = business.sales.row_keys.names()
    first_day, last_day = doubts.spike_days[first, 0], doubts.spike_last_days[first, 0]
    line = f"{_key_words(business, first)}, From {first_day}, To {last_day}"
    of_others = f" So do those of {quoted_list(names[others], _SKUS_NAMED)}." if others else ""
    notices.check(
        f"Were these promotions? The sales of {quoted(names[first])} have spikes"
        f" {_spike_dates(doubts, first)}.{of_others} If so, add a line for each spike"
        f" {where}: {line}, Event promotion.{_about_the_rest(1 + len(others), named=1)}"
    )


def tell_of_own_figures(business: Business, outlook: Outlook, notices: Notices) -> None:
    """Where the forecast rests on a figure of the planner's, or needs one."""
    assert business.sales is not None
    names, is_planned = business.sales.row_keys.names(), _is_planned(business)
    if (leans := outlook.leans_on_typed & is_planned).any():
        notices.check(
            "With few sales or none, these still rest on the demand that you typed:"
            f" {quoted_list(names[leans], 5)}. Keep that figure up to date."
        )
    if (lacks := outlook.lacks_uplift & is_planned).any():
        notices.check(
            f"The planned promotion of {quoted_list(names[lacks], _SKUS_NAMED)} adds nothing, as"
            " no past one shows what it sells. Type its Uplift, such as 3 for three times the"
            " usual."
        )


def forecast_notes(business: Business, outlook: Outlook, doubts: SalesDoubts) -> Texts:
    """For each row of the sales, what the forecast saw, with the dates that a Check leaves out."""
    notes = outlook.notes().copy()
    stops = [f"Out of stock since {day}?" for day in doubts.stopped_on[doubts.has_stopped]]
    add_note(notes, doubts.has_stopped, as_texts(stops))
    spiky_rows = np.flatnonzero(doubts.has_spikes).tolist()
    spikes = [f"Promotions {_spike_dates(doubts, row)}?" for row in spiky_rows]
    add_note(notes, doubts.has_spikes, as_texts(spikes))
    mixed = [
        f"Your typed demand still counts: the forecast is {rounded(demand)} a {business.time_unit}."
        for demand in outlook.demand[outlook.leans_on_typed].tolist()
    ]
    add_note(notes, outlook.leans_on_typed, as_texts(mixed))
    return notes


def _is_planned(business: Business) -> Flags:
    """By row of the sales: the items that can be ordered or, if there are no items, all."""
    assert business.sales is not None
    size = len(business.items)
    is_planned = np.full(len(business.sales.row_keys), size == 0)
    is_planned[:size] = ~business.items.is_discontinued
    return is_planned


def _best_sellers_first(business: Business, is_chosen: Flags) -> list[int]:
    rows = np.flatnonzero(is_chosen)
    sold = np.nansum(business.demand_history.units[rows], axis=1)
    return rows[np.argsort(-sold, kind="stable")].tolist()


def _key_words(business: Business, row: int) -> str:
    assert business.sales is not None
    keys = business.items.keys if len(business.items) else business.sales.keys
    location = keys.places()[row]
    return f"SKU {quoted(keys.skus[row])}" + (f", Location {quoted(location)}" if location else "")


def _spike_dates(doubts: SalesDoubts, row: int) -> str:
    """All of them, as one or two that stay unmarked would not be asked about again."""
    days = zip(doubts.spike_days[row], doubts.spike_last_days[row], strict=True)
    spans = [f"from {first} to {last}" for first, last in days if not np.isnat(first)]
    return listed(spans, len(spans))


def _about_the_rest(count: int, named: int = _SKUS_NAMED) -> str:
    return " Each SKU's forecast note has its dates." if count > named else ""
