"""The unit that a header or a cell names: a length of time, packs, or money."""

import re

from xlsolver.basics.units import DAYS_PER_WORKING_DAY, Span
from xlsolver.basics.vocabulary import UNIT_OF, WORDS, words_of
from xlsolver.cells.numbers import CURRENCY_CODES

# The unit of a Span that cannot be converted, such as "days or weeks".
UNCLEAR_UNIT = "other"

_CURRENCIES = frozenset(CURRENCY_CODES.split())
_MONEY_WORDS = WORDS["money"] | _CURRENCIES
_AVERAGE_WORDS = frozenset(("avg", "average", "mean"))
_UNIT_OF_LETTER = {"d": "day", "w": "week", "m": "month"}
# What a row of units may hold besides times, packs and currencies, as in "cost per order".
_PLAIN_UNIT_WORDS = WORDS["pieces"] | {"per", "order", "of", "cost", "qty"}

# Alternatives for the patterns below.
_TIME_UNIT = "|".join(UNIT_OF)
_PAST = "|".join(WORDS["past"])
_WORKING = "|".join(WORDS["working"])
_PACK = "|".join(WORDS["packs"])
_CURRENCY = "|".join(CURRENCY_CODES.split())
_PER = "per|a|in|pro|je|par|por|al|en|over|for"

# "12 weeks", "30d", or "L30D" for the last 30 days.
_COUNTED_TIME = re.compile(rf"\b(?:l ?)?(?P<count>\d{{1,3}}) ?(?P<unit>{_TIME_UNIT}|[dwm])\b")
# "per month", "over the last 12 weeks", "in percent", "EUR".
_QUALIFIER = re.compile(
    rf"\b(({_PER}) )?(the )?(({_PAST}|{_WORKING}|calendar) )*"
    rf"({_COUNTED_TIME.pattern}|{_TIME_UNIT}|percent|{_CURRENCY})\b"
)
# "cases", "per box".
_PACKS = re.compile(rf"\b(({_PER}) )?({_PACK})\b")


def without_qualifiers(plain_text: str) -> str:
    """A text of plain words, less its times, percent signs and currencies."""
    return _QUALIFIER.sub("", plain_text)


def without_packs(plain_text: str) -> str:
    """A text of plain words, less phrases such as "in cases"."""
    return _PACKS.sub("", plain_text)


def span_in(text: str) -> Span:
    """The length of time that a text names. Its unit is "other" if it cannot be converted."""
    words = words_of(text)
    units = _time_units_among(words)
    in_working_days = units == {"day"} and not WORDS["working"].isdisjoint(words)
    scale = DAYS_PER_WORKING_DAY if in_working_days else 1

    counted_time = _COUNTED_TIME.search(" ".join(words))
    if counted_time:
        return _counted_span(counted_time, words, scale)
    if len(units) > 1:
        return Span(UNCLEAR_UNIT, scale)
    if units:
        return Span(units.pop(), scale)
    return Span("", scale)


def _time_units_among(words: tuple[str, ...] | list[str]) -> set[str]:
    """The units, such as "week", that these words name."""
    return {UNIT_OF[word] for word in words if word in UNIT_OF}


def _counted_span(counted_time: re.Match[str], words: tuple[str, ...], scale: float) -> Span:
    """The span of a text that holds a phrase such as "12 weeks"."""
    other_words = _COUNTED_TIME.sub("", " ".join(words)).split()
    other_units = _time_units_among(other_words)
    if len(other_units) == 1:
        # "Daily sales, last 30 days" is per day.
        return Span(other_units.pop())

    count = int(counted_time["count"])
    # A 12-week average could be of one week or of all twelve.
    is_average = not _AVERAGE_WORDS.isdisjoint(words)
    if count == 0 or other_units or is_average:
        return Span(UNCLEAR_UNIT)
    unit = UNIT_OF.get(counted_time["unit"]) or _UNIT_OF_LETTER[counted_time["unit"]]
    return Span(unit, scale * count)


def is_in_packs(header: str) -> bool:
    """Whether a header speaks of cases, boxes or the like."""
    return not WORDS["packs"].isdisjoint(words_of(header))


def is_unit(text: str) -> bool:
    """Whether a text is only a unit, such as "per month", "EUR" or "pcs"."""
    words = words_of(text)
    if not words:
        return False
    remainder = without_packs(without_qualifiers(" ".join(words)))
    return _PLAIN_UNIT_WORDS.issuperset(remainder.split())


def names_currency(header: str) -> bool:
    """Whether a header holds a currency's sign or code."""
    return not _CURRENCIES.isdisjoint(words_of(header))


def names_money(header: str) -> bool:
    """Whether a header speaks of money, and not of a quantity too."""
    words = words_of(header)
    return not _MONEY_WORDS.isdisjoint(words) and WORDS["quantity"].isdisjoint(words)
