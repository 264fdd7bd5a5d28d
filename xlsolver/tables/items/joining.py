"""Joins what several files say of the same SKUs into one table."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Self

import numpy as np

from xlsolver.basics.arrays import (
    NO_DATE,
    Columns,
    Dates,
    Flags,
    Ints,
    Texts,
    as_texts,
    blanks,
    no_texts,
)
from xlsolver.basics.errors import UserError
from xlsolver.basics.labels import as_seen
from xlsolver.basics.notices import Hint, Notices, Option
from xlsolver.basics.words import counted, listed, quoted, quoted_list
from xlsolver.business.keys import NO_ROW, Keys
from xlsolver.cells.grid import Grid
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.inputs.currency import IN_SUPPLIERS_CURRENCY
from xlsolver.inputs.declared import INPUTS, ways_to_give
from xlsolver.inputs.lead_time import LEAD_TIMES
from xlsolver.tables.items.merging import STOCK_FIGURES
from xlsolver.tables.items.same_supplier import are_codes_and_names, name_the_same
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.heading import Heading

DEMANDS = ("demand", "annual_demand", "demand_override")
# What one supplier offers, and another may not.
_OF_THE_SUPPLIER = {
    *IN_SUPPLIERS_CURRENCY,
    *LEAD_TIMES,
    "min_order",
    "pack_size",
    "exchange_rate",
    "supplier_sku",
    "currency",
}
_NOT_JOINED = ("location", "lot", "preferred")
_SKUS_NAMED = 3


@dataclass(frozen=True)
class Part:
    """What one file says, with an entry for each of its items."""

    name: str
    keys: Keys
    figures: Columns
    texts: Mapping[str, Texts]
    # None for the sales, whose cells are not by SKU.
    table: SkuTable | None = None

    @classmethod
    def of(cls, name: str, table: SkuTable) -> "Part":
        return cls(name, table.keys, table.given, table.texts, table)

    @property
    def is_price_list(self) -> bool:
        has_own_figures = not {"price", "on_hand", *DEMANDS}.isdisjoint(self.figures)
        return self.table is not None and "supplier" in self.texts and not has_own_figures

    @property
    def shows_activity(self) -> bool:
        """Whether a SKU is stocked or sold if this part lists it."""
        return self.table is None or not {"on_hand", *DEMANDS}.isdisjoint(self.figures)


@dataclass
class JoinedTable(SkuTable):
    """Its rows stand on no one sheet, so a message names the file that a figure came from."""

    parts: Sequence[Part] = ()
    # For each part, every row's entry in it, or NO_ROW.
    entries: Sequence[Ints] = ()
    # For each part, the rows for which it names another supplier than the one ordered from.
    of_other_supplier: Sequence[Flags] = ()
    # By input, the part that each row's figure came from, or NO_ROW.
    origins: dict[str, Ints] = field(default_factory=dict)

    @property
    def has_own_label(self) -> Flags:
        return np.ones(len(self), dtype=bool)

    @property
    def names_skus(self) -> bool:
        return True

    @property
    def is_carried(self) -> Flags:
        """False for a SKU that only a supplier's price list has."""
        lists = zip(self.parts, self.entries, strict=True)
        is_carried = np.zeros(len(self), dtype=bool)
        for part, entry in lists:
            is_carried |= (entry != NO_ROW) & (not part.is_price_list)
        return is_carried

    def take(self, indices: Ints) -> Self:
        return replace(
            super().take(indices),
            entries=[entry[indices] for entry in self.entries],
            of_other_supplier=[rows[indices] for rows in self.of_other_supplier],
            origins={name: origin[indices] for name, origin in self.origins.items()},
        )

    def is_from_sales(self, name: str) -> Flags:
        of_sales = [number for number, part in enumerate(self.parts) if part.table is None]
        return np.isin(self.origins.get(name, np.full(len(self), NO_ROW)), of_sales)

    def origin_of(self, index: int, name: str) -> tuple[SkuTable, int] | None:
        """The table and the row that an input was read from, or left blank on."""
        found = self._part_of(index, name)
        table = None if found is None else self.parts[found].table
        return None if found is None or table is None else (table, int(self.entries[found][index]))

    def _part_of(self, index: int, name: str) -> int | None:
        if name in self.origins and self.origins[name][index] != NO_ROW:
            return int(self.origins[name][index])
        for number, part in enumerate(self.parts):
            if name in part.figures and self.entries[number][index] != NO_ROW:
                return number
        return None

    def explain(self, index: int, faults: list[Fault]) -> str:
        return " ".join(self._explain(index, fault) for fault in faults)

    def _explain(self, index: int, fault: Fault) -> str:
        sku = quoted(
            self.keys.names()[index] if self.keys.locations is not None else self.labels[index]
        )
        number = self._part_of(index, fault.name)
        if number is not None and (table := self.parts[number].table) is not None:
            entry = int(self.entries[number][index])
            return f"{self.parts[number].name}, {table.explain(entry, [fault])}"
        lacking = [part.name for part in self.parts if fault.name in part.figures]
        if fault.cause is Cause.MISSING and lacking:
            return f"{sku} is not in {listed(lacking)}, so {fault.message}"
        return f"{sku}: {fault.message}"

    def describe_mapping(self) -> dict[str, str]:
        described: dict[str, list[str]] = {}
        for part in self.parts:
            columns = part.table.describe_mapping() if part.table is not None else {}
            for name in ["sku", *part.figures, *part.texts]:
                column = f", {columns[name]}" if name in columns else ""
                described.setdefault(name, []).append(part.name + column)
        return {name: "; ".join(places) for name, places in described.items()}


def joined(
    parts: Sequence[Part], time_unit: str, sales_add_skus: bool, keeps_all: bool = False
) -> JoinedTable:
    """A figure comes from the first part that gives it, but a supplier's from its price list.

    Unless it `keeps_all`, a SKU that has neither stock nor sales is left out.
    The result's `columns` are still to be made from `given`.
    """
    notices = Notices()
    _refuse_strangers(parts)
    _tell_of_other_capitals(parts, notices)
    keys = _all_keys([part for part in parts if part.table is not None or sales_add_skus], parts)
    entries = [_entries_of(keys, part) for part in parts]
    is_active = _is_active(parts, entries) | keeps_all
    notices.remark_on("Left out, with neither stock nor sales", keys.names()[~is_active], 5)
    keys = keys.take(is_active)
    size = len(keys)
    table = JoinedTable(
        grid=Grid("", {}),
        heading=Heading(1, 1, {}),
        rows=np.arange(size) + 1,
        notices=notices,
        time_unit=time_unit,
        labels=keys.skus,
        notes=no_texts(size),
        row_doubts=no_texts(size),
        parts=parts,
        entries=[one[is_active] for one in entries],
    )
    if keys.locations is not None:
        table.texts["location"] = keys.locations
    _join_texts(table, ["supplier"])
    table.of_other_supplier = [_rows_of_other_supplier(table, n) for n in range(len(parts))]
    for name in dict.fromkeys(name for part in parts for name in part.figures):
        _join_figure(table, name)
    _drop_reserved_that_is_off_already(table)
    _join_texts(table, {name for part in parts for name in part.texts} - {"supplier", *_NOT_JOINED})
    table.dates["counted_on"] = _count_dates(table)
    table.faults = _faults(table)
    return table


def _skus_of(part: Part) -> list[str]:
    return as_seen(part.keys.skus.tolist())


def _refuse_strangers(parts: Sequence[Part]) -> None:
    """Raise if a file shares no SKU with the others, as when its key is a wrong column."""
    files = [part for part in parts if part.table is not None and len(part.keys)]
    for part in files if len(files) > 1 else ():
        others = [other for other in files if other is not part]
        # Two lists of the same columns may simply hold different SKUs.
        is_sibling = any(other.figures.keys() == part.figures.keys() for other in others)
        if is_sibling or any(not set(_skus_of(part)).isdisjoint(_skus_of(one)) for one in others):
            continue
        ours, theirs = (quoted_list(one.keys.skus, _SKUS_NAMED) for one in (part, others[0]))
        raise UserError(
            f"No SKU of {part.name} is in the other files. It has {ours}, and {others[0].name} has"
            f" {theirs}. If another of its columns names the SKUs, ",
            Hint(Option.COLUMN, "HEADER", "sku", table=part.name, is_text=True),
            ".",
        )


def _tell_of_other_capitals(parts: Sequence[Part], notices: Notices) -> None:
    """Add a Check for each two parts with SKUs that fail to join only by their capitals."""
    skus_by_part = [(part.name, set(_skus_of(part))) for part in parts]
    for (first, ours), (second, theirs) in combinations(skus_by_part, 2):
        our_spelling = {sku.casefold(): sku for sku in sorted(ours - theirs)}
        pairs = [
            f"{quoted(our_spelling[sku.casefold()])} against {quoted(sku)}"
            for sku in sorted(theirs - ours)
            if sku.casefold() in our_spelling
        ]
        if pairs:
            notices.check(
                f"SKUs in {first} and {second} differ only in capitals, and are not joined:"
                f" {listed(pairs, _SKUS_NAMED)}. If they are the same, spell them alike."
            )


def _all_keys(naming: Sequence[Part], parts: Sequence[Part]) -> Keys:
    """Each SKU of the `naming` parts, once for each location at which it is stocked or sold."""
    stocked = [part for part in naming if part.table is not None and part.shows_activity]
    located = [part for part in stocked or naming if any(part.keys.places())]
    known = {place for part in located for place in part.keys.places()}
    # The sales may know a SKU at a location whose stock is sold out, and so is not listed.
    located += [one for one in parts if one.table is None and known & set(one.keys.places()) - {""}]
    locations: dict[str, dict[str, None]] = {sku: {} for part in naming for sku in _skus_of(part)}
    for part in located:
        for sku, place in zip(_skus_of(part), part.keys.places(), strict=True):
            if sku in locations and place in known:
                locations[sku][place] = None
    pairs = [(sku, place) for sku, places in locations.items() for place in places or [""]]
    skus = as_texts([sku for sku, _ in pairs])
    return Keys(skus, as_texts([place for _, place in pairs]) if located else None)


def _entries_of(keys: Keys, part: Part) -> Ints:
    """For each row, its entry in the part. One without a location holds for all of a SKU's."""
    places = part.keys.places()
    if set(places).isdisjoint(set(keys.places()) - {""}):
        places = [""] * len(places)
    entry_of: dict[tuple[str, str], int] = {}
    for entry, pair in enumerate(zip(_skus_of(part), places, strict=True)):
        entry_of.setdefault(pair, entry)
    rows = zip(keys.skus.tolist(), keys.places(), strict=True)
    found = [entry_of.get((sku, place), entry_of.get((sku, ""), NO_ROW)) for sku, place in rows]
    return np.array(found, dtype=np.int64)


def _is_active(parts: Sequence[Part], entries: Sequence[Ints]) -> Flags:
    """The rows that are stocked or sold. Without a file of stock, all are taken to be."""
    if not any("on_hand" in part.figures for part in parts):
        return np.ones(len(entries[0]), dtype=bool)
    listed_by = [
        one != NO_ROW for one, part in zip(entries, parts, strict=True) if part.shows_activity
    ]
    return np.any(listed_by, axis=0)


def _in_order_of_trust(table: JoinedTable, name: str) -> list[int]:
    """The parts' numbers, in the order in which they are asked for this input."""
    numbers = list(range(len(table.parts)))
    if name in _OF_THE_SUPPLIER:
        numbers.sort(key=lambda number: not table.parts[number].is_price_list)
    elif name in STOCK_FIGURES:
        # An item list's total says less than a file by location.
        numbers.sort(key=lambda number: not any(table.parts[number].keys.places()))
    return numbers


def _rows_of_other_supplier(table: JoinedTable, number: int) -> Flags:
    """The rows on which a part's terms are another supplier's. A Check says so if all are."""
    part, entry = table.parts[number], table.entries[number]
    is_other = np.zeros(len(table), dtype=bool)
    if "supplier" not in part.texts or not len(part.keys):
        return is_other
    named = as_texts(as_seen(part.texts["supplier"].tolist()))[entry]
    is_named = (entry != NO_ROW) & (named != "")
    ours, theirs = table.suppliers[is_named], named[is_named]
    # A row that has its supplier from this part is no sign that the files spell alike.
    is_compared = table.origins["supplier"][is_named] != number
    is_same = name_the_same(ours, theirs)
    has_none_in_common = is_compared.any() and not is_same[is_compared].any()
    if has_none_in_common and are_codes_and_names(ours[is_compared], theirs[is_compared]):
        return is_other
    is_other[is_named] = ~is_same
    has_terms = not _OF_THE_SUPPLIER.isdisjoint(part.figures)
    if has_none_in_common and has_terms:
        _tell_of_other_supplier(table, part, named, is_other)
    return is_other


def _tell_of_other_supplier(table: JoinedTable, part: Part, named: Texts, rows: Flags) -> None:
    cases = zip(table.keys.names()[rows], named[rows], table.suppliers[rows], strict=True)
    described = [
        f"{quoted(sku)} ({quoted(theirs)}, not {quoted(ours)})" for sku, theirs, ours in cases
    ]
    table.notices.check(
        f"The costs and terms in {part.name} are another supplier's, and are left out for"
        f" {listed(described, _SKUS_NAMED)}. To use them, name the same supplier in both files."
    )


def _usable_rows(table: JoinedTable, number: int, name: str) -> Flags:
    """The rows for which this part can speak on this input."""
    entry = table.entries[number]
    is_usable = entry != NO_ROW
    if name in _OF_THE_SUPPLIER:
        is_usable &= ~table.of_other_supplier[number]
    if name in STOCK_FIGURES:
        # A SKU's whole stock must not count at each of its locations.
        is_first = np.zeros(len(entry), dtype=bool)
        is_first[np.unique(entry, return_index=True)[1]] = True
        is_usable &= is_first
    return is_usable


def _join_figure(table: JoinedTable, name: str) -> None:
    size = len(table)
    values, origin = blanks(size), np.full(size, NO_ROW)
    is_given_otherwise = np.zeros(size, dtype=bool)
    for way in ways_to_give(name):
        is_given_otherwise |= ~np.isnan(table.given.get(way, values))
    for number in _in_order_of_trust(table, name):
        part = table.parts[number]
        if name not in part.figures or not len(part.keys):
            continue
        theirs = part.figures[name][table.entries[number]]
        is_given = _usable_rows(table, number, name) & ~np.isnan(theirs) & ~is_given_otherwise
        differs = is_given & (origin != NO_ROW) & ~np.isclose(theirs, values)
        if differs.any() and part.table is not None:
            _tell_of_difference(table, name, table.parts[origin[differs][0]], part, differs)
        is_new = is_given & (origin == NO_ROW)
        values[is_new], origin[is_new] = theirs[is_new], number
    table.given[name], table.origins[name] = values, origin


def _tell_of_difference(
    table: JoinedTable, name: str, first: Part, later: Part, rows: Flags
) -> None:
    skus = quoted_list(table.keys.names()[rows], _SKUS_NAMED)
    finding = f"{first.name} and {later.name} differ in {name} for {counted(rows.sum(), 'SKU')}"
    is_by_location = any(first.keys.places()) and not any(later.keys.places())
    if name != "on_hand" or is_by_location:
        table.notices.remark(f"{finding} ({skus}). That of {first.name} is taken.")
        return
    raise UserError(
        f"{finding} ({skus}). If {first.name} is right, ",
        Hint(Option.COLUMN, "", name, table=later.name),
        f". If {later.name} is, ",
        Hint(Option.COLUMN, "", name, table=first.name),
        ". If they are two stores, give each file a column Location.",
    )


def _join_texts(table: JoinedTable, names: Collection[str]) -> None:
    for name in sorted(names):
        giving = [n for n in _in_order_of_trust(table, name) if name in table.parts[n].texts]
        if name == "supplier":
            # An item list names the usual supplier, and a price list any that has the SKU.
            giving.sort(key=lambda number: table.parts[number].is_price_list)
        values, origin = no_texts(len(table)), np.full(len(table), NO_ROW)
        for number in (number for number in giving if len(table.parts[number].keys)):
            theirs = table.parts[number].texts[name][table.entries[number]]
            is_new = _usable_rows(table, number, name) & (values == "")
            if name == "currency" and "unit_cost" in table.parts[number].figures:
                # It is the currency of that file's cost, and of no other.
                is_new &= table.origins["unit_cost"] == number
            is_new &= theirs != ""
            values[is_new], origin[is_new] = theirs[is_new], number
        if giving:
            table.texts[name], table.origins[name] = values, origin


def _drop_reserved_that_is_off_already(table: JoinedTable) -> None:
    """Blank one file's reserved stock where another's stock is what is available."""
    if not {"on_hand", "reserved"} <= table.given.keys():
        return
    for number, part in enumerate(table.parts):
        if part.table is not None and "available" in part.table.roles.values():
            is_net = (table.origins["on_hand"] == number) & (table.origins["reserved"] != number)
            table.given["reserved"][is_net] = np.nan


def _count_dates(table: JoinedTable) -> Dates:
    days = np.full(len(table), NO_DATE)
    for number, part in enumerate(table.parts):
        if (
            part.table is not None
            and "counted_on" in part.table.dates
            and "on_hand" in part.figures
        ):
            is_its = table.origins["on_hand"] == number
            days[is_its] = part.table.dates["counted_on"][table.entries[number][is_its]]
    return days


def _faults(table: JoinedTable) -> Faults:
    """The parts' faults by joined row, so that no other file or default fills a bad cell."""
    faults: Faults = {}
    for number, part in enumerate(table.parts):
        if part.table is None or not part.table.faults:
            continue
        entry = table.entries[number]
        for row in np.flatnonzero(np.isin(entry, list(part.table.faults))).tolist():
            for fault in part.table.faults[int(entry[row])]:
                if fault.name in INPUTS:
                    table.origins[fault.name][row] = number
                else:
                    words = f"{part.name}, {part.table.explain(int(entry[row]), [fault])}"
                    fault = Fault(fault.name, fault.cause, words)
                faults.setdefault(row, []).append(fault)
    return faults
