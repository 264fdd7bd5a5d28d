"""Leaves out the row that totals a SKU's lots, bins or locations under the SKU's own label."""

import numpy as np

from xlsolver.basics.arrays import Flags, Ints, factorise
from xlsolver.basics.words import listed
from xlsolver.cells.numbers import numbers_either_way
from xlsolver.inputs.declared import INPUTS
from xlsolver.tables.items.exports.places import columns_of_places
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout import total_labels
from xlsolver.tables.layout.table import ROWS_NAMED


def leave_out_lot_totals(table: SkuTable) -> None:
    if not {"sku", "on_hand"} <= table.sources.keys():
        return
    sku_place = table.sources["sku"].places[0]
    places = columns_of_places(table)
    if not places or len(set(table.pick(sku_place).labels().tolist())) == len(table):
        return
    # A location's total of its lots goes before the SKU's total of its locations.
    for depth in reversed(range(len(places))):
        columns = [table.pick(place).labels().tolist() for place in (sku_place, *places[:depth])]
        _, group = factorise(list(zip(*columns, strict=True)))
        is_total = _totals_in(table, group, places[depth]) & table.pick(sku_place).filled()
        if is_total.any():
            rows = [f"row {row}" for row in table.rows[is_total].tolist()]
            table.notices.reading(f"Left out, as totals of a SKU: {listed(rows, ROWS_NAMED)}.")
            table.keep(~is_total)


def _totals_in(table: SkuTable, group: Ints, place: int) -> Flags:
    """The rows that say "Total" in this column, or say nothing and hold their group's sum."""
    labels = table.pick(place).labels()
    says_total = total_labels.like_totals(labels)
    says_total[says_total] = [not total_labels.may_be_product(one) for one in labels[says_total]]
    is_blank = labels == ""
    is_part = ~says_total & ~is_blank
    part_count = np.bincount(group, is_part)[group]

    stock = np.nan_to_num(numbers_either_way(table.pick(table.sources["on_hand"].places[0])))
    sum_of_parts = np.bincount(group, stock * is_part)[group]
    could_be_sum = is_blank & (part_count > 0)
    is_sum = could_be_sum & np.isclose(stock, sum_of_parts)
    # Stock without a lot may equal the lots by chance, but not for every SKU that has some.
    is_the_layout = np.array_equal(is_sum, could_be_sum) and (part_count[is_sum] > 1).any()
    is_total = says_total & (part_count > 0)
    if is_the_layout:
        is_total |= is_sum
    return is_total & ~_has_figures_of_its_own(table, group, is_part)


def _has_figures_of_its_own(table: SkuTable, group: Ints, is_part: Flags) -> Flags:
    """The rows with an input that no part of their group has, and that would be lost."""
    has_own = np.zeros(len(table), dtype=bool)
    for name in table.sources.keys() & {*INPUTS, "supplier"}:
        is_filled = table.pick(table.sources[name].places[0]).filled()
        is_in_a_part = np.bincount(group, is_filled & is_part)[group] > 0
        has_own |= is_filled & ~is_in_a_part
    return has_own
