"""Columns of numbers that change what a line's quantity means: returns, stock-outs and units."""

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.basics.notices import Hint, Option
from xlsolver.basics.units import Span
from xlsolver.basics.vocabulary import key_of, words_of
from xlsolver.basics.words import counted
from xlsolver.business.sales import LEAST_SHARE_IN_STOCK
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import roles_of
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.table import NO_COLUMN
from xlsolver.tables.sales.header_words import DOUBTFUL_NUMBERS, mentions
from xlsolver.tables.sales.quantities import is_in_stock_units

_ROLES = frozenset(("returned", "factor", "days_out"))
# Parts of a header's key, for what takes several words to say.
_DOUBTFUL_PHRASES = ("outofstock", "stockout", "daysinstock", "instockdays", "qtyper", "unitsper")


def corrected(lines: Lines, columns: Chooser, units: Floats, days: Floats, step: Span) -> Floats:
    """Each line's demand in the stock's own units. Warns of columns that might change it further.

    `days` has each line's date, and `step` the period if the lines are totals.
    """
    quantity_header = lines.headers.get(columns.places.get("quantity", NO_COLUMN), "")
    settled = set()
    if "net" in words_of(quantity_header):
        settled.add("returned")
    if is_in_stock_units(columns):
        settled.add("factor")

    if "returned" not in settled and _take(columns, "returned"):
        units = _less_returns(lines, columns, units)
    if "factor" not in settled and _take(columns, "factor"):
        units = _in_stock_units(lines, columns, units)
    if step.unit and _take(columns, "days_out"):
        units = _as_if_in_stock(lines, columns, units, _days_in_period(days, step))
    doubt_unused_numbers(lines, columns, settled)
    return units


def _figures_under(lines: Lines, columns: Chooser, name: str) -> Floats:
    """The numbers of the column that was taken for `name`, and NaN where it has none."""
    numbers, _ = lines.numbers({name: columns.places[name]}, columns.options.decimal)
    return numbers[name].values


def _take(columns: Chooser, name: str) -> bool:
    """Take a column of numbers for `name`. Returns whether there is one."""
    columns.choose(name, _holds_plain_numbers)
    return name in columns.places


def _holds_plain_numbers(content: Content) -> bool:
    return content.is_numeric and not content.is_money


def _less_returns(lines: Lines, columns: Chooser, units: Floats) -> Floats:
    # Exports give returns either sign. A line with a negative quantity is itself the return.
    returned = np.abs(np.nan_to_num(_figures_under(lines, columns, "returned")))
    returned[units < 0] = 0
    total = returned[lines.sound].sum()
    if total:
        title = lines.title(columns.places["returned"])
        lines.notices.reading(
            f"Taken off the sales, as returns: {counted(total, 'unit')} under {title}."
        )
    return units - returned


def _in_stock_units(lines: Lines, columns: Chooser, units: Floats) -> Floats:
    factors = _figures_under(lines, columns, "factor")
    lines.notices.reading(
        f"Each quantity is multiplied by {lines.title(columns.places['factor'])}."
    )
    return units * np.where(factors > 0, factors, 1)


def _days_in_period(days: Floats, step: Span) -> Floats:
    if step != Span("month"):
        return np.full(len(days), step.length_in("day"))
    months = np.nan_to_num(days).astype("datetime64[D]").astype("datetime64[M]")
    lengths: Floats = ((months + 1).astype("datetime64[D]") - months).astype(np.float64)
    return lengths


def _as_if_in_stock(lines: Lines, columns: Chooser, units: Floats, period_days: Floats) -> Floats:
    days_out = np.fmax(_figures_under(lines, columns, "days_out"), 0)
    share_in_stock = 1 - days_out / period_days
    is_known = share_in_stock >= LEAST_SHARE_IN_STOCK
    scaled_count = (lines.sound & is_known & (days_out > 0)).sum()
    unknown_count = (lines.sound & ~is_known).sum()
    if scaled_count or unknown_count:
        lines.notices.reading(
            f"Going by {lines.title(columns.places['days_out'])}, sales are scaled up on"
            f" {counted(scaled_count, 'line')}. On {counted(unknown_count, 'line')} there was"
            " stock for under half of the period, so the demand is unknown."
        )
    return units / np.where(is_known, share_in_stock, np.nan)


def doubt_unused_numbers(lines: Lines, columns: Chooser, settled: set[str]) -> None:
    """Warn of each unused column of numbers whose header suggests that it bears on the demand.

    `settled` has the roles that the quantity already allows for.
    """
    for place in columns.unused:
        header = lines.headers[place]
        roles = _ROLES.intersection(roles_of(header, columns.kind))
        has_phrase = any(phrase in key_of(header) for phrase in _DOUBTFUL_PHRASES)
        is_doubtful = roles or has_phrase or mentions(header, DOUBTFUL_NUMBERS)
        if not is_doubtful or roles & settled:
            continue
        content = lines.content(place)
        if content.counts_units and content.numbers.any():
            lines.notices.check(
                f"{lines.title(place)} ({lines.samples(place)}) is not used, but may change the"
                " demand. If it does, correct the quantities by it. If not, ",
                Hint(Option.IGNORE, header, is_text=True),
                ".",
            )
