"""What a forecast saw, in a planner's words."""

import numpy as np

from xlsolver.basics.arrays import (
    Floats,
    Texts,
    add_note,
    add_note_for_each,
    no_texts,
)
from xlsolver.basics.words import counted, rounded
from xlsolver.demand.blend import Blend
from xlsolver.demand.traits import traits_of

# A rule of thumb: a difference of less than this share is not worth a figure.
_ABOUT_THE_SAME = 0.02


def findings(history: Floats, ahead: Blend, time_unit: str, uplift: Floats) -> Texts:
    """A note for each SKU, with a sentence for each of its traits.

    Args:
        history: units sold, with a row for each SKU and a column for each period. NaN is unknown.
        ahead: the forecast from that history.
        time_unit: the length of a period.
        uplift: as learnt from promotions, or NaN.
    """
    traits = traits_of(history, ahead, time_unit)
    facts = traits.facts
    notes = no_texts(len(history))

    def new(sku: int) -> str:
        return f"New: on sale for {counted(facts.age[sku], time_unit)}."

    def dying(sku: int) -> str:
        return f"Dying? No sale in the last {counted(facts.quiet_periods[sku], time_unit)}."

    def lumpy(sku: int) -> str:
        return f"Lumpy: sold in {facts.sale_count[sku]:,} of {counted(facts.age[sku], time_unit)}."

    def slow(sku: int) -> str:
        return f"Slow: sold in {facts.sale_count[sku]:,} of {counted(facts.age[sku], time_unit)}."

    def changing(sku: int) -> str:
        change = traits.change[sku]
        direction = "Growing" if change > 0 else "Falling"
        recent_time = counted(facts.recent_periods[sku], time_unit)
        return f"{direction}: {_above_or_below(change)} its average of the last {recent_time}."

    def seasonal(sku: int) -> str:
        lift = ahead.season_factor[sku] - 1
        return f"Seasonal: the time ahead is {_above_or_below(lift)} usual."

    def promoted(sku: int) -> str:
        return f"On promotion it sells about {round(uplift[sku], 1):g} times the usual."

    def freak(sku: int) -> str:
        sold = rounded(facts.largest_sale[sku])
        cap = rounded(ahead.freak_cap[sku])
        return f"One freak {time_unit} of {sold} counts as {cap}."

    def gaps(sku: int) -> str:
        unknown_time = counted(facts.unknown_periods[sku], time_unit)
        return f"Left out, as out of stock or unknown: {unknown_time}."

    add_note(notes, traits.is_unknown, "Nothing is known of its sales.")
    add_note(notes, traits.never_sold, "No sales.")
    add_note_for_each(notes, traits.is_new, new)
    add_note_for_each(notes, traits.is_dying, dying)
    add_note_for_each(notes, traits.is_lumpy, lumpy)
    add_note_for_each(notes, traits.is_slow, slow)
    add_note_for_each(notes, traits.is_changing, changing)
    add_note_for_each(notes, traits.is_seasonal, seasonal)
    add_note(notes, traits.is_steady, "Steady.")
    add_note_for_each(notes, ~np.isnan(uplift), promoted)
    add_note_for_each(notes, traits.has_freak, freak)
    add_note_for_each(notes, traits.has_gaps, gaps)
    add_note(notes, traits.has_short_history, "So short a history is a rough guide.")
    return notes


def _above_or_below(change: float) -> str:
    """A change of 0.3 reads "30% above"."""
    if abs(change) < _ABOUT_THE_SAME:
        return "about as"
    side = "above" if change > 0 else "below"
    return f"{abs(change):.0%} {side}"
