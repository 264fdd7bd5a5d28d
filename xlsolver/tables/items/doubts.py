"""Values that are legal but hard to believe. They are read as given, and the planner is told."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, as_texts, blanks
from xlsolver.basics.notices import Words
from xlsolver.basics.units import PER_YEAR, length_in
from xlsolver.basics.words import typed
from xlsolver.business.keys import cut_barcodes
from xlsolver.inputs.declared import INPUTS
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.items.source import Source
from xlsolver.tables.layout.column_naming import choice

# Half a year, and a little over three years. A longer time is more likely a number of days.
_LONGEST_LEAD_WEEKS = 26
_LONGEST_SHELF_LIFE_WEEKS = 170
# Spare parts can take months, but a whole list of these figures is in days.
_USUAL_LEAD_DAYS = (7, 10, 14, 15, 20, 21, 28, 30, 35, 42, 45, 60, 90)
# Fewer different lead times than this could be among those figures by chance.
_FEWEST_DIFFERENT_LEAD_TIMES = 3
# A usual lead time below this is as likely to be in weeks.
_FEWEST_USUAL_DAYS = 7
# Other systems write 0 for "no limit". Here it would allow no stock at all.
_UPPER_LIMITS = ("max_order", "max_stock", "max_cycle", "shelf_life")
# Beside a yearly demand, a holding cost above 100% a year is already a sign of a yearly cost.
_HIGHEST_RATE_BESIDE_ANNUAL_DEMAND = 1


def raise_doubts(table: SkuTable) -> None:
    """Add each doubt to its rows' notes, and to the table's notices."""
    with np.errstate(all="ignore"):
        _doubt_holding_costs(table)
    _doubt_lead_times(table)
    _doubt_shelf_lives(table)
    _doubt_limits_of_zero(table)
    for doubt in cut_barcodes(table.labels):
        table.notices.check(doubt)


def look_like_days(lead_times: Floats) -> bool:
    """Whether lead times with no unit are whole numbers, and mostly such as 7, 14 and 30."""
    given = lead_times[lead_times > 0]
    if not len(given) or (given != np.round(given)).any():
        return False
    are_mostly_usual = np.isin(given, _USUAL_LEAD_DAYS).mean() > 0.5
    return bool(are_mostly_usual and np.median(given) >= _FEWEST_USUAL_DAYS)


def how_to_confirm_lead_times(time_unit: str) -> str:
    """The sentence that says how to state that lead times are in the time unit."""
    header = f"Lead time ({time_unit}s)"
    return f'If it is in {time_unit}s, head its column "{header}", and this check goes.'


def _doubt_holding_costs(table: SkuTable) -> None:
    """Doubt a holding cost so high beside unit_cost that it is probably meant by the year."""
    source = table.sources.get("holding_cost")
    unit = table.time_unit
    if not source or source.span.unit or unit == "year":
        return
    unit_cost = table.columns.get("unit_cost", blanks(len(table)))
    yearly_rate = table.given["holding_cost"] * PER_YEAR[unit] / unit_cost
    highest_rate = np.full(len(table), INPUTS["holding_rate"].maximum, dtype=float)
    has_our_header = source.header == source.name
    if "annual_demand" in table.given and not has_our_header:
        has_annual_demand = ~np.isnan(table.given["annual_demand"])
        highest_rate[has_annual_demand] = _HIGHEST_RATE_BESIDE_ANNUAL_DEMAND
    too_high = (yearly_rate > highest_rate) & (unit_cost > 0) & np.isfinite(yearly_rate)
    findings = [
        f"holding_cost is read per {unit}, which is {rate:,.0%} of unit_cost a year: check it."
        for rate in yearly_rate[too_high]
    ]
    mend = 'If it is per year, head its column "Holding cost per year".'
    table.doubt(too_high, as_texts(findings), mend)


def _doubt_lead_times(table: SkuTable) -> None:
    """Doubt the lead times that are probably in days."""
    source = _source_that_may_be_in_days(table, "lead_time")
    if not source:
        return
    lead_times = table.given["lead_time"]
    # On our own sheet, the hint above the column names the unit.
    is_our_sheet = table.heading.is_template
    is_bare = _bare_and_longer_than(table, source, 0)
    if _are_usual_day_counts(lead_times[lead_times > 0]):
        doubtful = lead_times > 0
    elif not is_our_sheet and look_like_days(lead_times[is_bare]):
        doubtful = is_bare
    else:
        doubtful = _bare_and_longer_than(table, source, _LONGEST_LEAD_WEEKS)
    mend = Words(
        "If it is in days, ", choice("lead_time_days", source.places[0], table.headers), "."
    )
    if not is_our_sheet:
        mend = Words(how_to_confirm_lead_times(table.time_unit), " ", mend)
    _ask_if_in_days(table, "lead_time", doubtful, mend)


def _doubt_shelf_lives(table: SkuTable) -> None:
    """Doubt the shelf lives that are probably in days."""
    source = _source_that_may_be_in_days(table, "shelf_life")
    if source:
        doubtful = _bare_and_longer_than(table, source, _LONGEST_SHELF_LIFE_WEEKS)
        mend = Words('If it is in days, head its column "Shelf life (days)".')
        _ask_if_in_days(table, "shelf_life", doubtful, mend)


def _doubt_limits_of_zero(table: SkuTable) -> None:
    """Doubt an upper limit of 0, which is probably meant as none."""
    for name in _UPPER_LIMITS:
        if name in table.given:
            mend = "If you mean no limit, leave the cell blank."
            table.doubt(table.given[name] == 0, f"{name} is 0, which is a limit.", mend)


def _source_that_may_be_in_days(table: SkuTable, name: str) -> Source | None:
    """A duration's source, if its header names no unit and it is not read in days already."""
    source = table.sources.get(name)
    if not source or source.span.unit or table.time_unit == "day":
        return None
    return source


def _are_usual_day_counts(lead_times: Floats) -> bool:
    """Whether the lead times are all figures such as 7, 14 and 30, and not by chance."""
    if not np.isin(lead_times, _USUAL_LEAD_DAYS).all():
        return False
    return len(set(lead_times)) >= _FEWEST_DIFFERENT_LEAD_TIMES


def _bare_and_longer_than(table: SkuTable, source: Source, weeks: int) -> Flags:
    """The rows with a longer duration than this. A cell that names its unit leaves no doubt."""
    too_long = table.given[source.name] * length_in(table.time_unit, "week") > weeks
    if not too_long.any():
        return too_long
    texts = table.pick(source.places[0]).labels()
    names_unit = np.zeros(len(table), dtype=bool)
    names_unit[too_long] = [_ends_in_letter(text) for text in texts[too_long]]
    return too_long & ~names_unit


def _ends_in_letter(text: str) -> bool:
    """Whether a cell ends as "30 weeks" does, and not as "30"."""
    return text != "" and text[-1].isalpha()


def _ask_if_in_days(table: SkuTable, name: str, rows: Flags, mend: Words) -> None:
    """Say how a duration was read on these rows, and how to have it read in days."""
    findings = [
        f"{name} is read as {typed(value)} {table.time_unit}s: check it."
        for value in table.given[name][rows]
    ]
    table.doubt(rows, as_texts(findings), mend)
