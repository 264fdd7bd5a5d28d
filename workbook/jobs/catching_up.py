"""What every job of the week does first: it dates what the planner has typed since the last."""

from datetime import date

import numpy as np

from workbook.jobs.counting import date_typed_counts
from workbook.jobs.outcome import JobOutcome
from workbook.jobs.ticks import take_ticks
from workbook.loading.purposes import TO_IMPORT
from workbook.loading.skus import read_skus
from workbook.loading.sources import Sources
from xlsolver.basics.notices import Notices


def catch_up(outcome: JobOutcome, sources: Sources, today: date) -> Sources:
    """Returns the sources as they will then be."""
    if not sources.memory.is_kept:
        return sources
    skus = read_skus(sources, TO_IMPORT, None, Notices())
    day = np.datetime64(today, "D")
    sources = date_typed_counts(outcome, sources, skus, day)
    return take_ticks(outcome, sources, skus, day)
