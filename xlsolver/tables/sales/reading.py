"""From a table of sales to a history, whatever its layout."""

from collections import Counter
from functools import partial
from math import inf
from pathlib import PurePath

import numpy as np

from xlsolver.basics.arrays import Floats, Ints, as_texts, blanks, factorise
from xlsolver.basics.errors import UserError
from xlsolver.basics.labels import as_seen
from xlsolver.basics.notices import Hint, Level, Option, Topic, Words
from xlsolver.basics.periods import DAY
from xlsolver.basics.units import Span
from xlsolver.basics.vocabulary import UNIT_OF, words_of
from xlsolver.basics.words import counted, quoted
from xlsolver.business.keys import Keys, cut_barcodes
from xlsolver.cells import dates
from xlsolver.cells.grid import Grid
from xlsolver.cells.numbers import typed_number
from xlsolver.cells.period_labels import Run, first_days, step_of
from xlsolver.tables.items.rows import drop_other_rows
from xlsolver.tables.layout import groups
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.table import OVERLONG
from xlsolver.tables.sales import no_sales
from xlsolver.tables.sales.columns import SalesColumns, sales_kind
from xlsolver.tables.sales.history import History

GIVEN_NAMES = ("sku", "quantity", "sales")


def read_history(grid: Grid, options: LineOptions, file_name: str = "") -> History:
    """Without a `file_name`, the grid is one of the workbook's own sheets."""
    source = file_name or f"the sheet {grid.sheet}"
    if options.given.get("sales", "") not in ("", "negative", "positive"):
        example = Hint(Option.SET, "negative", "sales")
        raise UserError("Sales are negative or positive, as in: ", example, ".")
    lines = Lines.of(grid, sales_kind(options).names_in)
    if not len(lines):
        raise UserError(f"{source} has no sales below its header row ({lines.header_row}).")
    layout = SalesColumns(lines, options)
    summed = {layout.places.get("quantity"), *(p for run in layout.runs.values() for p in run)}
    groups.spread_merged(lines, {*layout.places.values(), *lines.headers} - summed)
    name = options.given.get("sku") or PurePath(source).stem
    if layout.run:
        history = _read_periods(lines, layout, layout.run, name)
    else:
        history = _read_lines(lines, layout, name)
    if lines.failed >= lines.sound.sum():
        causes = lines.unreadable_rows() or lines.notices.of(Level.READING)[-3:]
        opening = f"Too few rows of {source} can be read to go on."
        raise UserError(Words.joined("\n", [opening, *(cause.words for cause in causes)]))
    lines.tell_hidden(lines.sound)
    count = counted(lines.sound.sum(), "row")
    history.notices.reading(f"{_title(grid, file_name)}: {count} below row {lines.header_row}.")
    history.notices += lines.notices
    for doubt in cut_barcodes(history.keys.skus):
        history.notices.check(doubt)
    history.notices += lines.unreadable_rows()
    history.decimal_mark = lines.decimal_mark
    return history


def _title(grid: Grid, file_name: str) -> str:
    if not file_name:
        return f"The sheet {grid.sheet}"
    return f"{file_name}, sheet {grid.sheet}" if grid.sheet else file_name


def _usual_quantity(options: LineOptions) -> float | None:
    if "quantity" not in options.given:
        return None
    value = typed_number(f"quantity={options.given['quantity']}", options.decimal)[0]
    if not 0 <= value < inf:
        raise UserError(f"quantity={options.given['quantity']}: type a number, such as 1.")
    return value


def _keys(lines: Lines, layout: SalesColumns, name: str) -> tuple[Keys, Ints]:
    """The distinct keys, and each row's place among them."""
    skus, series = as_texts([name]), np.zeros(len(lines), dtype=np.int64)
    if place := layout.places.get("sku"):
        skus, series = lines.coded(place, layout.options.given.get("sku", ""))
        lines.fail_cells((skus == "")[series], place, "sku", "")
    if "location" not in layout.places:
        return Keys(skus), series
    locations, where = lines.coded(layout.places["location"])
    pairs, series = np.unique(series * len(locations) + where, return_inverse=True)
    return Keys(skus[pairs // len(locations)], locations[pairs % len(locations)]), series


def _read_periods(lines: Lines, layout: SalesColumns, run: Run, name: str) -> History:
    """A row for each SKU, and a column for each period."""
    sku = layout.places.get("sku")
    lines.keep(np.isin(lines.rows, lines.grid.filled_rows([*run.places, sku or 0], 0)))
    drop_other_rows(lines, sku, {"demand": run.places}, [])
    for place in filter(None, (sku, layout.places.get("location"))):
        labels = lines.pick(place).labels()
        if "location" in layout.places and groups.heads_groups(labels):
            groups.carry_down(lines, place, labels == "")
    lines.sound &= lines.meeting(layout.options.where)
    lines.fail(lines.overlong(), None, lambda _: OVERLONG)
    keys, series = _keys(lines, layout, name)
    count = len(run.places)
    while count > 1 and not lines.pick(run.places[count - 1]).filled().any():
        count -= 1
    if count < len(run.places):
        lines.notices.reading(
            f"Left out, as empty: the columns from {lines.title(run.places[count])}.",
            topic=Topic.ROWS_LEFT_OUT,
        )
    usual = _usual_quantity(layout.options) or 0.0
    units = np.array(lines.quantities(run.places[:count], layout.options.decimal, usual))
    units = units[:, lines.sound].T
    if (units < 0).any() and not (units > 0).any():
        lines.notices.reading("Negative quantities are read as the sales, as in a stock ledger.")
        units = -units
    seconds = np.tile(run.days[:count] * DAY, len(units))
    series = np.repeat(series[lines.sound], count)
    timed = np.zeros(len(seconds), dtype=bool)
    return History(keys, series, seconds, timed, units.ravel(), run.step, run.dated)


def _read_lines(lines: Lines, layout: SalesColumns, name: str) -> History:
    """A line for each sale, or a column for each SKU."""
    options, place = layout.options, layout.places["date"]
    moments, step = _moments(lines, layout)
    undated = np.isnan(moments.day)
    no_sales.drop_totals(lines, layout, undated)
    markers = layout.markers
    _fill_groups(lines, layout, undated, list(markers))
    if place in lines.carried:
        moments, step = _moments(lines, layout)
    lines.notices += moments.notices
    lines.sound &= lines.meeting(options.where)
    receipts_are_out = no_sales.drop_marked(lines, markers)
    lines.fail(lines.overlong(), None, lambda _: OVERLONG)
    _check_moments(lines, layout, moments)
    keys, series = _keys(lines, layout, name)
    quantities = _quantities(lines, layout, receipts_are_out)
    no_sales.doubt_units(lines, layout, keys, series)

    kept, each = lines.sound, len(quantities)
    seconds = (moments.day[kept] * DAY + np.nan_to_num(moments.second[kept])).astype(np.int64)
    timed, series = ~np.isnan(moments.second[kept]), series[kept]
    if "sku" in layout.runs:
        series = (np.arange(each)[:, np.newaxis] * len(keys) + series).ravel()
        keys = _column_keys(lines, layout.runs["sku"], keys)
    if not timed.any():
        step = step if step.unit else step_of(np.unique(seconds // DAY))
    if step.unit:
        lines.notices.reading(f"Each line is read as the total of one {step}, as the dates show.")
    units = np.concatenate([values[kept] for values in quantities])
    return History(keys, series, np.tile(seconds, each), np.tile(timed, each), units, step)


def _column_keys(lines: Lines, places: tuple[int, ...], rows: Keys) -> Keys:
    labels = [lines.headers[place] for place in places]
    label, count = Counter(as_seen(labels)).most_common(1)[0]
    if count > 1:
        raise UserError(f"{count} columns are headed {quoted(label)}. Rename or add them up.")
    locations = None if rows.locations is None else np.tile(rows.locations, len(labels))
    return Keys(np.repeat(as_texts(labels), len(rows)), locations)


def _moments(lines: Lines, layout: SalesColumns) -> tuple[dates.Moments, Span]:
    """The column's dates or, where it names periods, their first days and their length."""
    place, order = layout.places["date"], layout.options.date_order
    address = partial(lines.address, place=place)
    moments = dates.read_moments(lines.pick(place), order, lines.grid.days_since_1904, address)
    if 2 * np.isnan(moments.day).sum() <= len(lines):
        return moments, Span()
    labels = lines.pick(place).labels()
    if "year" in layout.places:
        unit = next((UNIT_OF[w] for w in words_of(lines.headers[place]) if w in UNIT_OF), "")
        marked = as_texts([f"{unit} {text}" if text.isdecimal() else text for text in labels])
        labels = lines.pick(layout.places["year"]).labels() + " " + marked
    distinct, codes = factorise(labels.tolist())
    days, step = first_days(distinct[:20_000] + [""] * (len(distinct) - 20_000))
    if np.isnan(days[codes]).sum() >= np.isnan(moments.day).sum():
        return moments, Span()
    return dates.Moments(days[codes], blanks(len(lines))), step


def _fill_groups(
    lines: Lines, layout: SalesColumns, undated: np.ndarray, markers: list[int]
) -> None:
    """Values that stand only above a section, or on an order's first line."""
    places, sku = layout.places, layout.places.get("sku")
    if sku and undated.any():
        labelled = lines.pick(sku).filled()
        quantity = lines.pick(places.get("quantity", 0)).filled()
        sections = labelled & undated & ~lines.pick(places["date"]).filled()
        if not (labelled & ~undated).any():
            groups.carry_down(lines, sku, ~sections)
            lines.sound &= ~sections
        for place in lines.grid.columns.keys() - lines.headers.keys():
            lines.sound &= ~(lines.pick(place).filled() & undated & ~quantity)
    follows = np.zeros(len(lines), dtype=bool)
    if "order" in places:
        orders = lines.pick(places["order"]).labels()
        follows[1:] = ((orders[1:] == "") | (orders[1:] == orders[:-1])) & (orders[0] != "")
    filters = [lines.column_of(condition) for condition in layout.options.where]
    named = [places[name] for name in ("sku", "date", "time", "location") if name in places]
    for place in dict.fromkeys([*named, *markers, *filters]):
        filled = lines.pick(place).filled()
        blank = ~filled & lines.sound
        if not (blank.any() and filled.any()):
            continue
        if place != sku and follows.any() and not (~blank & follows & lines.sound).any():
            groups.carry_down(lines, place, blank & follows)
        elif place in named and groups.heads_groups(lines.pick(place).labels()[lines.sound]):
            groups.carry_down(lines, place, blank | ~lines.sound)


def _check_moments(lines: Lines, layout: SalesColumns, moments: dates.Moments) -> None:
    place = layout.places["date"]
    lines.fail_cells(np.isnan(moments.day), place, "date", "which is not a date like 2027-01-04")
    far = dates.far_from_the_rest(np.where(lines.sound, moments.day, np.nan))
    lines.fail_cells(far, place, "date", "which is months away from all other dates")
    if "time" not in layout.places:
        return
    place = layout.places["time"]
    column = lines.pick(place)
    seconds = dates.read_times(column)
    is_rough = squashed(column_header := lines.headers.get(place, "")) == "hour"
    if is_rough and "time" not in layout.options.columns and not np.isnan(moments.second).all():
        return
    missing = np.isnan(seconds)
    if missing.any():
        verdict = Words(
            f"which is not a time like 14:30. To do without {quoted(column_header)}, ",
            Hint.no_column("time"),
        )
        lines.fail_cells(missing & column.filled(), place, "time", verdict)
    if np.nansum(seconds):
        moments.second = np.where(missing, moments.second, seconds)


def _quantities(lines: Lines, layout: SalesColumns, receipts_are_out: bool) -> list[Floats]:
    """One array of units for each column that holds them."""
    options, place = layout.options, layout.places.get("quantity")
    usual = _usual_quantity(options)
    if "sku" in layout.runs:
        # With a column for each SKU, an empty cell is a period without a sale.
        return lines.quantities(layout.runs["sku"], options.decimal, 0.0)
    if not place:
        return [np.full(len(lines), 1.0 if usual is None else usual)]
    for received in layout.ranks("received"):
        lines.leave_out(lines.pick(received).filled() & ~lines.pick(place).filled(), "receipts")
    (units,) = lines.quantities((place,), options.decimal, usual)
    sign = options.given.get("sales", "")
    return [no_sales.as_sales(lines, place, units, sign, receipts_are_out)]
