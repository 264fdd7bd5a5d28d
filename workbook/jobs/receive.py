"""Receive and Cancel: what has become of an order, or of some of its lines."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from workbook.jobs.catching_up import catch_up
from workbook.jobs.counted_goods import (
    DAY_NOT_GIVEN,
    at_lines,
    in_count_fork,
    may_be_in_count,
    tell_of_added_goods,
)
from workbook.jobs.finishing import LineChanges, enter_changes
from workbook.jobs.outcome import Fork, JobOutcome
from workbook.loading.advice import OUTDATED_ADVICE
from workbook.loading.counts import Counts
from workbook.loading.open_orders import in_own_units, read_open_lines
from workbook.loading.purposes import TO_IMPORT
from workbook.loading.receipts import is_ticked_by_hand, read_received
from workbook.loading.replies import ForkTopic
from workbook.loading.skus import read_skus
from workbook.loading.sources import Sources
from workbook.side_tables import OPEN_ORDERS, RECEIVED
from xlsolver.basics.arrays import Dates, Flags, Floats, as_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import counted, listed, quoted, quoted_list, rounded
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.side.open_orders import OpenLines


@dataclass(frozen=True)
class Delivery:
    """As a command names it."""

    reference: str
    # Without them: every line, and all that is open of it.
    sku: str | None
    quantity: float | None
    # None for today.
    day: date | None
    is_cancelled: bool


def receive_delivery(sources: Sources, today: date, delivery: Delivery) -> JobOutcome:
    outcome = JobOutcome()
    sources = catch_up(outcome, sources, today)
    skus = read_skus(sources, TO_IMPORT, None, Notices())
    lines = _open_lines(sources, skus)
    is_chosen = _named_lines(lines, delivery, sources)
    assert lines
    _refuse_doubtful(lines, is_chosen)
    units = np.where(is_chosen, lines.quantity, 0)
    if delivery.quantity is not None:
        units = _shared_out(delivery, lines, is_chosen)
    days = np.full(len(units), np.datetime64(delivery.day or today, "D"))
    changes = _changes(lines, units, days, delivery.is_cancelled)
    if delivery.day is None and not delivery.is_cancelled:
        keys = lines.entries.keys
        count_day = at_lines(Counts.of(skus, sources, days[0]).any_day, skus, keys)
        is_unsure = (units > 0) & may_be_in_count(days, lines.due_date, count_day)
        tell_of_added_goods(outcome, keys.names(), count_day, is_unsure)
        changes = replace(changes, notes=as_texts([DAY_NOT_GIVEN] * len(units)))
    enter_changes(outcome, sources, lines, changes)
    _sum_up(outcome, sources, today, lines, changes)
    return outcome


def receive_selected(
    sources: Sources, today: date, selected: Sequence[tuple[int, int]], cancels: bool
) -> JobOutcome:
    """`selected` has the first and last row of each area that is selected on Open orders."""
    outcome = JobOutcome()
    skus = read_skus(sources, TO_IMPORT, None, Notices())
    lines = _open_lines(sources, skus)
    rows = lines.entries.lines.rows if lines else np.zeros(0, dtype=np.int64)
    is_chosen = np.zeros(len(rows), dtype=bool)
    for first, last in selected:
        is_chosen |= (rows >= first) & (rows <= last)
    if lines is None or not is_chosen.any():
        raise UserError("Select a cell in each of the lines on Open orders, and click again.")
    is_chosen = _with_whole_orders(outcome, sources, lines, is_chosen, cancels)
    _refuse_doubtful(lines, is_chosen)

    # What is typed under Arrived is what has come, and Cancel is for the rest.
    day = np.datetime64(today, "D")
    typed_or_all = np.where(lines.arrived > 0, lines.arrived, lines.quantity)
    received = np.where(is_chosen, lines.arrived if cancels else typed_or_all, 0)
    cancelled = np.where(is_chosen & cancels, lines.quantity, 0)
    is_undated = (received > 0) & np.isnat(lines.arrived_on)
    days = np.where(is_undated, day, lines.arrived_on)
    names = lines.entries.keys.names()
    count_day = at_lines(Counts.of(skus, sources, day).any_day, skus, lines.entries.keys)
    is_unsure = is_undated & may_be_in_count(days, lines.due_date, count_day)
    if is_unsure.any() and outcome.choose(sources, in_count_fork(names, count_day, is_unsure)):
        days[is_unsure] = count_day[is_unsure] - 1
    changes = LineChanges(
        is_changed=is_chosen,
        received=received,
        day=days,
        cancelled=cancelled,
        to_come=np.maximum(lines.quantity + lines.arrived - received - cancelled, 0),
        notes=np.where(is_undated & ~(days <= count_day), DAY_NOT_GIVEN, "").astype(object),
    )
    if cancels and outcome.fork is None and ForkTopic.WHOLE_ORDER not in (sources.replies or {}):
        outcome.ask(f"This will cancel {_described(lines, cancelled)}.")
    catch_up(outcome, enter_changes(outcome, sources, lines, changes), today)
    _sum_up(outcome, sources, today, lines, changes)
    return outcome


def _open_lines(sources: Sources, skus: SkuTable) -> OpenLines | None:
    sources.needed_sheet(RECEIVED)
    lines = read_open_lines(sources, Notices())
    if lines and not is_ticked_by_hand(lines, sources):
        raise UserError(
            "Nothing was changed: Open orders holds another system's list, in its own columns."
            " Receive the goods there, and bring in its list again."
        )
    return in_own_units(lines, skus) if lines else None


def _is_same(texts: np.ndarray, wanted: str) -> Flags:
    """Capitals matter only where they tell two apart."""
    is_exact: Flags = texts == wanted.strip()
    folded = wanted.strip().casefold()
    return (
        is_exact if is_exact.any() else np.array([one.casefold() == folded for one in texts], bool)
    )


def _named_lines(lines: OpenLines | None, delivery: Delivery, sources: Sources) -> Flags:
    reference = quoted(delivery.reference)
    references = lines.entries.texts("reference") if lines else np.zeros(0, dtype=object)
    is_chosen = _is_same(references, delivery.reference)
    if lines is None or not is_chosen.any():
        log = read_received(sources, Notices())
        if log and _is_same(log.entries.texts("reference"), delivery.reference).any():
            raise UserError(f"Nothing of {reference} is still open: see the sheet Received.")
        others = quoted_list(dict.fromkeys(references), 10) or "none"
        raise UserError(f"There is no open order {reference}. The open ones: {others}.")
    if delivery.sku is None:
        return is_chosen
    keys = lines.entries.keys
    is_sku = _is_same(keys.skus, delivery.sku) | _is_same(keys.names(), delivery.sku)
    if not (is_chosen & is_sku).any():
        others = quoted_list(keys.names()[is_chosen], 10)
        raise UserError(
            f"{reference} has no open line for {quoted(delivery.sku)}. It has {others}."
        )
    return is_chosen & is_sku


def _refuse_doubtful(lines: OpenLines, is_chosen: Flags) -> None:
    entries = lines.entries
    for line in np.flatnonzero(is_chosen & (np.isnan(lines.quantity) | lines.in_packs)).tolist():
        cell = entries.lines.address(line, entries.places["quantity"])
        raise UserError(f"Nothing was changed: {cell} does not say how many units are open.")


def _shared_out(delivery: Delivery, lines: OpenLines, is_chosen: Flags) -> Floats:
    """Over a SKU's lines, the one that is due first goes first. The last takes any excess."""
    names = list(dict.fromkeys(lines.entries.keys.names()[is_chosen]))
    if len(names) > 1:
        choices = quoted_list(names, 10)
        raise UserError(f"Say with --sku which line the quantity is for: {choices}.")
    assert delivery.quantity is not None
    chosen = np.flatnonzero(is_chosen)
    chosen = chosen[np.argsort(lines.due_date[chosen], kind="stable")]
    open_units = lines.quantity[chosen]
    if delivery.is_cancelled and delivery.quantity > open_units.sum():
        raise UserError(f"Only {rounded(open_units.sum())} of {quoted(names[0])} are open.")
    left = np.maximum(delivery.quantity - (np.cumsum(open_units) - open_units), 0)
    units = np.zeros(len(is_chosen))
    units[chosen] = np.append(np.minimum(left, open_units)[:-1], left[-1])
    return units


def _changes(lines: OpenLines, units: Floats, days: Dates, cancels: bool) -> LineChanges:
    nothing = np.zeros(len(units))
    # Rounding must not leave a billionth of a kilogram on order.
    to_come = np.maximum(lines.quantity - units, 0).round(9)
    changes = LineChanges(units > 0, units, days, nothing, to_come)
    return replace(changes, received=nothing, cancelled=units) if cancels else changes


def _with_whole_orders(
    outcome: JobOutcome, sources: Sources, lines: OpenLines, is_chosen: Flags, cancels: bool
) -> Flags:
    references = lines.entries.texts("reference")
    chosen = [one for one in dict.fromkeys(references[is_chosen]) if one]
    is_whole: Flags = is_chosen | (np.isin(references, chosen) & (lines.quantity > 0))
    if (is_whole == is_chosen).all():
        return is_chosen
    verb = "cancel" if cancels else "receive"
    fork = Fork(
        ForkTopic.WHOLE_ORDER,
        f"{verb.capitalize()} all of {listed(chosen, 5)}?",
        if_yes=f"{verb} all {is_whole.sum():,} lines",
        if_no=f"{verb} only the {counted(is_chosen.sum(), 'line')} selected",
    )
    return is_whole if outcome.choose(sources, fork) else is_chosen


def _described(lines: OpenLines, units: Floats) -> str:
    pairs = zip(units[units > 0], lines.entries.keys.names()[units > 0], strict=True)
    return listed([f"{rounded(quantity)} of {quoted(name)}" for quantity, name in pairs], 3)


def _sum_up(
    outcome: JobOutcome, sources: Sources, today: date, lines: OpenLines, changes: LineChanges
) -> None:
    done = []
    if (has_come := changes.received > 0).any():
        days = listed([str(day) for day in np.unique(changes.day[has_come])], 3)
        done.append(f"received {_described(lines, changes.received)}, as come on {days}")
    if changes.cancelled.any():
        done.append(f"cancelled {_described(lines, changes.cancelled)}")
        outcome.records |= OUTDATED_ADVICE
    excess = np.where(has_come, changes.received - lines.quantity - lines.arrived, 0).round(9)
    if (excess > 0).any():
        outcome.notices.check(f"That is {_described(lines, excess)} more than was open.")
    summary = "; ".join(done) or "moved the finished lines to Received"
    outcome.sum_up(sources, today, f"{summary}.", OPEN_ORDERS)
