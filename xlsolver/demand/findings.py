"""What a forecast saw, in a planner's words."""

from collections.abc import Callable
from typing import Any

import numpy as np

from xlsolver.basics.arrays import Floats, Texts, add_note, as_texts, no_texts
from xlsolver.basics.units import PER_YEAR
from xlsolver.basics.words import counted, rounded
from xlsolver.demand.blend import Blend


def findings(history: Floats, found: Blend, unit: str) -> Texts:
    notes, count = no_texts(len(history)), history.shape[1]

    def note(rows: Any, sentence: Callable[[int], str]) -> None:
        add_note(notes, rows, as_texts([sentence(row) for row in np.flatnonzero(rows).tolist()]))

    known, sold = ~np.isnan(history), history > 0
    ever, sales, periods = sold.any(axis=1), sold.sum(axis=1), np.maximum(found.known_periods, 1)
    since = (
        np.arange(count)
        >= np.where(found.periods_before_launch > 0, sold.argmax(1), known.argmax(1))[:, None]
    )
    age = since.sum(axis=1)
    quiet = (known & (np.arange(count)[::-1] < sold[:, ::-1].argmax(axis=1)[:, None])).sum(axis=1)
    often = np.minimum(sales / np.maximum((known & since).sum(axis=1) - quiet, 1), 0.6)
    lately = known & since & (np.arange(count) >= count - PER_YEAR[unit])
    capped = np.minimum(np.where(lately, history, 0), found.freak_cap[:, None])
    with np.errstate(all="ignore"):
        change = found.demand / found.season_factor / (capped.sum(axis=1) / lately.sum(axis=1)) - 1
        noise = 2 * found.demand_sd / found.demand / np.sqrt(lately.sum(axis=1))
    largest = np.where(known, history, 0).max(axis=1)

    new = ever & (age < count) & (age < PER_YEAR[unit])
    dying = ever & ((1 - often) ** quiet < 0.01) & (found.season_factor > 0.5)
    lumpy = ever & ~dying & ((sales < 0.5 * periods) | (found.demand_sd > found.demand))
    moving = ever & ~dying & ~lumpy & (np.abs(change) > np.maximum(0.15, noise))
    seasonal = ever & (found.season_swing > 0.3)
    note(
        ~ever,
        lambda row: "No sales." if found.known_periods[row] else "Nothing is known of its sales.",
    )
    note(new, lambda row: f"New: on sale for {counted(age[row], unit)}.")
    note(dying, lambda row: f"Dying? No sale in the last {counted(quiet[row], unit)}.")
    kind = np.where(found.demand_sd**2 > 2 * found.demand, "Lumpy", "Slow")
    note(lumpy, lambda row: f"{kind[row]}: sold in {sales[row]:,} of {counted(age[row], unit)}.")
    note(
        moving,
        lambda row: (
            f"{'Growing' if change[row] > 0 else 'Falling'}: {_off(change[row])} its average of"
            f" the last {counted(lately[row].sum(), unit)}."
        ),
    )
    note(
        seasonal,
        lambda row: f"Seasonal: the time ahead is {_off(found.season_factor[row] - 1)} usual.",
    )
    note(notes == "", lambda row: "Steady.")
    note(
        largest > found.freak_cap,
        lambda row: (
            f"One freak {unit} of {rounded(largest[row])}"
            f" counts as {rounded(found.freak_cap[row])}."
        ),
    )
    gaps = (~known & since).sum(axis=1) * (found.known_periods > 0)
    note(gaps > 0, lambda row: f"Left out, as out of stock or unknown: {counted(gaps[row], unit)}.")
    note(ever & (found.known_periods < 8), lambda row: "So short a history is a rough guide.")
    return notes


def _off(change: float) -> str:
    if abs(change) < 0.02:
        return "about as"
    return f"{abs(change):.0%} {'above' if change > 0 else 'below'}"
