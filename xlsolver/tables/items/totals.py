"""Finds the rows that are totals: by their captions, and by their figures being sums.

A total's members are the neighbouring rows that add up to it.
"""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, blanks
from xlsolver.cells.numbers import numbers_either_way
from xlsolver.tables.items.row_facts import Places, RowFacts
from xlsolver.tables.layout import total_labels, total_sums
from xlsolver.tables.layout.table import Table

# Sums are looked for in the first of these that the table has. A total of costs means nothing.
_AMOUNTS_BY_PREFERENCE = ("demand", "annual_demand", "on_hand")
# Up to this many neighbours may add up to a SKU's figure by chance.
_MOST_MEMBERS_BY_CHANCE = 3
# Small whole numbers often add up by chance, so sums up to this are not worth a warning.
_LARGEST_SUM_BY_CHANCE = 20


def find_totals(facts: RowFacts, ignored: Flags) -> Flags:
    """The rows that are totals. The `ignored` rows are known to be neither SKUs nor totals."""
    table = facts.table
    amount_name = _amount_to_sum(facts)
    amounts = blanks(len(table))
    if amount_name:
        amounts = _row_sums(table, facts.figures[amount_name])
    amounts[ignored] = np.nan
    other_inputs = [places for name, places in facts.figures.items() if name != amount_name]

    worded_as_total = total_labels.like_totals(facts.captions)
    totals = np.isin(table.rows, list(table.grid.totals_rows))
    totals |= _totals_by_caption(facts, worded_as_total)

    # "Total Care toothpaste" is a SKU if it has a SKU's figures, and they are no sum.
    may_be_product = worded_as_total & facts.complete & ~totals
    for index in np.flatnonzero(may_be_product).tolist():
        may_be_product[index] = total_labels.may_be_product(facts.captions[index])
    suspects = (worded_as_total & ~may_be_product) | totals
    lacks_label = _exceptions_to(facts.labels != "")
    lacks_figures = _exceptions_to(facts.complete)
    totals |= total_sums.proven_totals(amounts, suspects, lacks_label | lacks_figures)
    totals |= _sums_beyond_chance(table, amounts, may_be_product & ~totals, totals, other_inputs)
    if _ends_in_grand_total(amounts, totals, lacks_label):
        totals[-1] = True
    totals |= _unmarked_totals(facts, amounts, ~totals & ~ignored, other_inputs)
    return totals


def subtotals_of_one(facts: RowFacts) -> Flags:
    """The rows that repeat the amount above them, and that more than chance marks as its total."""
    table = facts.table
    subtotals = np.zeros(len(table), dtype=bool)
    amount_name = _amount_to_sum(facts)
    if not amount_name:
        return subtotals
    amounts = _row_sums(table, facts.figures[amount_name])
    repeats_above = subtotals.copy()
    repeats_above[1:] = amounts[1:] == amounts[:-1]
    has_label = facts.labels != ""
    for index in np.flatnonzero(repeats_above & total_labels.like_totals(facts.captions)).tolist():
        caption = facts.captions[index]
        if not total_labels.names_total(caption):
            continue
        is_no_product = not has_label[index] or not total_labels.may_be_product(caption)
        subtotals[index] = is_no_product or _names_group_above(table, index, caption)
    follows_label = np.roll(has_label, 1)
    return subtotals | (repeats_above & follows_label & (facts.captions == ""))


def _names_group_above(table: Table, index: int, caption: str) -> bool:
    """Whether "Total Snacks" has "Snacks" on the row above it, or on the heading above that."""
    _, _, group = caption.partition(" ")
    member_row = int(table.rows[index - 1])
    rows = np.array([member_row - 1, member_row])
    return any(group in table.grid.pick(place, rows).labels() for place in table.grid.columns)


def _amount_to_sum(facts: RowFacts) -> str | None:
    """The input in which a total would show as a sum, if the table has one."""
    for name in _AMOUNTS_BY_PREFERENCE:
        if name in facts.figures:
            return name
    return None


def _row_sums(table: Table, places: Places) -> Floats:
    """Each row's sum over these columns, or NaN where none of them has a number."""
    values = np.array([numbers_either_way(table.pick(place)) for place in places])
    has_no_number = np.isnan(values).all(axis=0)
    return np.where(has_no_number, np.nan, np.nansum(values, axis=0))


def _exceptions_to(rule: Flags) -> Flags:
    """The rows that break a rule, provided that at least half of all rows keep it."""
    if rule.sum() >= len(rule) / 2:
        return ~rule
    return np.zeros(len(rule), dtype=bool)


def _totals_by_caption(facts: RowFacts, worded_as_total: Flags) -> Flags:
    """Totals that need no sum: "Total", "Drinks (2)", or "Total snacks" with figures missing."""
    totals = np.zeros(len(facts.table), dtype=bool)
    for index in np.flatnonzero(worded_as_total).tolist():
        caption = facts.captions[index]
        could_be_sku = facts.complete[index] or total_labels.is_counted(caption)
        totals[index] = total_labels.is_total(caption) or not could_be_sku
    return totals | total_labels.counted_heads(facts.captions, worded_as_total)


def _sums_beyond_chance(
    table: Table, amounts: Floats, doubtful: Flags, totals: Flags, other_inputs: list[Places]
) -> Flags:
    """The `doubtful` rows that are totals after all. Warns of one that only might be.

    One sum may be chance. It takes a second row, a second column, or many members.
    """
    if not doubtful.any():
        return doubtful
    suspects = doubtful | totals
    member_counts = total_sums.members_summed(amounts, suspects)
    member_counts[~doubtful] = 0
    is_sum = member_counts > 1
    if is_sum.sum() > 1:
        # The table does have totals, so a group of one counts too.
        return member_counts > 0
    confirmed = member_counts > _MOST_MEMBERS_BY_CHANCE
    for places in other_inputs:
        confirmed |= total_sums.members_summed(_row_sums(table, places), suspects) == member_counts
    if (is_sum & ~confirmed).any():
        row = table.rows[member_counts.argmax()]
        table.notices.check(
            f"Row {row} is the sum of its neighbours, but is taken for a"
            " SKU. If it is a total, delete it."
        )
    return is_sum & confirmed


def _ends_in_grand_total(amounts: Floats, totals: Flags, lacks_label: Flags) -> bool:
    """Whether the last row has no label, and is the sum of the SKUs on two or more rows above."""
    rows_above = len(amounts) - 1
    if rows_above < 2 or not lacks_label[-1]:
        return False
    is_sku_above = ~totals
    is_sku_above[-1] = False
    return bool(np.isclose(amounts[-1], np.nansum(amounts[is_sku_above])))


def _unmarked_totals(
    facts: RowFacts, amounts: Floats, remaining: Flags, other_inputs: list[Places]
) -> Flags:
    """Totals that look like SKUs, where the `remaining` rows all fall into groups with a sum.

    A second input must fall into the same groups. Without one, the user is only warned.
    """
    table = facts.table
    no_rows = np.zeros(len(table), dtype=bool)
    sums = no_rows.copy()
    sums[remaining] = total_sums.unmarked_totals(amounts[remaining])
    if not sums.any():
        return no_rows
    for places in other_inputs:
        other_figures = _row_sums(table, places)[remaining]
        if np.array_equal(total_sums.unmarked_totals(other_figures), sums[remaining]):
            return sums
    members = remaining & ~sums
    # Members that are all alike, as in 50, 50, 100, add up by chance too.
    if amounts[sums].max() > _LARGEST_SUM_BY_CHANCE and np.ptp(amounts[members]) != 0:
        table.notices.check(
            "These rows are the sums of their neighbours, but are taken for SKUs:"
            f" {facts.describe(sums)}. If they are totals, delete them."
        )
    return no_rows
