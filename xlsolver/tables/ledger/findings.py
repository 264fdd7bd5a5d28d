"""What to tell the planner of an export that was joined to the ledger."""

import numpy as np

from xlsolver.basics.notices import Notices
from xlsolver.basics.words import counted, listed, quoted, quoted_list, rounded
from xlsolver.business.calendar import Calendar
from xlsolver.tables.layout.amounts import UNKNOWN
from xlsolver.tables.ledger.blocks import as_day
from xlsolver.tables.ledger.joining import Join
from xlsolver.tables.ledger.renames import likely_renames
from xlsolver.tables.ledger.summing import missed_days

_NAMED = 3
_PERIODS_COMPARED = 8
# A period's sales are worth a look below or above these shares of all the periods before it.
_FAR_BELOW, _FAR_ABOVE = 0.6, 2.5
# With fewer units in a period, such a swing may be chance.
_LEAST_UNITS = 50


def days_in_words(first: int, last: int) -> str:
    return str(as_day(first)) if first == last else f"{as_day(first)} to {as_day(last)}"


def overlap_words(join: Join, name: str) -> str:
    overlap = join.overlap
    days = days_in_words(min(overlap.days), max(overlap.days))
    return (
        f"For {days}, the workbook has sales of {counted(overlap.old_units, 'unit')} from"
        f" {listed(list(overlap.sources), _NAMED)}. In {name} they are"
        f" {rounded(overlap.new_units)}, and differ for many SKUs."
    )


def join_notices(join: Join, name: str, calendar: Calendar) -> Notices:
    notices = Notices()
    overlap = join.overlap
    if overlap.units_changed and not overlap.is_conflict:
        notices.remark(
            f"{name} corrects the sales of {days_in_words(min(overlap.days), max(overlap.days))}:"
            f" {rounded(overlap.new_units)} units in place of {rounded(overlap.old_units)}."
        )
    _name_gaps(join, calendar, notices)
    _name_what_is_left_out(join, name, notices)
    _offer_renames(join, name, notices)
    if not join.usual_files:
        _doubt_size(join, name, notices)
    return notices


def _name_gaps(join: Join, calendar: Calendar, notices: Notices) -> None:
    """Those between the sales that were there and the export's last day."""
    ledger, timeline = join.ledger, join.timeline
    earlier = [day for day in (*ledger.days, *ledger.periods) if day < join.days[0]]
    since = max(earlier, default=join.days[0])
    missed = missed_days(ledger, timeline, range(since, join.days.stop), calendar)
    if missed:
        periods = {timeline.period_of(day) for day in missed}
        notices.check(
            f"No export has the sales of {days_in_words(missed[0], missed[-1])}, so those of"
            f" {counted(len(periods), timeline.period)} are unknown. Export and import these days."
        )


def _name_what_is_left_out(join: Join, name: str, notices: Notices) -> None:
    ledger = join.ledger
    blocks = ledger.days if join.is_by_day else ledger.periods
    is_unknown = np.zeros(len(ledger.keys), dtype=bool)
    for day in blocks.keys() & set(join.days):
        is_unknown[blocks[day].unknown] = True
    mend = f"Import those too or, if nothing sold, type 0 over each {UNKNOWN} on the sheet Sales."
    still_absent = set(join.usual.locations[is_unknown].tolist())
    locations = [one for one in join.usual.absent_locations(join.is_listed) if one in still_absent]
    if locations:
        notices.check(
            f"{name} has nothing of {quoted_list(locations, _NAMED)}, whose sales on"
            f" its days stay unknown. {mend}"
        )
    if (is_absent := join.usual.absent_sellers(join.is_listed) & is_unknown).any():
        skus = [quoted(sku) for sku in ledger.series_keys.names()[is_absent]]
        notices.check(
            f"{name} lacks SKUs that always sell ({listed(skus, _NAMED)}), so the sales of all that"
            f" it lacks stay unknown. {mend}"
        )
    if join.usual_files:
        notices.check(
            f"Lately the sales came in {len(join.usual_files)} files"
            f" ({listed(join.usual_files, _NAMED)}), and {name} has far less. These days count as"
            " unknown until the rest is imported and added."
        )
    if join.new_locations:
        notices.check(
            f"No earlier export has {quoted_list(join.new_locations, _NAMED)}, so its"
            f" earlier sales are unknown. {mend}"
        )


def _offer_renames(join: Join, name: str, notices: Notices) -> None:
    pairs = [
        f"{quoted(old)} sold nothing and {quoted(new)} is new" for old, new in likely_renames(join)
    ]
    if pairs:
        notices.check(
            f"In {name}, {listed(pairs, _NAMED)}. If that is a new name, give it a row on SKUs, and"
            " type it under Replaced by (replaced_by) on the old row. It then keeps the old sales."
        )


def _doubt_size(join: Join, name: str, notices: Notices) -> None:
    """Against each of the periods before, so that a season is no surprise."""
    ledger = join.ledger
    known = sorted(day for day, block in ledger.periods.items() if not block.lacks_file)
    first = join.timeline.period_of(join.days[0])
    before = [day for day in known if day < first][-_PERIODS_COMPARED:]
    own = [day for day in known if first <= day < join.days.stop]
    if len(before) < _PERIODS_COMPARED / 2 or not own or ledger.period == "day":
        return
    totals = np.array([ledger.totals(day) for day in (*before, own[-1])])
    *usual, latest = totals[:, ~np.isnan(totals).any(axis=0)].sum(axis=1)
    is_odd = latest < _FAR_BELOW * min(usual) or latest > _FAR_ABOVE * max(usual)
    if is_odd and max(usual) >= _LEAST_UNITS:
        notices.check(
            f"By {name}, {counted(latest, 'unit')} sold in the {ledger.period} from"
            f" {as_day(own[-1])}, against {rounded(min(usual))} to {rounded(max(usual))} before."
            " Check that the export is whole, and counts the same units."
        )
