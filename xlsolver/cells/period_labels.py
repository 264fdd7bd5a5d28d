"""Texts that name a period, such as Jan-26, 2026-W03, Q1 or a date, and series of them."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Floats, Ints, as_texts, blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import Span
from xlsolver.basics.vocabulary import month_number, unaccented
from xlsolver.cells.dates import read_moments
from xlsolver.cells.grid import Column

# For periods that name no year. It starts on a Monday.
_NOMINAL_YEAR = 2001
_PERIODS_IN_YEAR = {"week": 52, "month": 12}
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_ANY_YEAR = r"(?:fy ?)?(?P<year>(?:19|20)?\d\d)"
_MARKS = {
    "week": "w|wk|week|kw|cw|woche|sem|semaine|semana",
    "quarter": "q|qtr|quarter|t",
    "month": "m|month|monat|mois|mes",
    "day": "d|day",
}
_FORMS = [
    (unit, re.compile(rf"(?<![a-z\d]){form}(?![a-z\d])"))
    for unit, form in (
        ("date", r"\d{4}[-/.]\d\d?[-/.]\d\d?(?: 00:00(?::00)?)?|(?:19|20)\d{6}"),
        ("date", r"\d\d?[-/.]\d\d?[-/.](?:\d\d){1,2}"),
        ("date", r"(?:\d\d?\W+(?P<name>[a-z]{3,9}))\W+(?:\d\d){1,2}"),
        ("date", r"(?P<name>[a-z]{3,9})\W+\d\d?\W+\d{4}"),
        *(
            (unit, form)
            for unit, mark in _MARKS.items()
            for form in (
                rf"{_ANY_YEAR}\W*(?:{mark})\W*(?P<number>\d\d?)",
                rf"(?:{mark})\W*(?P<number>\d{{1,3}})(?:\W+{_ANY_YEAR})?",
            )
        ),
        ("month", rf"{_YEAR}[-/.]?(?P<number>0[1-9]|1[0-2])"),
        ("month", rf"{_YEAR}[-/.](?P<number>[1-9])"),
        ("month", rf"(?P<number>0?[1-9]|1[0-2])[-/.]{_YEAR}"),
        ("month", rf"{_ANY_YEAR}\W*(?P<name>[a-z]{{3,11}})"),
        ("month", rf"(?P<name>[a-z]{{3,11}})(?:\W*{_ANY_YEAR})?"),
        ("year", rf"(?:fy ?)?{_YEAR}"),
    )
]


class Label(NamedTuple):
    # day, week, month, quarter, year or date.
    unit: str
    year: int | None
    number: int
    text: str
    # The other words, as in "Sales Jan".
    stem: str


@dataclass(frozen=True)
class Run:
    """Columns that are successive periods, oldest first."""

    places: tuple[int, ...]
    # The day that each names or starts on, since 1970.
    days: Ints
    step: Span
    stem: str
    # False where the headers name no year.
    dated: bool


@lru_cache(maxsize=4096)
def label_of(header: str) -> Label | None:
    text = unaccented(header).casefold().replace("_", " ")
    for unit, form in _FORMS if len(text) < 80 else ():
        for match in form.finditer(text):
            parts = match.groupdict()
            number = month_number(parts["name"]) if "name" in parts else int(parts.get("number", 1))
            if (number or "number" in parts) and (unit != "quarter" or 1 <= number <= 4):
                year = int(parts["year"]) if parts.get("year") else None
                stem = " ".join(re.findall(r"\w+|[^\w\s()/.,:-]", text.replace(match[0], " ")))
                return Label(unit, year, number, match[0], stem)
    return None


def _first_day(unit: str, year: int, number: int) -> int:
    year += 0 if year > 99 else 1900 if year > 69 else 2000
    if unit in ("week", "day"):
        monday = (date.fromisocalendar(year, 1, 1) - date(1970, 1, 1)).days
        return monday + (number - 1) * (7 if unit == "week" else 1)
    month = (year - 1970) * 12 + (number - 1) * (3 if unit == "quarter" else 1)
    return int(np.datetime64(month, "M").astype("datetime64[D]").astype(np.int64))


def first_days(texts: Sequence[str]) -> tuple[Floats, Span]:
    """For a column of periods with their years: the day on which each starts, and their length."""
    labels = [label_of(text) for text in texts]
    units = [label.unit for label in labels if label and label.year and not label.stem]
    unit = max(set(units) - {"date"}, key=units.count, default="")
    days = [
        _first_day(unit, label.year, label.number)
        if label and label.year and label.unit == unit and not label.stem
        else np.nan
        for label in labels
    ]
    return np.array(days), Span(unit)


def nominal_first_days(texts: Sequence[str]) -> tuple[Floats, Span]:
    """As `first_days`, for weeks or months that name no year. The days tell only their order.

    The texts are distinct, and in the order in which the file has them.
    """
    labels = [label_of(text) for text in texts]
    bare = {
        index: label
        for index, label in enumerate(labels)
        if label and label.unit in _PERIODS_IN_YEAR and not label.year and not label.stem
    }
    days = blanks(len(texts))
    units = {label.unit for label in bare.values()}
    if len(units) != 1:
        return days, Span()
    unit = units.pop()
    numbers = _counted_on([label.number for label in bare.values()], unit)
    days[list(bare)] = [_first_day(unit, _NOMINAL_YEAR, number) for number in numbers]
    return days, Span(unit)


def _counted_on(numbers: list[int], unit: str) -> list[int]:
    """Numbers of periods that go on counting past New Year: 51, 52, 1 become 51, 52, 53."""
    in_year = _PERIODS_IN_YEAR[unit]
    if unit == "week" and max(numbers) == in_year + 1:
        in_year += 1
    if max(numbers) > in_year or min(numbers) < 1:
        return numbers
    ascending = sorted(set(numbers))
    gaps_before = np.diff(ascending, prepend=ascending[-1] - in_year)
    if gaps_before.max() > 1:
        # The history starts after the longest stretch of the year that it lacks.
        oldest = ascending[int(gaps_before.argmax())]
    else:
        is_newest_first = np.median(np.diff(numbers)) < 0
        oldest = numbers[-1] if is_newest_first else numbers[0]
    return [number + in_year if number < oldest else number for number in numbers]


def step_of(days: Ints) -> Span:
    """How far apart these distinct, ascending days are, if that is weeks or months."""
    gaps, dates = np.diff(days), days.astype("datetime64[D]")
    if not len(gaps) or gaps.min() < 7:
        return Span()
    months = dates.astype("datetime64[M]")
    apart = np.diff(months).astype(np.int64)
    same_day = any(not np.ptp((dates - edge).astype(np.int64)) for edge in (months, months + 1))
    # Such as each month's last working day.
    near = len(gaps) > 2 and np.ptp(gaps) and (np.abs(gaps - 30.4 * apart) < 6).all()
    if apart.min() > 0 and (same_day or near):
        count = int(np.gcd.reduce(apart))
        return {3: Span("quarter"), 12: Span("year")}.get(count, Span("month", count))
    if (gaps % 7).any():
        return Span()
    return Span("week", int(np.gcd.reduce(gaps)) // 7)


def runs_in(headers: Mapping[int, str], banners: Mapping[int, str]) -> list[Run]:
    """`banners` holds the text above each header, which may give its year or its subject."""
    groups: dict[tuple[str, str], dict[int, Label]] = defaultdict(dict)
    for place, header in headers.items():
        if label := label_of(header):
            stem = banners.get(place, "").casefold()
            if above := label_of(stem):
                label, stem = label._replace(year=label.year or above.year), above.stem
            groups[label.unit, f"{stem} {label.stem}".strip()][place] = label
    found = (_run(labels, stem) for (_, stem), labels in groups.items() if len(labels) > 1)
    return [run for run in found if run]


def _run(labels: Mapping[int, Label], stem: str) -> Run | None:
    """Of the ways to read the labels, the one with the longest regular step."""
    runs = []
    for days, step, dated in _readings(list(labels.values())):
        order, gaps = np.argsort(days), np.diff(np.sort(days))
        if np.isnan(days).any() or not gaps.all():
            continue
        ascending = days[order].astype(np.int64)
        step = step if step.unit else step_of(ascending) if gaps.min() > 1 else Span("day")
        if step.unit and np.median(gaps) < 1.2 * step.length_in("day"):
            places = tuple(np.array(list(labels))[order].tolist())
            runs.append(Run(places, ascending, step, stem, dated))
    return max(runs, key=lambda run: run.step.length_in("day"), default=None)


def _readings(labels: list[Label]) -> list[tuple[Floats, Span, bool]]:
    unit, texts = labels[0].unit, [label.text for label in labels]
    if unit == "date":
        return [(_days(texts, order), Span(), True) for order in ("dmy", "mdy")]
    if all(label.year for label in labels):
        days = np.array([_first_day(unit, one.year or 0, one.number) for one in labels], float)
        # Jan-05, Jan-12 and Jan-19 are weeks, not years.
        in_one_year = _days([f"{text} {_NOMINAL_YEAR}" for text in texts], "mdy")
        return [(days, Span(unit), True), (in_one_year, Span(), False)]
    numbers = [label.number for label in labels]
    steps = [b - a for a, b in pairwise(numbers)]
    sign = 1 if (steps.count(1) - steps.count(-1) or np.median(steps)) > 0 else -1
    # Where the numbers start again, so does the year.
    years = _NOMINAL_YEAR + sign * np.cumsum([0, *(sign * step < 0 for step in steps)])
    days = np.array([_first_day(unit, *pair) for pair in zip(years.tolist(), numbers, strict=True)])
    return [(days.astype(np.float64), Span(unit), False)]


def _days(texts: list[str], order: str) -> Floats:
    column = Column(np.arange(len(texts)), blanks(len(texts)), as_texts(texts))
    try:
        return read_moments(column, order, False, str).day
    except UserError:
        return blanks(len(texts))
