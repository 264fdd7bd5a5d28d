"""Joins an export to the ledger. It speaks only for the days and the series that it covers."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from xlsolver.basics.arrays import Flags, Ints, factorise
from xlsolver.basics.errors import UserError
from xlsolver.basics.periods import DAY
from xlsolver.business.calendar import Calendar
from xlsolver.tables.ledger import splitting
from xlsolver.tables.ledger.blocks import Block, FilePart, Ledger, sold_in, units_in
from xlsolver.tables.ledger.coverage import Usual, listed_in, usual_files
from xlsolver.tables.ledger.overlap import Overlap, with_rest_of_day
from xlsolver.tables.ledger.splitting import Parts
from xlsolver.tables.ledger.summing import whole_periods
from xlsolver.tables.ledger.timeline import Timeline
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.periodic import periods_of, with_first_days

# The past of a new location with less than this share of the sales is not worth knowing.
_SHARE_OF_A_LOCATION = 0.1


class Unjoinable(UserError):
    """The export's periods are not the ledger's."""


@dataclass
class Join:
    """The ledger with one more export, and what came to light."""

    ledger: Ledger
    timeline: Timeline
    # The days that the export covers, and whether it has each one's sales or only totals.
    days: range
    is_by_day: bool
    # By series.
    is_listed: Flags
    usual: Usual
    overlap: Overlap
    # The files that usually come together, if one of them is missing.
    usual_files: list[str] = field(default_factory=list)
    new_locations: list[str] = field(default_factory=list)


def timeline_of(ledger: Ledger) -> Timeline:
    if ledger.periods:
        return Timeline.through(ledger.period, min(ledger.periods))
    lines = ledger.lines(ledger.days)
    assert lines
    periods = periods_of(lines, ledger.period)
    return Timeline(periods.time_unit, periods.weekday)


def joined(
    ledger: Ledger, history: History, name: str, time_unit: str, calendar: Calendar, adds: bool
) -> Join:
    """`name` is what to call the export. Unless it `adds`, it replaces what it overlaps."""
    if not history.dated:
        raise Unjoinable(f"The periods of {name} name no year")
    if ledger.period:
        timeline = timeline_of(ledger)
        history = _fitted_to(timeline, ledger, history, name)
    else:
        history = with_first_days(history)
        periods = periods_of(history, time_unit)
        timeline = Timeline(periods.time_unit, periods.weekday)
    before, series = replace(ledger, period=timeline.period).with_keys(history.keys)

    is_by_day = history.step.unit in ("", "day")
    if is_by_day:
        parts = splitting.by_day(history, series, name, has_earlier_sales=bool(ledger.period))
        days = range(min(parts), max(parts) + 1)
    else:
        parts = splitting.by_first_day(history, series, name, timeline)
        days = range(min(parts), timeline.period_of(max(parts), later=1))
    is_listed = listed_in(parts, len(before.keys))
    usual = Usual.of(before, days[0], days[-1])
    _, skus = factorise([sku for sku, _ in before.keys])
    overlap = Overlap(skus, is_covered=~usual.uncovered(is_listed))
    join = Join(before, timeline, days, is_by_day, is_listed, usual, overlap)
    if is_by_day:
        delivery = history.delivery or before.delivery
        join.ledger = replace(before, delivery=delivery, has_day_totals=bool(history.step.unit))
        _take_days(join, parts, adds, history.today, calendar)
    else:
        _take_totals(join, parts, adds)
    _leave_past_of_new_locations_open(join, before)
    return join


def first_ledger(history: History, time_unit: str, calendar: Calendar) -> Ledger:
    """One that holds only this dated history."""
    return joined(Ledger(), history, "the first sales", time_unit, calendar, adds=False).ledger


def _fitted_to(timeline: Timeline, ledger: Ledger, history: History, name: str) -> History:
    """With its totals, if it has any, dated as the ledger's periods are."""
    if ledger.periods:
        history = splitting.as_totals_if_it_is(history, ledger, timeline)
    if history.step.unit in ("", "day"):
        return history
    if (history.step.unit, history.step.times) != (ledger.period, 1):
        raise Unjoinable(
            f"{name} has totals of each {history.step}, and the workbook of each {ledger.period}"
        )
    # Format 2 kept a week under the day that its export named, also where that was its last.
    for dated in (with_first_days(history), history):
        day = int(dated.seconds.min() // DAY)
        if ledger.period == "month" or timeline.period_of(day) == day:
            return dated
    raise Unjoinable(f"The weeks of {name} start on another day than those of the workbook")


def _laid_over(
    join: Join, stored: Mapping[int, Block], parts: Parts, adds: bool, are_days: bool
) -> dict[int, Block]:
    """A block for each of the export's days or periods."""
    together = {day: [*stored[day].parts, *new] for day, new in parts.items() if day in stored}
    still_uncovered = join.usual.uncovered(listed_in(parts | together, len(join.ledger.keys)))
    uncovered = np.flatnonzero(~join.overlap.is_covered)
    blocks = {}
    for day, new in parts.items():
        if day not in stored:
            blocks[day] = Block(tuple(new), uncovered)
            continue
        old = stored[day]
        if adds:
            all_parts = (*old.parts, *new)
        elif are_days:
            all_parts = _day_replaced(join, day, old, new, is_latest=day == max(stored))
        else:
            all_parts = join.overlap.replaced(old, new, join.timeline.days_of(day))
        is_still_unknown = (still_uncovered & ~join.overlap.is_covered)[old.unknown]
        blocks[day] = Block(all_parts, old.unknown[is_still_unknown])
    return blocks if len(uncovered) else _with_missing_file(join, stored, blocks, are_days)


def _day_replaced(
    join: Join, day: int, old: Block, new: list[FilePart], is_latest: bool
) -> tuple[FilePart, ...]:
    if not any(len(part.series) for part in new):
        # A day without a line in the export is no reason to forget the lines that are known.
        return old.parts
    new = with_rest_of_day(old, new, day == join.days[0], day == join.days[-1])
    overlap = join.overlap
    # The last export may have been made in the middle of its last day.
    has_grown = (overlap.by_sku(new) >= overlap.by_sku(list(old.parts))).all()
    is_completed = is_latest and has_grown and day < join.days[-1]
    return overlap.replaced(old, new, None if is_completed else range(day, day + 1))


def _with_missing_file(
    join: Join, stored: Mapping[int, Block], blocks: dict[int, Block], are_days: bool
) -> dict[int, Block]:
    """Marks the blocks that were not complete before, if they come from too few files."""
    in_doubt = {
        day: list(block.parts)
        for day, block in blocks.items()
        if day not in stored or stored[day].lacks_file
    }
    if in_doubt and (files := usual_files(in_doubt, stored, are_days)):
        join.usual_files = files
        return blocks | {day: replace(blocks[day], lacks_file=True) for day in in_doubt}
    return blocks


def _take_days(join: Join, parts: Parts, adds: bool, today: int | None, calendar: Calendar) -> None:
    before, timeline = join.ledger, join.timeline
    days = {**before.days, **_laid_over(join, before.days, parts, adds, are_days=True)}
    whole = whole_periods(replace(before, days=days), timeline, join.days, today, calendar)
    as_totals = {day: block for day, block in before.periods.items() if not block.is_from_days}
    touched = set(timeline.between(join.days[0], join.days[-1]))
    periods = {**before.periods, **{day: whole[day] for day in whole.keys() - as_totals.keys()}}

    # Where a period came as a total, its days can only take its place once they are all there.
    over_totals = {day: list(whole[day].parts) for day in touched & whole.keys() & as_totals.keys()}
    if over_totals:
        for day, block in _laid_over(join, as_totals, over_totals, adds, are_days=False).items():
            periods[day] = replace(block, is_from_days=len(block.parts) == 1)
    for first_day in touched & as_totals.keys():
        if adds or (first_day in over_totals and not periods[first_day].is_from_days):
            _forget_days(days, timeline, first_day)
    join.ledger = replace(before, days=days, periods=periods)


def _take_totals(join: Join, parts: Parts, adds: bool) -> None:
    before = join.ledger
    blocks = _laid_over(join, before.periods, parts, adds, are_days=False)
    days, size = dict(before.days), len(before.keys)
    for first_day in blocks.keys() & before.periods.keys():
        old = units_in(before.periods[first_day].parts, size)
        if not np.allclose(units_in(blocks[first_day].parts, size), old, equal_nan=True):
            _forget_days(days, join.timeline, first_day)
    join.ledger = replace(before, days=days, periods={**before.periods, **blocks})


def _forget_days(days: dict[int, Block], timeline: Timeline, first_day: int) -> None:
    """Days that no longer add up to their period would misstate what sold since a count."""
    for day in timeline.days_of(first_day):
        days.pop(day, None)


def _leave_past_of_new_locations_open(join: Join, before: Ledger) -> None:
    """No earlier export had a location that is new to the ledger, so its past is unknown."""
    locations, size = join.usual.locations, len(before.keys)
    blocks = [*before.periods.values(), *before.days.values()]
    was_listed = listed_in(dict(enumerate(list(block.parts) for block in blocks)), size)
    known = set(locations[was_listed].tolist())
    if not known or "" in known:
        return
    after = join.ledger
    own = [one for day, one in (after.days or after.periods).items() if day in join.days]
    all_parts = [part for block in own for part in block.parts]
    units = np.nan_to_num(units_in(all_parts, size))
    join.new_locations = [
        location
        for location in sorted(set(locations[join.is_listed].tolist()) - known - {""})
        if units[locations == location].sum() >= _SHARE_OF_A_LOCATION * sold_in(all_parts)
    ]
    if not join.new_locations:
        return
    series = np.flatnonzero(np.isin(locations, join.new_locations))
    join.ledger = replace(
        after,
        days=_unknown_outside(after.days, series, join.days),
        periods=_unknown_outside(after.periods, series, join.days),
    )


def _unknown_outside(blocks: Mapping[int, Block], series: Ints, days: range) -> dict[int, Block]:
    return {
        day: block if day in days else replace(block, unknown=np.union1d(block.unknown, series))
        for day, block in blocks.items()
    }
