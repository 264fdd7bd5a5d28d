"""Chooses a SKU table's rows: a sample to judge the columns by, and then the SKUs themselves."""

import numpy as np

from xlsolver.inputs.declared import INPUTS, LABELS, REQUIRED, ways_to_give
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.exports.lot_totals import leave_out_lot_totals
from xlsolver.tables.items.figures import ADDITIVE
from xlsolver.tables.items.rows import drop_other_rows
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout import groups, total_labels
from xlsolver.tables.layout.headers import squashed

# Enough rows to judge a column by, and few enough to keep a large file quick.
_MOST_SAMPLE_ROWS = 20_000
# The word "Total" stands near the left, so only the first columns are searched for it.
_COLUMNS_SEARCHED_FOR_TOTALS = 2


def choose_sample_rows(table: SkuTable) -> None:
    """Set the rows by which columns are judged: evenly spaced, and without sums to blur them."""
    places = [place for place, header in table.headers.items() if not is_result_header(header)]
    filled_rows = table.grid.filled_rows(places, table.heading.last_row)
    step = len(filled_rows) // _MOST_SAMPLE_ROWS + 1
    table.rows = filled_rows[::step]
    for place in places[:_COLUMNS_SEARCHED_FOR_TOTALS]:
        like_totals = total_labels.like_totals(table.pick(place).labels())
        if not like_totals.all():
            table.keep(~like_totals)


def is_result_header(header: str) -> bool:
    """Whether a column is taken for one that xlsolver wrote, such as "Opt quantity"."""
    return squashed(header).startswith("opt")


def choose_sku_rows(table: SkuTable, options: SkuOptions) -> None:
    """Set the rows to the SKUs that the user wants, once the columns are known."""
    figures = {name: source.places for name, source in table.sources.items() if name in INPUTS}
    places = [place for input_places in figures.values() for place in input_places]
    sku_place = None
    if "sku" in table.sources:
        sku_place = table.sources["sku"].places[0]
        places.append(sku_place)
    table.rows = table.grid.filled_rows(places, table.heading.last_row)

    # An amount is never copied to the rows below it, as it would then count twice.
    amount_places = {place for name in ADDITIVE for place in figures.get(name, ())}
    groups.spread_merged(table, table.headers.keys() - amount_places)
    if options.as_business and not table.heading.is_template:
        leave_out_lot_totals(table)
    needed = _places_of_required_inputs(figures)
    drop_other_rows(table, sku_place, figures, needed, options.as_business)
    if not table.heading.is_template:
        for name in LABELS:
            _carry_down_groups(table, name, amount_places)

    wanted = table.meeting(options.where)
    table.passed_over = table.rows[~wanted]
    table.keep(wanted)
    table.tell_hidden()


def _places_of_required_inputs(figures: dict[str, tuple[int, ...]]) -> list[list[int]]:
    """For each required input that the table has, the columns in which a row may give it."""
    needed = []
    for name in REQUIRED:
        ways = (*ways_to_give(name), f"{name}_override")
        places = [place for way in ways for place in figures.get(way, ())]
        if places:
            needed.append(places)
    return needed


def _carry_down_groups(table: SkuTable, label_name: str, amount_places: set[int]) -> None:
    """Where a label stands only on its group's first line, carry down the columns that do too."""
    source = table.sources.get(label_name)
    if not source:
        return
    # A SKU has several lines only if it is kept at several locations, or in several lots.
    if label_name == "sku" and table.sources.keys().isdisjoint(("location", "lot")):
        return
    labels = table.pick(source.places[0]).labels()
    if not groups.heads_groups(labels):
        return
    places = table.mapped_places - amount_places
    if label_name == "supplier":
        # A blank supplier may be none at all, so it says nothing of the other blanks.
        places = set(source.places)
    is_first_line = labels != ""
    for place in places:
        if np.array_equal(table.pick(place).filled(), is_first_line):
            groups.carry_down(table, place, ~is_first_line)
