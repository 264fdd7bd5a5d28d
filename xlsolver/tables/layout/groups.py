"""Values that hold for a group of rows: merged cells, and those only on a group's first line."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np

from xlsolver.basics.arrays import Flags, Texts
from xlsolver.tables.layout.table import Table

# Fewer blanks than this, in number or as a share of the rows, are omissions and not a layout.
_MIN_BLANKS = 2
_MIN_BLANK_SHARE = 0.2


def spread_merged(table: Table, places: Iterable[int]) -> None:
    """In these columns, make a cell that is merged down over several rows hold for each."""
    wanted = set(places)
    for area in table.grid.merged:
        if area.left in wanted and table.heading.last_row < area.top < area.bottom:
            source_rows = table.carried.setdefault(area.left, table.rows.copy())
            start = np.searchsorted(table.rows, area.top)
            stop = np.searchsorted(table.rows, area.bottom + 1)
            source_rows[start:stop] = area.top


def carry_down(table: Table, place: int, takers: Flags) -> None:
    """Make each of the `takers` read this column from the nearest other row above it."""
    if not takers.any():
        return
    giver_indices = np.where(takers, 0, np.arange(len(table)))
    nearest_giver = np.maximum.accumulate(giver_indices)
    table.carried[place] = table.source_rows(place)[nearest_giver]
    table.notices.reading(
        f"Column {table.title(place)} is filled in only on the first line of a group, and is"
        " taken to hold for the lines below."
    )


def heads_groups(labels: Texts) -> bool:
    """Whether each label stands in one place, above the blank lines of its group."""
    if not len(labels) or labels[0] == "":
        return False
    is_blank = labels == ""
    if is_blank.sum() < max(_MIN_BLANKS, _MIN_BLANK_SHARE * len(labels)):
        return False
    group_labels = [label for label, _ in groupby(labels[~is_blank].tolist())]
    return len(set(group_labels)) == len(group_labels)
