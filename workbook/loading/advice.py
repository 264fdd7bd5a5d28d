"""What a workbook remembers of the order on Order today: its facts, and its lines as saved."""

import hashlib
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from workbook.loading.memory import Memory, Records
from workbook.loading.sources import Sources
from workbook.side_tables import EVENTS, OPEN_ORDERS, RECEIVED
from xlsolver.business.business import Business

_ADVICE, _SAVED = "advice", "saved lines"
_WATCHED = ("lead_time", "lead_time_days", "pack_size", "reserved")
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


def advice_record(sources: Sources, business: Business) -> Records:
    """For new advice, of which nothing is saved yet."""
    if not sources.memory.is_kept:
        return {}
    return {_ADVICE: {"facts": _facts(sources, business, ())}, _SAVED: None}


def has_news(sources: Sources, business: Business, own_references: Collection[str]) -> bool:
    """Whether anything was imported, counted, ordered, cancelled or put on Events since then."""
    record = sources.memory.get(_ADVICE)
    return record is not None and record.get("facts") != _facts(sources, business, own_references)


def _facts(sources: Sources, business: Business, own_references: Collection[str]) -> str:
    """A digest that sorting the rows does not change, and nor does receiving an order."""
    items = business.items
    figures = np.column_stack([business.stock.counted, *map(items.figure, _WATCHED)])
    rows = sorted(map(str, zip(items.keys.names(), figures.tolist(), strict=True)))
    if events := sources.entries(EVENTS):
        cells = [events.texts(name) for name in events.layout.names if name != "note"]
        rows += sorted(map(str, zip(*cells, strict=True)))
    ordered = 0.0
    for entries in filter(None, map(sources.entries, (OPEN_ORDERS, RECEIVED))):
        is_other = ~np.isin(entries.texts("reference"), list(own_references))
        ordered += np.nansum(entries.amounts("quantity")[0][is_other])
    return hashlib.sha256(f"{rows}{ordered:.3f}".encode()).hexdigest()


def saved_record(lines: SavedLines) -> Records:
    return {_SAVED: {"lines": list(lines.items())}}


def saved_lines(memory: Memory) -> SavedLines | None:
    record = memory.get(_SAVED)
    return {LineKey(*key): SavedLine(*line) for key, line in record["lines"]} if record else None
