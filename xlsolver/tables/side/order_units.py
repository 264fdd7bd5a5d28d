"""How many of our own units there are in each unit that was ordered."""

import re
from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Texts, as_texts, blanks
from xlsolver.basics.notices import Hint, Option
from xlsolver.basics.vocabulary import WORDS, key_of, words_of
from xlsolver.basics.words import quoted, quoted_list
from xlsolver.tables.layout.amounts import rough_numbers
from xlsolver.tables.layout.header_units import is_in_packs
from xlsolver.tables.layout.headers import USUAL, roles_of
from xlsolver.tables.side.cues import CUES, speaks_of
from xlsolver.tables.side.entries import Entries

_PACKS = WORDS["packs"] | CUES["packs"]
_DOZENS = ("dozen", "dozens", "doz", "dz")
_DOZEN = 12
_UNITS_LISTED = 5
# "Box of 12", "CS12" or "6-pack", but not "Box 5 kg".
_PACK_WITH_SIZE = re.compile(r"(?P<before>[a-z]*?)(?:of|per|x)?(?P<size>\d+)(?P<after>[a-z]*)")


class Conversion(NamedTuple):
    # Our units in one that was ordered. NaN where that cannot be read, and 1 where `in_packs`.
    factor: Floats
    # Where only the SKU's pack size can tell.
    in_packs: Flags


def is_outstanding(header: str) -> bool:
    """Whether a quantity's header says that what has come is taken off already."""
    is_known_as_open = roles_of(header, "open_orders").get("quantity") == USUAL
    is_yet_to_come = speaks_of(header, "negation") and speaks_of(header, "received", "receiving")
    return is_known_as_open or is_yet_to_come or speaks_of(header, "outstanding")


def _stated_size(unit: str) -> float:
    """The size that a unit such as "Box of 12" states, or NaN."""
    key = key_of(unit)
    if key in _DOZENS:
        return _DOZEN
    match = _PACK_WITH_SIZE.fullmatch(key)
    if not match or re.search(r"\d\D+\d", unit):
        return np.nan
    words = {match["before"], match["after"]} - {""} - WORDS["pieces"]
    return float(match["size"]) if words and words <= _PACKS else np.nan


def _is_pack(unit: str) -> bool:
    return not _PACKS.isdisjoint(words_of(unit)) or _stated_size(unit) > 0


def _is_plain(unit: str) -> bool:
    """Whether it is a piece or a measure, in which stock is counted too."""
    return not unit or key_of(unit) in WORDS["pieces"] | CUES["measures"]


def is_known_unit(unit: str) -> bool:
    key = key_of(unit)
    return key in WORDS["pieces"] | _PACKS or _stated_size(unit) > 0


def read_conversion(entries: Entries, is_open: Flags) -> Conversion:
    """The file's own factor wins, then its quantity in our units, and then the unit's name."""
    factor, is_unreadable = entries.numbers("conversion_factor")
    is_unreadable |= factor <= 0
    entries.blame(is_unreadable & is_open, "conversion_factor", "which is no number above 0")
    factor = np.where(factor > 0, factor, _factor_by_base_quantity(entries))

    units = entries.texts("unit")
    stock_units = entries.texts("stock_unit")
    is_our_unit = (units != "") & (_keys(units) == _keys(stock_units))
    factor[np.isnan(factor) & is_our_unit] = 1

    in_packs = np.array([_is_pack(unit) for unit in units.tolist()], dtype=bool)
    in_packs |= entries.amounts("quantity")[1] | is_in_packs(entries.header("quantity"))
    sizes, _ = entries.numbers("pack_size")
    named_sizes = np.array([_stated_size(unit) for unit in units.tolist()], dtype=np.float64)
    sizes = np.where(sizes > 0, sizes, named_sizes)
    factor = np.where(np.isnan(factor) & in_packs, sizes, factor)

    is_unsettled = np.isnan(factor)
    _check_other_units(entries, is_open & is_unsettled & ~in_packs)
    factor[is_unsettled] = 1
    factor[is_unreadable] = np.nan
    return Conversion(factor, in_packs & is_unsettled)


def _keys(texts: Texts) -> Texts:
    return as_texts([key_of(text) for text in texts.tolist()])


def _factor_by_base_quantity(entries: Entries) -> Floats:
    """The quantity in our units over the same quantity, whole or outstanding, as it was ordered."""
    if "base_quantity" not in entries.places:
        return blanks(len(entries))
    lines = entries.lines
    base, _ = entries.numbers("base_quantity")
    is_base_outstanding = is_outstanding(entries.header("base_quantity"))
    for place in (entries.places["quantity"], *entries.chooser.ranks("quantity")):
        if is_outstanding(lines.headers.get(place, "")) == is_base_outstanding:
            ordered = lines.numbers({place: place}, entries.options.decimal)[0][place].values
            is_known = (base > 0) & (ordered > 0)
            return np.divide(base, ordered, out=blanks(len(entries)), where=is_known)
    lines.notices.check(
        f"{lines.title(entries.places['base_quantity'])} in {entries.name} cannot be compared with"
        f" {lines.title(entries.places['quantity'])}, as only one of them is what is outstanding."
    )
    return blanks(len(entries))


def _check_other_units(entries: Entries, is_taken_as_ours: Flags) -> None:
    """A Check for a unit that is no piece or measure, or not the SKU's only one."""
    if "unit" not in entries.places:
        _check_pack_size_column(entries, is_taken_as_ours)
        return
    units_of_sku: dict[str, set[str]] = {}
    doubtful: set[str] = set()
    columns = [entries.texts(name)[is_taken_as_ours] for name in ("sku", "unit", "stock_unit")]
    for sku, unit, stock_unit in zip(*columns, strict=True):
        units_of_sku.setdefault(sku, set()).update(filter(None, (unit, stock_unit)))
        if not _is_plain(unit):
            doubtful.add(unit)
    for units in units_of_sku.values():
        other_than_pieces = {unit for unit in units if key_of(unit) not in WORDS["pieces"]}
        if len({key_of(unit) for unit in units}) > 1:
            doubtful |= other_than_pieces
    if doubtful:
        shown = quoted_list(sorted(doubtful), _UNITS_LISTED)
        entries.notices.check(
            f"Open orders in {shown} are read as if your stock were counted in the same unit."
            " If a column says how many of your units each holds, ",
            Hint.any_header("conversion_factor"),
            ". If the units are the same, ",
            Hint(Option.IGNORE, entries.header("unit"), is_text=True),
            ".",
        )


def _check_pack_size_column(entries: Entries, is_taken_as_ours: Flags) -> None:
    """Units are ordered in whole packs, so other quantities may be numbers of packs."""
    if "pack_size" not in entries.places:
        return
    sizes, _ = entries.numbers("pack_size")
    quantities = rough_numbers(entries.lines.pick(entries.places["quantity"]))
    is_compared = is_taken_as_ours & (sizes > 1)
    is_broken_pack = quantities[is_compared] % sizes[is_compared] > 0
    if is_broken_pack.sum() > len(is_broken_pack) / 2:
        entries.notices.check(
            f"{quoted(entries.header('quantity'))} in {entries.name} is read as units, though they"
            " make no whole packs. If it counts packs, ",
            Hint.header("conversion_factor", entries.header("pack_size")),
            ".",
        )
