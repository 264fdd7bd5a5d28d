"""What a column's header means, going by its words alone."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import NamedTuple

from xlsolver.basics.vocabulary import VOCABULARY, key_of, keys_of, words_of
from xlsolver.inputs.declared import INPUTS, LABELS
from xlsolver.results import ALL_RESULTS
from xlsolver.tables.layout.header_units import (
    is_unit,
    names_currency,
    span_in,
    without_packs,
    without_qualifiers,
)

# Each header by its place, which is its column's number: 1 for A.
Headers = dict[int, str]

PRICE_UNIT = "price_unit"

# A rank says how surely a header means a name, and the lower rank wins. Where vocabulary.toml has
# several lists of headers for a name, the first has rank USUAL and each later one has one more.
OWN_NAME = 0
USUAL = 1
FOREIGN = 2
VAGUE = 3
# A column in packs is the last resort for an input in units.
_IN_PACKS = VAGUE + 1

_INPUT_OF_SYMBOL = {
    declared.symbol.casefold(): name for name, declared in INPUTS.items() if declared.symbol
}
# Words that do not change which input a header means.
_FILLER = re.compile(
    r"\b(per (unit|item|piece|order)|units|qty|quantity|pcs|ea|each|avg|average|mean|in|of)\b"
)
_CLOSING_BRACKETS = re.compile(r"\s*[(\[].*[)\]]$")


@dataclass(frozen=True)
class Meaning:
    """The input or label that a header stands for, and how surely."""

    name: str
    rank: int = USUAL


class KnownExport(NamedTuple):
    """The system that wrote a table, or "", and the place of each column it is known to have."""

    system: str
    places: dict[str, int]


def squashed(header: str) -> str:
    """A header without its case, spaces and underscores."""
    return re.sub(r"[\s_\u200b\ufeff]+", "", header.casefold())


_OWN_NAMES = {squashed(name): name for name in (*LABELS, *INPUTS)}
RESULT_FIELDS = {squashed(result.name): result.field for result in ALL_RESULTS}


def _keys_in(header: str) -> list[str]:
    """The keys of the header, and of the last part of a path such as Order Lines/Product."""
    keys = [key_of(header)]
    if "/" in header:
        last_part = header.split("/")[-1]
        keys.append(key_of(last_part))
    return keys


@cache
def _meanings_by_key() -> dict[str, Meaning]:
    """Every known header of a SKU list. Where two sources share a key, the later one wins."""
    meanings: dict[str, Meaning] = {}
    for name, phrases in VOCABULARY["inputs"].items():
        meanings |= dict.fromkeys(keys_of(phrases), Meaning(name, FOREIGN))
    for name, ranked_phrases in VOCABULARY["labels"].items():
        for rank, phrases in enumerate(ranked_phrases, start=USUAL):
            meanings |= dict.fromkeys(keys_of(phrases), Meaning(name, rank))
    for name, declared in INPUTS.items():
        meanings |= dict.fromkeys(keys_of(f"{name},{declared.aliases}"), Meaning(name))
        meanings |= dict.fromkeys(keys_of(declared.weak_aliases), Meaning(name, VAGUE))
    for symbol, name in _INPUT_OF_SYMBOL.items():
        meanings[symbol] = Meaning(name)
    return meanings


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning | None:
    """The input or label that a header of a SKU list stands for."""
    if not any(character.isalpha() for character in header):
        return None
    if squashed(header) in _OWN_NAMES:
        return Meaning(_OWN_NAMES[squashed(header)], OWN_NAME)
    return _label_meant(header) or _input_meant(header)


def _label_meant(header: str) -> Meaning | None:
    """The label, such as sku or supplier, that a header stands for."""
    for key in _keys_in(header):
        meaning = _meanings_by_key().get(key)
        if meaning and meaning.name not in INPUTS:
            return meaning
    return None


def _input_meant(header: str) -> Meaning | None:
    """The input that a header stands for, if the unit that it names suits that input."""
    words = words_of(header)
    bare_text = without_qualifiers(" ".join(words))
    meaning = _look_up(bare_text.split()) or _look_up_in_packs(bare_text)
    if meaning is None or meaning.name not in INPUTS:
        return None
    if meaning.name == "holding_cost" and "percent" in words:
        meaning = replace(meaning, name="holding_rate")
    return meaning if _unit_suits(header, meaning.name) else None


def _unit_suits(header: str, input_name: str) -> bool:
    """Whether an input can be in the percent, currency or time that a header names."""
    declared = INPUTS[input_name]
    if "percent" in words_of(header) and not declared.is_share:
        return False
    if names_currency(header) and "money" not in declared.unit:
        return False
    if span_in(header).unit:
        return bool(declared.scales_as or declared.instead_of)
    return True


def _look_up(words: list[str]) -> Meaning | None:
    """What these words mean as they stand or, failing that, without symbols and filler."""
    meanings = _meanings_by_key()
    exact_key = "".join(words)
    if exact_key in meanings:
        return meanings[exact_key]

    without_symbols = " ".join(word for word in words if word not in _INPUT_OF_SYMBOL)
    without_filler = _FILLER.sub("", without_symbols)
    without_word_unit = re.sub(r"\bunit\b", "", without_filler)
    symbol_alone = _FILLER.sub("", " ".join(words))
    for text in (without_symbols, without_filler, without_word_unit, symbol_alone):
        meaning = meanings.get(text.replace(" ", ""))
        if meaning and meaning.rank < VAGUE and meaning.name in INPUTS:
            return meaning
    return None


def _look_up_in_packs(bare_text: str) -> Meaning | None:
    """The input in units that a text such as "demand in cases" stands for."""
    meaning = _look_up(without_packs(bare_text).split())
    if meaning and meaning.name in INPUTS and "unit" in INPUTS[meaning.name].unit:
        return replace(meaning, rank=_IN_PACKS)
    return None


@cache
def _roles_by_key(kind: str) -> dict[str, dict[str, int]]:
    """For every known header of this kind of table: the rank of each role that it may have."""
    roles: dict[str, dict[str, int]] = {}
    for role, ranked_phrases in (VOCABULARY["labels"] | VOCABULARY[kind]).items():
        for rank, phrases in enumerate(ranked_phrases, start=USUAL):
            for key in keys_of(phrases):
                roles.setdefault(key, {})[role] = rank
    return roles


def roles_of(header: str, kind: str) -> Mapping[str, int]:
    """What a column may be in a table of this kind, such as "sales", and the rank of each."""
    keys = _keys_in(header)
    before_brackets = _CLOSING_BRACKETS.sub("", header)
    brackets = header.removeprefix(before_brackets)
    if is_unit(brackets):
        # "Quantity (pcs)" is also looked up as "Quantity".
        keys += _keys_in(before_brackets)

    roles = _roles_by_key(kind)
    for key in keys:
        if key in roles:
            return roles[key]
    return {}


def known_layout(headers: Headers) -> KnownExport:
    """The system whose export this is, and the columns that it is known to have."""
    place_of_key = {key_of(header): place for place, header in headers.items()}
    for layout in VOCABULARY["layouts"]:
        if all(key in place_of_key for key in keys_of(layout["headers"])):
            places = {
                name: place_of_key[key_of(header)]
                for name, header in layout["columns"].items()
                if key_of(header) in place_of_key
            }
            return KnownExport(layout["system"], places)
    return KnownExport("", {})
