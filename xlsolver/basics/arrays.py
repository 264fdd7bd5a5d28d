"""Array types and helpers that every layer shares."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Texts = NDArray[np.object_]
Dates = NDArray[np.datetime64]
Columns = dict[str, Floats]
"""Inputs by name, all of one length. NaN is a blank cell."""

NO_DATE = np.datetime64("NaT", "D")

Key = TypeVar("Key", bound=Hashable)


def blanks(size: int) -> Floats:
    return np.full(size, np.nan)


def all_blank(values: Floats) -> bool:
    return bool(np.isnan(values).all())


def no_texts(size: int, text: str = "") -> Texts:
    texts = np.empty(size, dtype=object)
    texts.fill(text)
    return texts


def as_texts(items: Sequence[object]) -> Texts:
    return np.fromiter(items, dtype=object, count=len(items))


def spread(values: NDArray[Any], places: Ints, size: int) -> NDArray[Any]:
    """A column with these numbers or texts at `places`, and blanks elsewhere."""
    column = no_texts(size) if values.dtype == object else blanks(size)
    column[places] = values
    return column


def fill_blanks(values: Floats, fallback: Floats | float) -> Floats:
    blank = np.isnan(values)
    return np.where(blank, fallback, values) if np.count_nonzero(blank) else values


def factorise(items: Sequence[Key]) -> tuple[list[Key], Ints]:
    """The distinct items in order of appearance, and each item's place among them."""
    places = {item: place for place, item in enumerate(dict.fromkeys(items))}
    return list(places), np.fromiter(map(places.__getitem__, items), np.int64, len(items))


def add_note(notes: Texts, rows: Flags | Ints, sentence: Texts | str) -> None:
    """Append a sentence to the chosen rows' notes."""
    earlier = notes[rows]
    if any(earlier.tolist()):
        earlier[earlier != ""] += " "
        sentence = earlier + sentence
    notes[rows] = sentence


def add_note_for_each(notes: Texts, rows: Flags, sentence_for: Callable[[int], str]) -> None:
    """`add_note`, with a sentence that is worded for each of these rows."""
    add_note(notes, rows, as_texts([sentence_for(row) for row in np.flatnonzero(rows).tolist()]))
