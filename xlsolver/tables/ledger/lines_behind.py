"""The imported lines behind a sheet's totals, which show when in a period things sell."""

from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import Ints
from xlsolver.business.keys import NO_ROW
from xlsolver.tables.ledger.blocks import Ledger, pairs_of
from xlsolver.tables.ledger.joining import timeline_of
from xlsolver.tables.sales.history import History


def lines_behind(history: History) -> History | None:
    """The history itself if it is by the day. Else the imported days, on the history's keys."""
    ledger = history.ledger
    if ledger is None or not ledger.days:
        return history if history.step.unit in ("", "day") else None
    timeline = timeline_of(ledger)
    # Some days of a period that came as a total would pass for all that sold in it.
    partial = {
        day
        for first_day, block in ledger.periods.items()
        if not block.is_from_days or block.lacks_file
        for day in timeline.days_of(first_day)
    }
    lines = ledger.lines(ledger.days.keys() - partial)
    if lines is None:
        return None
    series = series_in(history, ledger)[lines.series]
    delivery = history.delivery or ledger.delivery
    lines = replace(lines, keys=history.keys, series=series, delivery=delivery)
    return lines.only(series != NO_ROW) if (series != NO_ROW).any() else None


def series_in(history: History, ledger: Ledger) -> Ints:
    """For each of the ledger's series, the history's, or NO_ROW."""
    series_of = {pair: series for series, pair in enumerate(pairs_of(history.keys))}
    return np.array([series_of.get(pair, NO_ROW) for pair in ledger.keys], dtype=np.int64)
