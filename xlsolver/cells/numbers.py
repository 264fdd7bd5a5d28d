"""Numbers as people type them. The decimal mark is decided for a column, never for a cell."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from math import isnan, nan
from typing import TypeVar

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, factorise
from xlsolver.basics.errors import UserError
from xlsolver.basics.vocabulary import CURRENCY_SIGNS
from xlsolver.basics.words import quoted, typed
from xlsolver.cells.grid import DATE, ERROR_TEXTS, PERCENT, UNCALCULATED, Column
from xlsolver.inputs.checks import Cause

Key = TypeVar("Key")

CURRENCY_CODES = (
    "eur usd gbp chf jpy cny rmb inr cad aud nzd sek nok dkk pln czk huf ron brl mxn zar sgd hkd"
    " kr zł kč euro euros dollars"
)
# Beside a number these are money too. In a header they could be other words.
_MORE_CURRENCIES = (
    "r rs rm rp aed sar qar kwd bhd omr jod egp mad tnd dzd ngn kes ksh tzs ugx ghs xof xaf fcfa"
    " cfa try tl ils nis rub uah kzt bgn rsd isk lei ft fr sfr krw twd thb idr myr php vnd pkr bdt"
    " lkr npr ars clp cop pen uyu s/ bs zl kc руб р грн лв din 円 元 원 đ"
)
_CODES = "|".join(sorted(f"{CURRENCY_CODES} {_MORE_CURRENCIES}".split(), key=len, reverse=True))
_CURRENCY = rf"(?:[a-z]{{0,3}}[{CURRENCY_SIGNS}]|{_CODES})(?:\.(?![0-9])|(?<=rs|rp|kr|fr)\.)?"
_MONEY = re.compile(rf"[-(]? ?{_CURRENCY} ?-?[0-9].*|.*[0-9] ?{_CURRENCY}\)?", re.IGNORECASE)
_DRESSED = re.compile(
    rf"(?P<open>\()? ?(?P<sign>[-+])? ?(?:{_CURRENCY})? ?(?P<late_sign>-)? ?"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?P<power>e[-+]?[0-9]{1,3})?"
    rf" ?(?P<end_sign>-)? ?(?:(?P<percent>%)|{_CURRENCY})? ?(?P<close>\))?",
    re.IGNORECASE,
)
# Other minus signs and apostrophes, and the full-width forms of an East Asian keyboard.
_SPELLINGS = str.maketrans(
    "−–’０１２３４５６７８９．，％－￥", "--'0123456789.,%-¥", "\u200b\ufeff\0"
)


def _digits_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    western = rf"[1-9][0-9]{{0,2}}([{thousands}' ])[0-9]{{3}}(?:\1[0-9]{{3}})*"
    indian = rf"[1-9][0-9]?(?:[{thousands}][0-9]{{2}})+[{thousands}][0-9]{{3}}"
    whole = rf"(?:{western}|{indian}|[0-9]+)" if thousands == "," else rf"(?:{western}|[0-9]+)"
    return re.compile(rf"{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+")


_CONVENTIONS = (
    (_digits_pattern(".", ","), str.maketrans("", "", ",' ")),
    (_digits_pattern(",", "."), str.maketrans(",", ".", ".' ")),
)
_ONLY_PLAIN = str.maketrans("", "", "0123456789.-\n")
_CLEAR_POINT = re.compile(r"\.(?![0-9]{3}$)|^-?0*\.|[0-9]{4}\.", re.MULTILINE)


def readings(text: str) -> tuple[float, float, bool]:
    """The text's value with a decimal point and with a decimal comma, and whether it has a %.

    A reading that is not possible is NaN.
    """
    match = _DRESSED.fullmatch(" ".join(text.translate(_SPELLINGS).split()).removeprefix("'"))
    if not match or bool(match["open"]) != bool(match["close"]):
        return nan, nan, False
    signs = [sign for sign in match.group("open", "sign", "late_sign", "end_sign") if sign]
    if len(signs) > 1:
        return nan, nan, False
    sign = "-" if signs and signs != ["+"] else ""
    # Moving the point in the text keeps 7% exactly 0.07.
    power = int((match["power"] or "e0")[1:]) - 2 * bool(match["percent"])
    point, comma = (
        float(f"{sign}{match['digits'].translate(plain)}e{power}")
        if pattern.fullmatch(match["digits"])
        else nan
        for pattern, plain in _CONVENTIONS
    )
    return point, comma, bool(match["percent"])


def typed_number(setting: str, decimal: str | None) -> tuple[float, bool]:
    """The value of NAME=NUMBER, and whether it has a %. NaN if it is no number."""
    point, comma, percent = readings(setting.rpartition("=")[2])
    if decimal is None and abs(point) > abs(comma):
        raise UserError(f"{setting} could be {comma:g} or {point:g}. Type one of those.")
    return comma if isnan(point) or (decimal == "comma" and not isnan(comma)) else point, percent


def is_money(text: str) -> bool:
    return bool(_MONEY.fullmatch(" ".join(text.split())))


@dataclass(frozen=True)
class Unreadable:
    """Why a cell is not a number: words that follow the input's name."""

    cause: Cause
    words: str
    excel_error: str = ""
    # A choice of decimal mark would settle it.
    undecided: bool = False


@dataclass
class Numbers:
    values: Floats
    percent: Flags
    unreadable: dict[int, Unreadable] = field(default_factory=dict)
    # The decimal mark, where the user or the column's own cells named it.
    mark: str = ""


@dataclass
class _Readings:
    """Both readings of a column's text cells."""

    places: Ints
    point: Floats
    comma: Floats
    percent: Flags
    point_votes: int = 0
    comma_votes: int = 0

    @classmethod
    def of(cls, column: Column) -> "_Readings":
        places = np.zeros(0, dtype=np.int64)
        texts: list[str] = []
        if column.texts is not None:
            places = (column.texts != "").nonzero()[0]
            texts = column.texts[places].tolist()
        joined = "\n".join(texts)
        if not joined.translate(_ONLY_PLAIN) and ("." not in joined or _CLEAR_POINT.search(joined)):
            try:
                values = np.fromiter(map(float, texts), np.float64, len(texts))
                return cls(places, values, values, np.zeros(len(texts), bool), joined.count("."))
            except ValueError:
                pass
        distinct, codes = factorise(texts)
        table = np.array([readings(text) for text in distinct])
        shown = np.array([bool(text.translate(_SPELLINGS).strip()) for text in distinct])[codes]
        point, comma, percent = table[codes[shown]].T
        no_point, no_comma = np.isnan(point), np.isnan(comma)
        votes = int((no_comma & ~no_point).sum()), int((no_point & ~no_comma).sum())
        return cls(places[shown], point, comma, percent > 0, *votes)

    @property
    def marks(self) -> set[str]:
        votes = {"point": self.point_votes, "comma": self.comma_votes}
        return {mark for mark, count in votes.items() if count}

    @property
    def two_ways(self) -> Flags:
        return (self.point < self.comma) | (self.point > self.comma)


def read_numbers(
    columns: Mapping[Key, Column],
    decimal: str | None = None,
    hint: str = "",
    others: Callable[[], Iterable[Column]] = tuple,
) -> dict[Key, Numbers]:
    """Read columns of one file.

    The decimal mark is `decimal`; else the one that the column shows; else the one that these
    columns, or failing that the file's `others`, agree on; else the file's `hint`.
    """
    found = {key: _Readings.of(column) for key, column in columns.items()}
    marks = set().union(*(one.marks for one in found.values()))
    undecided = any(one.two_ways.any() for one in found.values())
    if undecided and not marks and not decimal:
        for other in map(_Readings.of, others()):
            if not (np.isnan(other.point) & np.isnan(other.comma)).any():
                marks |= other.marks
    file_mark = next(iter(marks)) if len(marks) == 1 else ""

    numbers = {}
    for key, one in found.items():
        doubtful = np.zeros(len(one.places), dtype=bool)
        if decimal:
            mark = decimal
        elif one.marks:
            mark = "point" if one.point_votes >= one.comma_votes else "comma"
            if len(one.marks) > 1:
                doubtful = one.two_ways
        elif file_mark:
            mark = file_mark
        else:
            # Between commas 1.200 is a decimal, but "1,200" in quotes could still be either.
            mark = "point"
            small = np.abs(one.point) < np.abs(one.comma)
            doubtful = one.two_ways & ~(small & (hint == "point") & (not marks))
        numbers[key] = _settle(columns[key], one, mark, doubtful)
        numbers[key].mark = mark if decimal or one.marks else ""
    return numbers


def numbers_either_way(column: Column) -> Floats:
    """Each cell by whichever decimal mark fits it, the lesser if both do. Not for amounts."""
    point, comma = (read_numbers({0: column}, mark)[0].values for mark in ("point", "comma"))
    return np.fmin(point, comma)


def _settle(column: Column, found: _Readings, mark: str, doubtful: Flags) -> Numbers:
    numbers = Numbers(column.numbers.copy(), column.has_format(PERCENT))
    chosen = np.where(doubtful, nan, found.point if mark == "point" else found.comma)
    numbers.values[found.places] = chosen
    numbers.percent[found.places] = found.percent
    for index in np.isnan(chosen).nonzero()[0].tolist():
        assert column.texts is not None
        place = int(found.places[index])
        numbers.unreadable[place] = _why(
            column.texts[place].strip(), found.point[index], found.comma[index], mark
        )
    for place in column.has_format(DATE).nonzero()[0].tolist():
        numbers.values[place] = nan
        numbers.unreadable[place] = Unreadable(
            Cause.TEXT, "is a date or a time. Format the cell as General and retype the number."
        )
    return numbers


def _why(text: str, point: float, comma: float, mark: str) -> Unreadable:
    shown = quoted(text)
    if text == UNCALCULATED:
        words = "is a formula with no stored result. Open the file in Excel and save it."
        return Unreadable(Cause.TEXT, words)
    if text in ERROR_TEXTS:
        return Unreadable(Cause.ERROR_CELL, f"is {text}. Mend its formula, or type a number.", text)
    if isnan(point) and isnan(comma):
        return Unreadable(Cause.TEXT, f"is {shown}, which is not a number. Type a number.")
    if isnan(point) or isnan(comma):
        words = f"is {shown}, but this column is read with a decimal {mark}. Retype it that way."
        return Unreadable(Cause.TEXT, words)
    low, high = sorted((point, comma), key=abs)
    words = f"is {shown}, which could be {typed(low)} or {typed(high)}. Retype it as a number."
    return Unreadable(Cause.TEXT, words, undecided=True)
