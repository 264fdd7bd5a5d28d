"""What a workbook remembers of the order on Order today: its stock, and its lines as saved."""

from typing import NamedTuple

import numpy as np

from workbook.loading.memory import Memory, Records
from xlsolver.basics.arrays import Floats

_ADVICE, _SAVED = "advice", "saved lines"
OUTDATED_ADVICE: Records = {_ADVICE: {}}
"""For a job that changes what the advice came from."""


class LineKey(NamedTuple):
    reference: str
    sku: str
    location: str


class SavedLine(NamedTuple):
    quantity: float
    unit_cost: float
    # As 2027-01-04.
    due: str


SavedLines = dict[LineKey, SavedLine]


def advice_record(counts: Floats) -> Records:
    """For new advice, of which nothing is saved yet."""
    return {_ADVICE: {"counts": np.sort(counts[~np.isnan(counts)])}, _SAVED: None}


def has_news(memory: Memory, counts: Floats) -> bool:
    """Whether anything was imported, counted or cancelled since the advice."""
    record = memory.get(_ADVICE)
    if record is None:
        return False
    return not np.array_equal(record.get("counts", [np.nan]), np.sort(counts[~np.isnan(counts)]))


def saved_record(lines: SavedLines) -> Records:
    return {_SAVED: {"lines": list(lines.items())}}


def saved_lines(memory: Memory) -> SavedLines | None:
    record = memory.get(_SAVED)
    return {LineKey(*key): SavedLine(*line) for key, line in record["lines"]} if record else None
