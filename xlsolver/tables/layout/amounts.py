"""Numbers that carry their own unit, such as "2 weeks" or "12 pcs"."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.basics.units import Span
from xlsolver.basics.vocabulary import UNIT_OF, WORDS, words_of
from xlsolver.cells.grid import Column
from xlsolver.cells.numbers import numbers_either_way
from xlsolver.tables.layout.header_units import UNCLEAR_UNIT, span_in

# What planners type in place of a number: for none, and for a period without stock.
DASHES = frozenset(("-", "–", "—", "--"))
OUT_OF_STOCK = frozenset(("oos", "out of stock", "stockout", "stock-out"))
UNKNOWN = "?"
"""In place of a period's sales, where no export has covered it."""

_NUMBER_WITH_UNIT = re.compile(
    r"\s*(?P<number>-?[0-9](?:[0-9.,' ]*[0-9])?)"
    r"\s*(?P<unit>[^\W\d][^\d]*|/[^\d]*)"
)
_ABBREVIATIONS = {"d": "day", "w": "week"}
_RATE_WORDS = {"per", "a"}
_UNIT_WORDS = {
    *UNIT_OF,
    *WORDS["pieces"],
    *WORDS["packs"],
    *WORDS["working"],
    *_RATE_WORDS,
    "calendar",
}


class Unit(NamedTuple):
    """What is typed after the number in a cell."""

    span: Span
    # "40 per week", against "2 weeks".
    is_rate: bool
    in_packs: bool


@lru_cache(maxsize=1024)
def _read_unit(text: str) -> Unit | None:
    """The unit that a text names, or None if it holds anything else."""
    words = [_ABBREVIATIONS.get(word, word) for word in words_of(text)]
    span = span_in(" ".join(words))
    if span.unit == UNCLEAR_UNIT or not _UNIT_WORDS.issuperset(words):
        return None
    return Unit(
        span=span,
        is_rate=not _RATE_WORDS.isdisjoint(words),
        in_packs=not WORDS["packs"].isdisjoint(words),
    )


def without_units(column: Column) -> tuple[Column, dict[int, Unit]]:
    """The column with bare numbers, and the unit of each cell that had one."""
    units: dict[int, Unit] = {}
    if column.texts is None:
        return column, units
    texts = column.texts.copy()
    for index in np.flatnonzero(texts != "").tolist():
        match = _NUMBER_WITH_UNIT.fullmatch(texts[index])
        if not match:
            continue
        unit = _read_unit(match["unit"])
        if unit:
            texts[index] = match["number"]
            units[index] = unit
    return replace(column, texts=texts), units


def rough_numbers(column: Column) -> Floats:
    """Each cell's number, whatever its unit and decimal mark; NaN where it has none."""
    bare_column, _ = without_units(column)
    return numbers_either_way(bare_column)
