"""The flags, statuses and types that say that an item is not ordered, and why."""

from collections.abc import Mapping

import numpy as np

from xlsolver.basics.arrays import Flags, Texts, as_texts, factorise, no_texts
from xlsolver.basics.vocabulary import VOCABULARY, key_of, keys_of, words_of
from xlsolver.tables.items.export_headers import (
    EXPORT_WORDS,
    has_word,
    is_harmless,
    roles_in_export,
)
from xlsolver.tables.items.exports.export import ItemExport
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import known_layout
from xlsolver.tables.layout.kinds import Sorting, lines_that_count

# What a value says of its row. The first three are why a SKU is not ordered.
DISCONTINUED, SERVICE, KIT = "discontinued", "a service", "a kit"
_ORDERED, _BLOCKED, _HELD = "ordered", "blocked", "held"
_KIND_OF_KEY = {
    key: kind
    for kind in (_ORDERED, DISCONTINUED, SERVICE, KIT, _BLOCKED, _HELD)
    for key in keys_of(VOCABULARY["item_kinds"][kind])
} | {key_of(SERVICE): SERVICE, key_of(KIT): KIT}
# By a flag's role: what yes says, and what no says.
_SENSES = {
    "yes_if_discontinued": (DISCONTINUED, _ORDERED),
    "no_if_discontinued": (_ORDERED, DISCONTINUED),
    "yes_if_service": (SERVICE, _ORDERED),
    "no_if_service": (_ORDERED, SERVICE),
    "yes_if_kit": (KIT, _ORDERED),
}
_ANSWERS = EXPORT_WORDS["yes"] | EXPORT_WORDS["no"]
# With more values than this, a column is a category and does not sort items into kinds.
MOST_KINDS = 8
# This few may be kinds even if none occurs twice, as in a very short file.
_MOST_KINDS_UNREPEATED = 3
# In "Tax status" or "Bin type", it is not the item that is sorted. In "Status code" it is.
_PART_OF_ANY_HEADER = frozenset(("code", "id", "name", "description", "material", "sales"))


def keys_in(content: Content) -> set[str]:
    """A column's different values, in plain form and without blanks."""
    return {key_of(label) for label in set(content.labels.tolist())} - {""}


def holds_flags(content: Content) -> bool:
    """Whether a column says nothing but yes and no, in any spelling."""
    keys = keys_in(content)
    return bool(keys) and keys <= _ANSWERS


def mentions_discontinued(content: Content) -> bool:
    """Whether any cell is a word for a discontinued item."""
    return any(_KIND_OF_KEY.get(key) == DISCONTINUED for key in keys_in(content))


def mentions_a_kind(content: Content) -> bool:
    """Whether any cell is a status or a type that we know."""
    return not keys_in(content).isdisjoint(_KIND_OF_KEY)


def map_flags(export: ItemExport) -> None:
    """Take every column whose header asks whether an item is ordered."""
    table = export.table
    places = [place for role in _SENSES for place in export.headed_as(role, _could_be_flag)]
    if any("unrestricted" in roles_in_export(header) for header in table.headers.values()):
        # Beside SAP's unrestricted stock, "Blocked" is a quantity even if it is 0 or 1.
        places = [place for place in places if "held" not in roles_in_export(table.headers[place])]
    _take_all(export, "discontinued", places)


def _could_be_flag(content: Content) -> bool:
    """Whether a column is no quantity. "Blocked" and "Blocked stock" head both."""
    if content.is_empty or has_word(content.header, "quantity"):
        return False
    if not len(content.numbers):
        return bool(keys_in(content))
    may_be_stock = "held" in roles_in_export(content.header) and has_word(content.header, "stock")
    return holds_flags(content) and not may_be_stock


def map_statuses(export: ItemExport) -> None:
    """Take every column that sorts the items into kinds, going by its header or its values."""
    places = [place for place in export.unused if _sorts_items(export, place)]
    _take_all(export, "status", places)


def _take_all(export: ItemExport, name: str, places: list[int]) -> None:
    """Give these columns this role, beside any that the user has named."""
    if export.options.columns.get(name) == "":
        export.explained.update(places)
        return
    for place in places:
        if export.is_open(name):
            export.take(name, place)
        export.table.roles[place] = name


def _sorts_items(export: ItemExport, place: int) -> bool:
    """Whether a column is a status or a type."""
    content = export.table.content(place)
    header = content.header
    if is_harmless(" ".join(set(words_of(header)) - _PART_OF_ANY_HEADER)) or content.is_empty:
        return False
    if has_word(header, "status"):
        return not content.holds_dates
    if content.is_numeric and not has_word(header, "type"):
        return False
    keys = keys_in(content)
    kinds = {_KIND_OF_KEY[key] for key in keys if key in _KIND_OF_KEY}
    stops_some = bool(kinds - {_ORDERED})
    if not has_word(header, "type"):
        return stops_some and len(keys) <= MOST_KINDS
    if kinds:
        return stops_some or len(keys) <= MOST_KINDS
    # Shopify's "Type" is the shop's own category.
    if known_layout(export.table.headers).system == "Shopify products":
        return False
    repeats = len(keys) < content.filled.sum()
    return len(keys) <= (MOST_KINDS if repeats else _MOST_KINDS_UNREPEATED)


def read_statuses(export: ItemExport) -> Flags:
    """Set `texts["discontinued"]`. Returns the rows whose stock may not be sold."""
    table = export.table
    held = np.zeros(len(table), dtype=bool)
    places = [place for place, role in table.roles.items() if role in ("discontinued", "status")]
    if not places:
        return held
    reasons = no_texts(len(table))
    for place in sorted(places):
        kinds = _kind_of_each_row(export, place)
        held |= kinds == _HELD
        gives_reason = np.isin(kinds, (DISCONTINUED, SERVICE, KIT)) & (reasons == "")
        reasons[gives_reason] = kinds[gives_reason]
    table.texts["discontinued"] = reasons
    return held


def _kind_of_each_row(export: ItemExport, place: int) -> Texts:
    """What one column says of each row, after the user's answers."""
    table, options = export.table, export.options
    labels, codes = factorise(table.pick(place).labels().tolist())
    keys = [key_of(label) for label in labels]
    kind_of_key = _meanings(export, place, set(keys))

    def verdicts(values: list[str]) -> list[bool | None]:
        return [kind_of_key[key] == _ORDERED if key in kind_of_key else None for key in values]

    sorting = Sorting(verdicts, "items that you order", options.kinds, options.where)
    counts = lines_that_count(table, place, np.ones(len(table), dtype=bool), sorting)

    # One blocked lot says nothing of the item's other lots.
    is_about_lots = "lot" in table.sources and table.roles[place] == "status"
    vague_stop = _HELD if is_about_lots else DISCONTINUED
    kinds = [kind_of_key.get(key, _BLOCKED) for key in keys]
    if_left_out = [vague_stop if kind in (_ORDERED, _BLOCKED) else kind for kind in kinds]
    row_kinds = as_texts(if_left_out)[codes]
    row_kinds[counts] = _ORDERED
    return row_kinds


def _meanings(export: ItemExport, place: int, keys: set[str]) -> Mapping[str, str]:
    """What the values of this column say, as far as we know them."""
    table = export.table
    header = table.headers.get(place, "")
    meanings = _KIND_OF_KEY | {"": _ORDERED}
    if table.roles[place] == "status":
        if has_word(header, "type") and len(keys) > MOST_KINDS:
            return dict.fromkeys(keys, _ORDERED) | meanings
        return meanings

    senses = [_SENSES[role] for role in roles_in_export(header) if role in _SENSES]
    if_yes, if_no = senses[0] if senses else _SENSES["yes_if_discontinued"]
    meanings |= dict.fromkeys(EXPORT_WORDS["yes"], if_yes)
    meanings |= dict.fromkeys(EXPORT_WORDS["no"], if_no)
    if if_no != _ORDERED and keys.isdisjoint(EXPORT_WORDS["no"]):
        # Under "Active", a blank among ticks may mean no, or that nobody filled it in.
        del meanings[""]
    return meanings
