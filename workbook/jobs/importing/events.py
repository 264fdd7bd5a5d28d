"""Takes events onto their sheet. One that is there already is updated, and none is taken away."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from workbook.jobs.importing.rows import laid_over
from workbook.jobs.outcome import JobOutcome
from workbook.loading.sources import Sources
from workbook.results import listings
from workbook.side_tables import EVENTS
from xlsolver.basics.arrays import Ints
from xlsolver.basics.words import counted
from xlsolver.business.keys import NO_ROW
from xlsolver.tables.side.events import EventLines, read_events


def take_events(outcome: JobOutcome, sources: Sources, files: Sequence[EventLines]) -> str:
    """Returns what was taken, in words."""
    with sources.reading(EVENTS):
        on_sheet = read_events(sources.sheet_entries(EVENTS))
    of_files = [listings.event_cells(lines) for lines in files]
    cells = {
        name: np.concatenate([one[name].astype(object) for one in of_files]) for name in of_files[0]
    }
    found = _same_lines(listings.event_cells(on_sheet), cells)
    outcome.write(EVENTS, laid_over(EVENTS, on_sheet.entries, cells, found))
    new_count = int((found == NO_ROW).sum())
    return f"{counted(len(found), 'event')} ({new_count:,} new)"


def _same_lines(on_sheet: listings.SideCells, incoming: listings.SideCells) -> Ints:
    """For each incoming line, the sheet's line of that SKU, event and first day, or NO_ROW."""
    unclaimed: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for line, key in enumerate(_keys(on_sheet)):
        unclaimed[key].append(line)
    found = [unclaimed[key].pop(0) if unclaimed[key] else NO_ROW for key in _keys(incoming)]
    return np.array(found, dtype=np.int64)


def _keys(cells: listings.SideCells) -> list[tuple[str, ...]]:
    columns = (map(str, cells[name].tolist()) for name in ("sku", "location", "event", "from"))
    return list(zip(*columns, strict=True))
