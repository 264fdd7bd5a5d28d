"""Splits dates and times written as text into their numbers.

With every digit turned into 0, a million texts have only a few shapes. Each shape is parsed once,
and tells where the digits of all its texts are.
"""

import re

import numpy as np

from xlsolver.basics.arrays import Ints, factorise
from xlsolver.basics.vocabulary import month_number, unaccented

ABSENT = -1
FIELDS = (
    "known year month day first second short_year separator hour minute seconds half zone".split()
)
"""`first` and `second` are a day and a month in an order that the column must settle."""

_ZEROED = bytes.maketrans(b"123456789", b"000000000")
_YEAR = r"(?:(?P<year>0000)|(?P<short_year>00))"
_DATES = (
    r"(?P<year>0000) ?[-/. ] ?(?:(?P<month>00?)|(?P<name>[a-z]+)) ?[-/. ] ?(?P<day>00?)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    rf"(?P<first>00?)(?P<separator>[-/. ]) ?(?P<second>00?)(?P=separator) ?{_YEAR}",
    rf"(?P<day>00?)(?:st|nd|rd|th)?[-/. ]*(?P<name>[a-z]+)[-/., ]*{_YEAR}",
    rf"(?P<name>[a-z]+)[-/. ]*(?P<day>00?)(?:st|nd|rd|th)?[-/., ]+{_YEAR}",
)
_TIME = (
    r"(?P<hour>00?)(?:[:.h](?P<minute>00)(?:[:.](?P<seconds>00)(?:[.,]0+)?)?|(?= *[ap]))"
    r" *(?:(?P<half>[ap])\.?m\.?)? *"
    r"\(?(?P<zone>(?:z|[ecmp]t|[a-z]{3,5}|[a-z]+/[a-z_/]+)? ?(?:[-+]00?(?::?00)?)?)\)?"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+)?"
_PATTERNS = [
    re.compile(rf"\s*'?{pattern}\s*", re.IGNORECASE)
    for pattern in (
        *(rf"{_WEEKDAY}{date}(?:(?:t|[ ,_]+(?:at |- )?){_TIME})?" for date in _DATES),
        _TIME,
    )
]


def split_texts(texts: list[str]) -> dict[str, Ints]:
    """Each field of each text, or ABSENT. `known` is 1 where the text has a known shape."""
    fields = {name: np.full(len(texts), ABSENT) for name in FIELDS}
    joined = "\0".join(texts)
    if joined.count("\0") >= len(texts) > 0:
        joined = "\0".join(text.replace("\0", "") for text in texts)
    joined = unaccented(joined).replace("\xa0", " ").replace("\u202f", " ")
    data = joined.encode("ascii", "replace") + b"\0"
    digits = np.frombuffer(data, dtype=np.uint8)
    starts = np.append(0, (digits == 0).nonzero()[0][:-1] + 1)
    for shape, rows in _by_shape(data.translate(_ZEROED), len(texts)):
        parts = _parts(shape.decode())
        at = starts[rows]
        for name, part in parts.items():
            if isinstance(part, int):
                fields[name][rows] = part
                continue
            number = np.zeros(len(rows), dtype=np.int16)
            for offset in part:
                number = number * 10 + (digits[offset:][at] - ord("0"))
            fields[name][rows] = number
    return fields


def _by_shape(zeroed: bytes, count: int) -> list[tuple[bytes, Ints]]:
    first = zeroed[: zeroed.index(0) + 1]
    if len(first) * count == len(zeroed) and first * count == zeroed:
        return [(first[:-1], np.arange(count))]
    shapes, codes = factorise(zeroed.split(b"\0")[:count])
    groups = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return list(zip(shapes, groups, strict=False))


def _parts(shape: str) -> dict[str, int | range]:
    """For each field, its value or the places of its digits."""
    match = next(filter(None, (p.fullmatch(shape) for p in _PATTERNS if len(shape) < 80)), None)
    if match is None:
        return {}
    parts: dict[str, int | range] = {"known": 1}
    for name, text in match.groupdict().items():
        if not text:
            continue
        if name == "name":
            parts["month"] = month_number(text)
        elif name == "half":
            parts[name] = 12 * (text.lower() == "p")
        elif name in ("separator", "zone"):
            parts[name] = ord(text[0])
        else:
            parts[name] = range(*match.span(name))
    return parts
