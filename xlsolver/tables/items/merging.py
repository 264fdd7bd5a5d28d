"""Brings the rows of one SKU together: its lots and bins, its snapshots, and its suppliers."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, factorise
from xlsolver.basics.labels import as_seen
from xlsolver.basics.notices import Hint, Notices, Option, Words
from xlsolver.basics.words import counted, listed, quoted, quoted_list, rounded
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.tables.items.sku_table import WHOLE_LINE, SkuTable
from xlsolver.tables.items.validity import VALIDITY, with_current_prices
from xlsolver.tables.layout.column_naming import choice

STOCK_FIGURES = ("on_hand", "reserved", "on_order")
_SKUS_NAMED = 5
_LOCATIONS_NAMED = 12
# A wide export's further columns are not searched for what tells two rows apart.
_COLUMNS_SEARCHED = 60


@dataclass(frozen=True)
class MergeRules:
    today: np.datetime64
    # False where the demand is not known by location, so that the stock is planned as one.
    keeps_locations: bool = True
    # By SKU: the supplier that another file names, in small letters.
    suppliers: Mapping[str, str] = field(default_factory=dict)


def merged(table: SkuTable, rules: MergeRules) -> SkuTable:
    """The table with one row for each item. Its `columns` are to be made anew from `given`."""
    if len(table) and not table.dates.keys().isdisjoint(VALIDITY):
        is_chosen = _is_of_named_supplier(table, rules) | (table.text("preferred") != "")
        table = with_current_prices(table, _items(table, by_location=True), is_chosen, rules.today)
    if _has_repeats(_items(table, by_location=True)):
        table = _latest_snapshots(table, rules.today)
    table = _without_expired(table, rules.today)
    if _has_repeats(item := _items(table, by_location=True)):
        table = _one_row_each(table, item, rules)
    if not rules.keeps_locations and _has_repeats(item := _items(table, by_location=False)):
        table = _locations_added_up(table, item, rules)
    return table


def _items(table: SkuTable, by_location: bool) -> Ints:
    """For each row, a number that the rows of one item share."""
    skus = as_seen(table.labels.tolist())
    if len(set(skus)) == len(skus):
        return np.arange(len(skus))
    locations = table.keys.places() if by_location else [""] * len(skus)
    # A row that is labelled only by its number is an item of its own.
    return factorise(list(zip(skus, locations, table.has_own_label.tolist(), strict=True)))[1]


def _has_repeats(groups: Ints) -> bool:
    return len(groups) > 0 and int(groups.max()) + 1 < len(groups)


def _varies(groups: Ints, values: np.ndarray) -> Flags:
    """For each group, whether its rows differ in these values."""
    # As texts, two blanks are equal.
    _, value_codes = factorise(values.astype(str).tolist())
    pairs = np.unique(np.column_stack([groups, value_codes]), axis=0)
    return np.bincount(pairs[:, 0]) > 1


def _some_skus(table: SkuTable, rows: Flags) -> str:
    names = dict.fromkeys(table.keys.take(rows).names().tolist())
    return quoted_list(names, _SKUS_NAMED)


def _latest_snapshots(table: SkuTable, today: np.datetime64) -> SkuTable:
    """Where the same stock is listed on several days, each item's last day up to today."""
    days = table.dates.get("counted_on")
    if days is None:
        return table
    item = _items(table, by_location=True)
    lots = table.text("lot")
    _, item_and_lot = factorise(list(zip(item.tolist(), lots.tolist(), strict=True)))
    if not table.lists_snapshots and not _varies(item_and_lot, days).any():
        # Each bin was counted once, if on different days.
        return table
    is_usable = days <= today if (days <= today).any() else ~np.isnat(days)
    ages = np.where(is_usable, (today - days).astype(np.float64), np.inf)
    youngest = np.full(item.max() + 1, np.inf)
    np.minimum.at(youngest, item, ages)
    is_kept = ages == youngest[item]
    latest = days[is_usable].max()
    notices = Notices(table.notices)
    notices.reading(f"Of the stock on several days, that of {latest} is taken.")
    if (is_older := is_kept & (days != latest)).any():
        notices.check(
            f"{_some_skus(table, is_older)}: not in the stock of {latest}, so an earlier day's is"
            " taken. If the export leaves out what is sold out, that is too much."
        )
    return replace(table.take(np.flatnonzero(is_kept)), notices=notices)


def _without_expired(table: SkuTable, today: np.datetime64) -> SkuTable:
    if "expiry_date" not in table.dates or "on_hand" not in table.given:
        return table
    on_hand, expiry = table.given["on_hand"], table.dates["expiry_date"]
    is_expired = (expiry < today) & (on_hand > 0)
    if not is_expired.any():
        return table
    names = table.keys.names()
    lots = [
        f"{rounded(on_hand[row])} of {quoted(names[row])} on {expiry[row]}"
        for row in np.flatnonzero(is_expired).tolist()
    ]
    notices = Notices(table.notices)
    notices.remark(f"Expired, and not counted as stock: {listed(lots, _SKUS_NAMED)}.")
    given = table.given | {"on_hand": np.where(is_expired, 0.0, on_hand)}
    return replace(table, given=given, notices=notices)


def _one_row_each(table: SkuTable, item: Ints, rules: MergeRules) -> SkuTable:
    notices, questions = Notices(table.notices), list(table.questions)
    is_repeated = np.bincount(item)[item] > 1
    has_rivals = _varies(item, np.char.lower(table.suppliers.astype(str)))[item]
    leading = _leading_rows(table, item, rules)
    if has_rivals.any():
        _tell_of_suppliers(table, leading[has_rivals[leading]], rules, notices)

    sums = {}
    if "on_hand" in table.given:
        is_split = _is_split(table, item)
        if question := _question_about_rows(table, item, is_repeated & ~has_rivals):
            questions.append(question)
        sums = _stock_sums(table, item, is_split, leading)
        if is_split[item].any():
            count = counted(int(is_split.sum()), "SKU")
            notices.reading(f"The lots or bins of {count} are added up.")
        if (is_twice := is_repeated & ~is_split[item] & ~has_rivals).any():
            notices.check(
                f"{_some_skus(table, is_twice)}: on several rows with the same stock, which is"
                " counted once."
            )
    _tell_of_other_figures(table, item, ~has_rivals, notices)
    return replace(_reduced(table, item, leading, sums), notices=notices, questions=questions)


def _locations_added_up(table: SkuTable, item: Ints, rules: MergeRules) -> SkuTable:
    leading = _leading_rows(table, item, rules)
    sums = {name: _sum(item, table.given[name]) for name in STOCK_FIGURES if name in table.given}
    notices = Notices(table.notices)
    locations = [quoted(name) for name in dict.fromkeys(table.keys.places()) if name]
    notices.remark(
        "The stock of all locations is added up, as the demand is not known by location:"
        f" {listed(locations, _LOCATIONS_NAMED)}."
    )
    reduced = _reduced(table, item, leading, sums)
    texts = {name: values for name, values in reduced.texts.items() if name != "location"}
    return replace(reduced, texts=texts, notices=notices)


def _is_of_named_supplier(table: SkuTable, rules: MergeRules) -> Flags:
    """The rows of the supplier that another file names for the SKU."""
    named = [rules.suppliers.get(sku) for sku in as_seen(table.labels.tolist())]
    suppliers = np.array([one.casefold() for one in table.suppliers], dtype=object)
    return np.asarray(suppliers == named, dtype=bool)


def _leading_rows(table: SkuTable, item: Ints, rules: MergeRules) -> Ints:
    """For each item, the row whose terms count: its preferred supplier's, or else the first."""
    is_named = _is_of_named_supplier(table, rules)
    is_preferred = table.text("preferred") != ""
    is_discontinued = table.text("discontinued") != ""
    has_no_supplier = table.suppliers == ""
    # The last key sorts first.
    keys = (has_no_supplier, ~is_preferred, ~is_named, is_discontinued, item)
    best_first = np.lexsort(keys)
    return best_first[np.unique(item[best_first], return_index=True)[1]]


def _tell_of_suppliers(table: SkuTable, rows: Ints, rules: MergeRules, notices: Notices) -> None:
    """A Check where nothing says which supplier it should be."""
    preferred = table.text("preferred")
    suppliers, names, skus = table.suppliers, table.keys.names(), as_seen(table.labels.tolist())
    guesses = [
        f"{quoted(names[row])} from {quoted(suppliers[row])}"
        for row in rows.tolist()
        if not preferred[row] and rules.suppliers.get(skus[row]) != suppliers[row].casefold()
    ]
    if guesses:
        notices.check(
            "A SKU with several suppliers is ordered from the first:"
            f" {listed(guesses, _SKUS_NAMED)}."
            " To choose, add a column Preferred, with yes on one row."
        )


def _is_split(table: SkuTable, item: Ints) -> Flags:
    """For each item, whether its rows hold parts of its stock, rather than all of it again."""
    is_split = _varies(item, table.given["on_hand"])
    for values in (table.texts.get("lot"), table.dates.get("expiry_date")):
        if values is not None:
            is_split |= _varies(item, values)
    if is_split.any():
        # Where the file does split stock, two bins may hold as much by chance.
        is_split |= (np.bincount(item) > 1) & ~_varies(item, table.suppliers)
    return is_split


def _question_about_rows(table: SkuTable, item: Ints, is_repeated: Flags) -> Words | None:
    """Where only a column that we do not know tells the rows of a SKU apart."""
    if not is_repeated.any() or "lot" in table.texts or table.dates:
        return None
    stock_differs = _varies(item, table.given["on_hand"])[item][is_repeated].any()
    unused = [place for place in table.headers if place not in {*table.roles, *table.mapped_places}]
    for place in unused[:_COLUMNS_SEARCHED]:
        if not _varies(item, table.pick(place).labels())[item][is_repeated].any():
            continue
        holds_dates = table.content(place).holds_dates
        if stock_differs and not holds_dates:
            continue
        parts: list[str | Hint] = [
            f"{_some_skus(table, is_repeated)}: on several rows, which differ in"
            f" {table.title(place)} ({table.samples(place)}). If they are lots or bins to add up, ",
            choice("lot", place, table.headers),
        ]
        if holds_dates:
            counted_on = choice("counted_on", place, table.headers)
            return Words(*parts, ". If each is the whole stock on that day, ", counted_on, ".")
        ignore = Hint(Option.IGNORE, table.headers[place], is_text=True)
        return Words(*parts, ". If each shows the whole stock, ", ignore, ".")
    return None


def _stock_sums(table: SkuTable, item: Ints, is_split: Flags, leading: Ints) -> dict[str, Floats]:
    sums = {}
    for name in (name for name in STOCK_FIGURES if name in table.given):
        values = table.given[name]
        # Reserved and inbound stock are often the SKU's whole, shown again beside each lot.
        is_by_lot = name == "on_hand" or _varies(item, values).any()
        sums[name] = np.where(is_split & is_by_lot, _sum(item, values), values[leading])
    return sums


def _sum(item: Ints, values: Floats) -> Floats:
    """Blank where all its rows are."""
    has_any = np.bincount(item, ~np.isnan(values)) > 0
    return np.where(has_any, np.bincount(item, np.nan_to_num(values)), np.nan)


def _tell_of_other_figures(table: SkuTable, item: Ints, among: Flags, notices: Notices) -> None:
    """Add a Check where a SKU's rows differ in an input other than stock or a lot's cost."""
    for name, values in table.given.items():
        if name in STOCK_FIGURES or (name == "unit_cost" and "on_hand" in table.given):
            continue
        highest = np.full(item.max() + 1, -np.inf)
        np.fmax.at(highest, item, values)
        if (differs := among & (values < highest[item])).any():
            notices.check(
                f"{_some_skus(table, differs)}: on several rows with a different {name}. The first"
                " is taken."
            )


def _reduced(table: SkuTable, item: Ints, leading: Ints, sums: Mapping[str, Floats]) -> SkuTable:
    """The leading rows, with these sums. A fault in a row of stock stays a fault."""
    in_order = np.argsort(leading, kind="stable")
    reduced = table.take(leading[in_order])
    given = reduced.given | {name: values[in_order] for name, values in sums.items()}
    new_row = np.argsort(in_order)
    faults: Faults = {row: list(found) for row, found in reduced.faults.items()}
    for row, found in table.faults.items():
        of_stock = [fault for fault in found if fault.name in (WHOLE_LINE, *STOCK_FIGURES)]
        if of_stock and row != leading[item[row]]:
            words = f"another row of it is wrong. {table.explain(row, of_stock)}"
            faults.setdefault(int(new_row[item[row]]), []).append(Fault("", Cause.TEXT, words))
    dates = dict(reduced.dates)
    dates.pop("expiry_date", None)
    return replace(reduced, given=given, faults=faults, dates=dates)
