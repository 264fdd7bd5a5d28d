"""Takes up what the planner has ticked on Open orders, so that it keeps its day."""

import numpy as np

from workbook.jobs.counted_goods import at_lines
from workbook.jobs.finishing import LineChanges, enter_changes
from workbook.jobs.outcome import JobOutcome
from workbook.loading.counts import Counts
from workbook.loading.open_orders import in_own_units, read_open_lines
from workbook.loading.receipts import days_of_arrival, is_ticked_by_hand
from workbook.loading.sources import Sources
from xlsolver.basics.arrays import Dates, Flags
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import counted, quoted_list
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.side.open_orders import OpenLines


def take_ticks(
    outcome: JobOutcome,
    sources: Sources,
    skus: SkuTable,
    today: np.datetime64,
    counted_on: Dates | None = None,
) -> Sources:
    """Returns the sources as they will then be. `counted_on` is that of a count that comes too."""
    lines = _open_lines(sources)
    if lines is None:
        return sources
    lines = in_own_units(lines, skus)
    stated, _ = lines.entries.amounts("quantity")
    day = days_of_arrival(lines, sources, today)
    # A line in doubt stays for Order today to speak of, and so does a return.
    is_sound = ~np.isnan(lines.quantity) & ~lines.in_packs & (stated >= 0) & ~(day > today)
    is_sound &= ~np.isnat(lines.arrived_on) | (lines.entries.texts("received_date") == "")
    has_come = is_sound & (lines.arrived > 0)
    is_void = is_sound & ~has_come & (lines.quantity == 0)

    if counted_on is None:
        counted_on = Counts.of(skus, sources, today).any_day
    count_day = at_lines(counted_on, skus, lines.entries.keys)
    _tell_of_guesses(outcome, lines, has_come & np.isnat(lines.arrived_on), day, count_day)
    changes = LineChanges(
        is_changed=has_come | is_void,
        received=lines.arrived,
        day=day,
        cancelled=np.where(is_void, stated, 0),
        to_come=lines.quantity,
    )
    return enter_changes(outcome, sources, lines, changes)


def _open_lines(sources: Sources) -> OpenLines | None:
    """None where there is nothing to take up, or nowhere to put it."""
    if not sources.memory.is_kept:
        return None
    try:
        lines = read_open_lines(sources, Notices())
    except UserError:
        # Order today says what is wrong. It need not hold up an import.
        return None
    return lines if lines and is_ticked_by_hand(lines, sources) else None


def _tell_of_guesses(
    outcome: JobOutcome, lines: OpenLines, is_undated: Flags, day: Dates, count_day: Dates
) -> None:
    """Goods that were due before a count, and are taken to be in it, are the usual week."""
    is_added = is_undated & (day >= count_day)
    is_early = is_undated & ~is_added & (lines.due_date >= count_day)
    for chosen, words in ((is_added, "added to"), (is_early, "taken to be in")):
        if chosen.any():
            names = quoted_list(lines.entries.keys.names()[chosen], 5)
            outcome.notices.check(
                f"What was ticked for {names} has no day, and is {words} the count of"
                f" {count_day[chosen].max()}. If that is wrong, correct Arrived on on the sheet"
                " Received."
            )
    if (is_usual := is_undated & ~is_added & ~is_early).any():
        ticked = counted(is_usual.sum(), "ticked line")
        outcome.asides.append(f"The count is taken to hold the goods of {ticked}.")
