"""What a column's header means, going by its words alone."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from xlsolver.basics.units import DAYS_PER_WORKING_DAY, Span
from xlsolver.basics.vocabulary import UNIT_OF, VOCABULARY, WORDS, key_of, keys_of, words_of
from xlsolver.cells.numbers import CURRENCY_CODES
from xlsolver.inputs.declared import INPUTS, LABELS
from xlsolver.results import ALL_RESULTS

Headers = dict[int, str]

PRICE_UNIT = "price_unit"
# A lower rank wins. A label's lists count on from USUAL.
OWN_NAME, USUAL, FOREIGN, VAGUE = range(4)

_SYMBOLS = {one.symbol.casefold(): name for name, one in INPUTS.items() if one.symbol}
_FILLER = r"per (unit|item|piece|order)|units|qty|quantity|pcs|ea|each|avg|average|mean|in|of"
_UNITS, _PAST, _WORKING = map("|".join, (UNIT_OF, WORDS["past"], WORDS["working"]))
_SEVERAL = re.compile(rf"\b(?:l ?)?(\d{{1,3}}) ?({_UNITS}|[dwm])\b")
_PER = "per|a|in|pro|je|par|por|al|en|over|for"
_QUALIFIERS = re.compile(
    rf"\b(({_PER}) )?(the )?(({_PAST}|{_WORKING}|calendar) )*"
    rf"({_SEVERAL.pattern}|{_UNITS}|percent|{CURRENCY_CODES.replace(' ', '|')})\b"
)
_PACKS = re.compile(rf"\b(({_PER}) )?({'|'.join(WORDS['packs'])})\b")


@dataclass(frozen=True)
class Meaning:
    name: str
    rank: int = USUAL


def squashed(header: str) -> str:
    """A header without its case, spaces and underscores."""
    return re.sub(r"[\s_\u200b\ufeff]+", "", header.casefold())


def span_in(text: str) -> Span:
    """The length of time that a text names. Its unit is "other" if it cannot be converted."""
    words = words_of(text)
    units = {UNIT_OF[word] for word in words if word in UNIT_OF}
    times = DAYS_PER_WORKING_DAY if units == {"day"} and WORDS["working"] & set(words) else 1
    if several := _SEVERAL.search(" ".join(words)):
        unit = UNIT_OF.get(several[2]) or {"d": "day", "w": "week", "m": "month"}[several[2]]
        rest = {UNIT_OF[w] for w in _SEVERAL.sub("", " ".join(words)).split() if w in UNIT_OF}
        if len(rest) == 1:
            # Daily sales, last 30 days.
            return Span(rest.pop())
        # A 12-week average could be of one week or of all twelve.
        is_total = int(several[1]) and not rest and not {"avg", "average", "mean"} & set(words)
        return Span(unit, times * int(several[1])) if is_total else Span("other")
    return Span("other" if len(units) > 1 else "".join(units), times)


def is_in_packs(header: str) -> bool:
    return bool(WORDS["packs"] & set(words_of(header)))


def is_unit(text: str) -> bool:
    """Whether a text is only a unit, such as "per month", "EUR" or "pcs"."""
    words = words_of(text)
    rest = _PACKS.sub("", _QUALIFIERS.sub("", " ".join(words))).split()
    return bool(words) and set(rest) <= WORDS["pieces"] | {"per", "order", "of", "cost", "qty"}


def names_money(header: str) -> bool:
    words = set(words_of(header))
    money = WORDS["money"] | set(CURRENCY_CODES.split())
    return bool(words & money) and not words & WORDS["quantity"]


@cache
def _known() -> dict[str, Meaning]:
    known: dict[str, Meaning] = {}
    for name, phrases in VOCABULARY["inputs"].items():
        known |= dict.fromkeys(keys_of(phrases), Meaning(name, FOREIGN))
    for name, lists in VOCABULARY["labels"].items():
        for rank, phrases in enumerate(lists, USUAL):
            known |= dict.fromkeys(keys_of(phrases), Meaning(name, rank))
    for name, declared in INPUTS.items():
        known |= dict.fromkeys(keys_of(f"{name},{declared.aliases}"), Meaning(name))
        known |= dict.fromkeys(keys_of(declared.weak_aliases), Meaning(name, VAGUE))
    return known | {symbol: Meaning(name) for symbol, name in _SYMBOLS.items()}


_OWN_NAMES = {squashed(name): name for name in (*LABELS, *INPUTS)}
RESULT_FIELDS = {squashed(result.name): result.field for result in ALL_RESULTS}


def keys_in(header: str) -> list[str]:
    """The header, and the last part of a path such as Order Lines/Product."""
    return [key_of(header), *([key_of(header.rpartition("/")[2])] if "/" in header else [])]


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning | None:
    """The input or label that a header stands for."""
    if not any(map(str.isalpha, header)):
        return None
    if squashed(header) in _OWN_NAMES:
        return Meaning(_OWN_NAMES[squashed(header)], OWN_NAME)
    for key in keys_in(header):
        if (meaning := _known().get(key)) and meaning.name not in INPUTS:
            return meaning
    words = words_of(header)
    text = _QUALIFIERS.sub("", " ".join(words))
    meaning = _look_up(text.split())
    if meaning is None and (meaning := _look_up(_PACKS.sub("", text).split())):
        counts_units = meaning.name in INPUTS and "unit" in INPUTS[meaning.name].unit
        meaning = replace(meaning, rank=VAGUE + 1) if counts_units else None
    if meaning is None or meaning.name not in INPUTS:
        return None
    if meaning.name == "holding_cost" and "percent" in words:
        meaning = replace(meaning, name="holding_rate")
    declared, currency = INPUTS[meaning.name], set(words) & set(CURRENCY_CODES.split())
    if ("percent" in words and not declared.is_share) or (
        currency and "money" not in declared.unit
    ):
        return None
    if span_in(header).unit and not (declared.scales_as or declared.instead_of):
        return None
    return meaning


def _look_up(words: list[str]) -> Meaning | None:
    known = _known()
    if "".join(words) in known:
        return known["".join(words)]
    named = " ".join(word for word in words if word not in _SYMBOLS)
    plainer = re.sub(rf"\b({_FILLER})\b", "", named)
    symbol_alone = re.sub(rf"\b({_FILLER})\b", "", " ".join(words))
    for text in (named, plainer, re.sub(r"\bunit\b", "", plainer), symbol_alone):
        meaning = known.get(text.replace(" ", ""))
        if meaning and meaning.rank < VAGUE and meaning.name in INPUTS:
            return meaning
    return None


@cache
def _roles(kind: str) -> dict[str, dict[str, int]]:
    roles: dict[str, dict[str, int]] = {}
    for name, lists in (VOCABULARY["labels"] | VOCABULARY[kind]).items():
        for rank, phrases in enumerate(lists, USUAL):
            for key in keys_of(phrases):
                roles.setdefault(key, {})[name] = rank
    return roles


def roles_of(header: str, kind: str) -> Mapping[str, int]:
    """What a column may be in a table of this kind, such as "sales", and the rank of each."""
    bare = re.sub(r"\s*[(\[].*[)\]]$", "", header)
    keys = keys_in(header) + (keys_in(bare) if is_unit(header[len(bare) :]) else [])
    return next((_roles(kind)[key] for key in keys if key in _roles(kind)), {})


def known_layout(headers: Headers) -> tuple[str, dict[str, int]]:
    """The system whose export this is, and the columns that it is known to have."""
    places = {key_of(header): place for place, header in headers.items()}
    for layout in VOCABULARY["layouts"]:
        if places.keys() >= set(keys_of(layout["headers"])):
            keys = {name: key_of(header) for name, header in layout["columns"].items()}
            return layout["system"], {n: places[key] for n, key in keys.items() if key in places}
    return "", {}
