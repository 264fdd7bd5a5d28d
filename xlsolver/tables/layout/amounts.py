"""Numbers that carry their own unit, such as "2 weeks" or "12 pcs"."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xlsolver.basics.units import Span
from xlsolver.basics.vocabulary import UNIT_OF, WORDS, words_of
from xlsolver.cells.grid import Column
from xlsolver.tables.layout.headers import span_in

DASHES = frozenset(("-", "–", "—", "--"))
OUT_OF_STOCK = frozenset(("oos", "out of stock", "stockout", "stock-out"))
_WITH_UNIT = re.compile(r"\s*(-?[0-9](?:[0-9.,' ]*[0-9])?)\s*([^\W\d][^\d]*|/[^\d]*)")
_SHORT = {"d": "day", "w": "week"}
_KNOWN = {*UNIT_OF, *WORDS["pieces"], *WORDS["packs"], *WORDS["working"], "per", "a", "calendar"}


class Unit(NamedTuple):
    span: Span
    # "40 per week", against "2 weeks".
    is_rate: bool
    in_packs: bool


@lru_cache(maxsize=1024)
def _unit(text: str) -> Unit | None:
    words = [_SHORT.get(word, word) for word in words_of(text)]
    span = span_in(" ".join(words))
    if span.unit == "other" or not set(words) <= _KNOWN:
        return None
    return Unit(span, bool({"per", "a"} & set(words)), bool(WORDS["packs"] & set(words)))


def without_units(column: Column) -> tuple[Column, dict[int, Unit]]:
    """The column with bare numbers, and the unit of each cell that had one."""
    units: dict[int, Unit] = {}
    if column.texts is None:
        return column, units
    texts = column.texts.copy()
    for index in np.flatnonzero(texts != "").tolist():
        match = _WITH_UNIT.fullmatch(texts[index])
        if match and (unit := _unit(match[2])):
            texts[index], units[index] = match[1], unit
    return replace(column, texts=texts), units
