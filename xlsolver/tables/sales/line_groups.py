"""Values of a sales file that stand only above a section, or on an order's first line."""

import numpy as np

from xlsolver.basics.arrays import Flags
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.groups import carry_down, heads_groups
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.table import NO_COLUMN


def fill_groups(lines: Lines, columns: Chooser, undated: Flags) -> None:
    """Make blank cells read the value at the head of their section, order or group."""
    places = columns.places
    if "sku" in places and undated.any():
        _fill_sections(lines, columns, undated)

    filter_places = [lines.column_of(condition) for condition in columns.options.where]
    key_places = [places[name] for name in ("sku", "date", "time", "location") if name in places]
    _fill_columns(lines, columns, [*key_places, *filter_places], key_places)


def carry_down_markers(lines: Lines, columns: Chooser) -> None:
    """Give each line of an order the status that stands only on its first."""
    not_yet_filled = [place for place in columns.markers if place not in lines.carried]
    if not_yet_filled:
        _fill_columns(lines, columns, not_yet_filled, key_places=[])


def _fill_columns(lines: Lines, columns: Chooser, places: list[int], key_places: list[int]) -> None:
    """Fill the blanks of each order in these columns, and of any group in the `key_places`."""
    continues_order = _continues_order(lines, columns)
    for place in dict.fromkeys(places):
        filled = lines.pick(place).filled()
        blank = ~filled & lines.sound
        if not (blank.any() and filled.any()):
            continue
        filled_on_later_line = filled & continues_order & lines.sound
        is_once_per_order = continues_order.any() and not filled_on_later_line.any()
        if is_once_per_order and place != columns.places.get("sku"):
            carry_down(lines, place, blank & continues_order)
        elif place in key_places and heads_groups(lines.pick(place).labels()[lines.sound]):
            carry_down(lines, place, blank | ~lines.sound)


def _fill_sections(lines: Lines, columns: Chooser, undated: Flags) -> None:
    """Give each line the SKU that heads its section, and set the headings aside."""
    sku_place = columns.places["sku"]
    has_sku = lines.pick(sku_place).filled()
    has_quantity = lines.pick(columns.places.get("quantity", NO_COLUMN)).filled()
    dated_with_sku = has_sku & ~undated
    if not dated_with_sku.any():
        has_date_text = lines.pick(columns.places["date"]).filled()
        is_heading = has_sku & undated & ~has_date_text
        carry_down(lines, sku_place, ~is_heading)
        lines.sound &= ~is_heading

    # Other headings, such as a category's, stand in columns without a header.
    for place in lines.grid.columns.keys() - lines.headers.keys():
        is_heading = lines.pick(place).filled() & undated & ~has_quantity
        lines.sound &= ~is_heading


def _continues_order(lines: Lines, columns: Chooser) -> Flags:
    """The lines whose order number is blank, or the same as on the line above."""
    continues = np.zeros(len(lines), dtype=bool)
    if "order" not in columns.places:
        return continues
    orders = lines.pick(columns.places["order"]).labels()
    if orders[0] != "":
        this_order = orders[1:]
        order_above = orders[:-1]
        continues[1:] = (this_order == "") | (this_order == order_above)
    return continues
