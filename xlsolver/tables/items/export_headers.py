"""What a header may mean in a business's export of items, stock or prices.

A header is understood only if all its words are: "Qty on sales order" is, and "Reserved last year"
is not. The cells then have to agree.
"""

import re
from collections.abc import Mapping
from functools import cache, lru_cache

from xlsolver.basics.vocabulary import VOCABULARY, keys_of, words_of
from xlsolver.tables.layout.header_units import span_in, without_qualifiers
from xlsolver.tables.layout.headers import meaning_of

EXPORT_WORDS = {kind: frozenset(text.split()) for kind, text in VOCABULARY["export_words"].items()}

_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")
# The roles by which a row is known as the header row. The words of the others occur in cells too.
_NAME_OF_ROLE = {
    "on_hand": "on_hand",
    "available": "on_hand",
    "bare_quantity": "on_hand",
    "reserved": "reserved",
    "on_order": "on_order",
    "inbound_stage": "on_order",
    "supplier_sku": "supplier_sku",
}


@cache
def _roles_by_key() -> dict[str, dict[str, int]]:
    """For every known phrase: its roles, each with the phrase's position in that role's list."""
    roles: dict[str, dict[str, int]] = {}
    for role, phrases in VOCABULARY["export_headers"].items():
        for rank, key in enumerate(keys_of(phrases)):
            roles.setdefault(key, {}).setdefault(role, rank)
    return roles


@lru_cache(maxsize=4096)
def roles_in_export(header: str) -> Mapping[str, int]:
    """The roles of [export_headers] that this header may have. The lower rank is the surer."""
    words = list(words_of(header))
    plain = [word for word in words if word not in EXPORT_WORDS["asides"]]
    core = [word for word in plain if word not in EXPORT_WORDS["filler"]]
    for reading in (words, plain, core):
        roles = _roles_by_key().get("".join(reading))
        if roles:
            return roles
    if "bare_price" in _roles_by_key().get(
        without_qualifiers(" ".join(plain)).replace(" ", ""), {}
    ):
        return {"bare_price": 0}
    if not EXPORT_WORDS["quantity"].issuperset(core):
        return {}
    if has_word(header, "stock"):
        return {"on_hand": 0}
    if has_word(header, "quantity"):
        return {"bare_quantity": 0}
    return {}


def name_in_export(header: str) -> str | None:
    """The input that a header adds to a row's claim to be the header row."""
    names = [_NAME_OF_ROLE[role] for role in roles_in_export(header) if role in _NAME_OF_ROLE]
    return names[0] if names else None


def has_word(header: str, kind: str) -> bool:
    """Whether a header has a word of this list of [export_words]."""
    return not EXPORT_WORDS[kind].isdisjoint(words_of(header))


def is_harmless(header: str) -> bool:
    """Whether a header names something that does not bear on an order, such as a colour."""
    return has_word(header, "harmless")


def year_in(header: str) -> str:
    """The one year that a header names, or ""."""
    years = _YEAR.findall(header)
    return years[0] if len(years) == 1 else ""


def may_be_total_sold(header: str) -> bool:
    """Whether a header names units sold or used, but no length of time that we can convert."""
    meaning = meaning_of(_YEAR.sub("", header))
    if not meaning or meaning.name != "demand":
        return False
    unit = span_in(header).unit
    if unit:
        return unit == "other"
    return bool(year_in(header)) or not has_word(header, "rates")
