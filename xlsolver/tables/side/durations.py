"""Lead times as suppliers quote them: "10-14 days", "approx. 3 weeks" or "1M"."""

import re
from typing import NamedTuple

from xlsolver.basics.units import Span
from xlsolver.basics.vocabulary import UNIT_OF, WORDS, words_of
from xlsolver.tables.layout.header_units import UNCLEAR_UNIT, span_in

_NUMBER = r"\d+(?:[.,]\d{1,2})?"
_DURATION = re.compile(
    r"(?:~|<|about|approx\.?|ca\.?|up to|within)?\s*"
    rf"(?:(?P<shorter>{_NUMBER})\s*(?:-|–|—|to|bis|à|a)\s*)?"
    rf"(?P<longer>{_NUMBER})\s*(?P<unit>[^\W\d][^\d>]*)?>?",
    re.IGNORECASE,
)
_ABBREVIATIONS = {"d": "day", "w": "week", "m": "month", "wd": "working days"}
_UNIT_WORDS = {*UNIT_OF, *WORDS["working"], "calendar"}


class Duration(NamedTuple):
    length: float
    # Without a unit where the text names none.
    span: Span


def duration_in(text: str) -> Duration | None:
    """Of a range, the longer end: goods that come early do less harm than those that come late."""
    match = _DURATION.fullmatch(text.strip())
    if not match:
        return None
    unit = " ".join(_ABBREVIATIONS.get(word, word) for word in words_of(match["unit"] or ""))
    span = span_in(unit)
    if span.unit == UNCLEAR_UNIT or not _UNIT_WORDS.issuperset(unit.split()):
        return None
    ends = [float(end.replace(",", ".")) for end in (match["shorter"], match["longer"]) if end]
    return Duration(max(ends), span)
