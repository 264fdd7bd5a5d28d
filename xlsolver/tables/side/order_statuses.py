"""What a status or a type says of a line of a purchase order."""

from enum import IntEnum, auto

from xlsolver.basics.vocabulary import VOCABULARY, key_of, keys_of, words_of
from xlsolver.tables.layout.amounts import DASHES
from xlsolver.tables.side.cues import CUES, speaks_of


class Fate(IntEnum):
    COMING = auto()
    ARRIVED = auto()
    # Cancelled, a draft, a quote, a return, or no item at all.
    VOID = auto()
    UNKNOWN = auto()


_VALUES = {kind: frozenset(keys_of(texts)) for kind, texts in VOCABULARY["order_lines"].items()}
CHARGES = _VALUES["charges"]
NO_ITEMS = _VALUES["no_item"] | CHARGES
REGIONS = _VALUES["regions"]
_FATES = {
    **dict.fromkeys(keys_of(VOCABULARY["no_sale"]["cancelled"]), Fate.VOID),
    **dict.fromkeys(keys_of(VOCABULARY["no_sale"]["drafts or quotations"]), Fate.VOID),
    **dict.fromkeys(_VALUES["void"] | NO_ITEMS, Fate.VOID),
    **dict.fromkeys(_VALUES["arrived"], Fate.ARRIVED),
    **dict.fromkeys(_VALUES["coming"], Fate.COMING),
}
NO = frozenset(("no", "n", "false", "nein", "non", "0"))
# A tick such as ✓ has no letters, and so has the key "".
YES = frozenset(("x", "yes", "y", "true", "ja", "oui", "si", "ok", "1", ""))
# The words of a header such as "Is line closed" that do not say what the flag means.
_FLAG_FILLER = frozenset(("is", "flag", "indicator", "ind", "line", "po", "order", "manually"))
_OPEN_FLAGS = ("open", "active")


def is_blank(value: str) -> bool:
    return not value or value in DASHES


def fate_of(value: str) -> Fate | None:
    """None for a value that we do not know."""
    # A code may stand before the words, as in "30 - Closed".
    words = [word for word in words_of(value) if not word.isdecimal()]
    if fate := _FATES.get("".join(words)):
        return fate
    if not words:
        return None
    first_fate = _FATES.get(words[0])
    if words[1:2] == ["by"]:
        return first_fate
    if speaks_of(value, "partial") and len(words) <= 2:
        rest = "".join(word for word in words if word not in CUES["partial"])
        is_under_way = speaks_of(rest, "received", "billing", "receiving") or rest in (
            "",
            "shipped",
        )
        return Fate.COMING if is_under_way else None
    rest = "".join(word for word in words if word not in CUES["negation"])
    if words[0] in CUES["negation"] and _FATES.get(rest) is Fate.ARRIVED:
        return Fate.COMING
    return None


def _flag_meaning(header: str) -> str:
    return " ".join(word for word in words_of(header) if word not in _FLAG_FILLER)


def is_flag_header(header: str) -> bool:
    """Whether a yes under this header would settle a line's fate, as under "Closed"."""
    meaning = _flag_meaning(header)
    return key_of(meaning) in _OPEN_FLAGS or fate_of(meaning) in (Fate.ARRIVED, Fate.VOID)


def fates_under(header: str, values: list[str]) -> dict[str, Fate]:
    """The fate of each of a column's values. A blank says nothing against its line."""
    keys = {value: key_of(value) for value in values if not is_blank(value)}
    fates = dict.fromkeys(values, Fate.COMING)
    fates |= {value: fate_of(value) or Fate.UNKNOWN for value in keys}
    if is_flag_header(header) and set(keys.values()) <= YES | NO:
        fate_of_yes = fate_of(_flag_meaning(header)) or Fate.UNKNOWN
        fate_of_no = Fate.ARRIVED if fate_of_yes is Fate.COMING else Fate.COMING
        fates |= {value: fate_of_yes if key in YES else fate_of_no for value, key in keys.items()}
    if "purchase" in keys.values():
        # Where "purchase" is the order, as in Odoo, what was "sent" may be a request for a quote.
        fates |= {value: Fate.UNKNOWN for value, key in keys.items() if key == "sent"}
    return fates
