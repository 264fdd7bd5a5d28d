"""A grid of in-stock flags, with a row for each SKU and a column for each period."""

import re
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Dates, Flags, Ints
from xlsolver.basics.errors import UserError
from xlsolver.basics.vocabulary import unaccented, words_of
from xlsolver.basics.words import quoted
from xlsolver.cells.period_labels import Run, runs_in
from xlsolver.tables.items.export_headers import EXPORT_WORDS
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.runs import without_empty_end
from xlsolver.tables.side.columns import ReadingRules, SideColumn, SideLayout
from xlsolver.tables.side.entries import Entries

# A cross may as well mark the periods without stock.
_IN_STOCK = EXPORT_WORDS["yes"] - {"x", "checked"}
_OUT_OF_STOCK = EXPORT_WORDS["no"] - {"unchecked"}
_NO_FLAG = "but must be TRUE, 1 or yes for in stock, or FALSE, 0 or no"
# Beside a period, these words turn the meaning of its flags round.
_OPPOSITES = frozenset(("out", "oos", "stockout", "stockouts", "outofstock", "unavailable", "not"))
_FLAGS = "in stock"


@dataclass(frozen=True)
class StockFlags:
    # By line and period. A line with a cell that cannot be read is never out.
    is_out: Flags
    is_usable: Flags
    # By period.
    first_day: Dates
    last_day: Dates

    def differing(self, subjects: Ints) -> Flags:
        """The usable lines whose flags are not those of the first line with the same subject."""
        usable = np.flatnonzero(self.is_usable)
        _, firsts, group = np.unique(subjects[usable], return_index=True, return_inverse=True)
        differs = np.zeros(len(subjects), dtype=bool)
        differs[usable] = (self.is_out[usable] != self.is_out[usable[firsts[group]]]).any(axis=1)
        return differs


def period_runs(lines: Lines) -> list[Run]:
    return runs_in(lines.headers, lines.heading.banners)


def _take_periods(entries: Entries) -> None:
    entries.chooser.runs[_FLAGS] = _only_run(entries.lines).places


FLAG_LAYOUT = SideLayout(
    "stock_outs",
    (SideColumn("sku", is_needed=True), SideColumn("location")),
    ReadingRules(find_columns=_take_periods, keeps_unnamed_lines=True),
)


def read_stock_flags(entries: Entries) -> StockFlags:
    """Of a table that was opened with `FLAG_LAYOUT`."""
    lines = entries.lines
    run = _only_run(lines)
    places = without_empty_end(lines, run.places)
    lines.notices.reading(
        f"In-stock flags for each {run.step}: {lines.title(places[0])} to"
        f" {lines.title(places[-1])}. FALSE, 0 and no mean out of stock."
    )
    # These have their error already.
    lines.sound &= ~entries.is_shifted
    lines.fail_cells(entries.texts("sku") == "", entries.places["sku"], "sku", verdict="")
    is_out = np.column_stack([_is_out(lines, place) for place in places])
    lines.notices.extend(lines.unreadable_rows())
    first_day, last_day = (days[: len(places)] for days in _days_of(run))
    return StockFlags(is_out & lines.sound[:, np.newaxis], lines.sound, first_day, last_day)


def _only_run(lines: Lines) -> Run:
    run, *others = period_runs(lines)

    def refusal(place: int, words: str) -> UserError:
        address = lines.grid.address(lines.heading.last_row, place)
        return UserError(f"{address}: {lines.title(place)} {words}")

    first = run.places[0]
    if others:
        raise refusal(others[0].places[0], "starts a second run of periods. Keep only the flags.")
    for place in lines.headers:
        if min(run.places) < place < max(run.places) and place not in run.places:
            raise refusal(place, "is not like the periods around it. Mend or delete that column.")
    if not run.dated:
        raise refusal(first, "names no year. Head the flags with dates, like 2027-01-04.")
    if run.step.unit not in ("day", "week", "month") or run.step.times != 1:
        raise refusal(first, f"is for {run.step}. Give the flags by the day, week or month.")
    if not _OPPOSITES.isdisjoint(words_of(run.stem)):
        raise refusal(
            first,
            f"is headed {quoted(run.stem)}, but TRUE, 1 and yes are read as in stock. Turn the"
            " flags round, and head them with their dates alone.",
        )
    return run


def _is_out(lines: Lines, place: int) -> Flags:
    """Fails the lines whose cell in this column is no flag."""
    labels, codes = lines.coded(place)
    words = [re.sub(r"(?<=\d)[.,]00?$", "", unaccented(label).casefold()) for label in labels]
    is_in = np.array([word in _IN_STOCK for word in words], dtype=bool)[codes]
    is_out = np.array([word in _OUT_OF_STOCK for word in words], dtype=bool)[codes]
    lines.fail_cells(~is_in & ~is_out, place, "the flag", _NO_FLAG)
    return is_out


def _days_of(run: Run) -> tuple[Dates, Dates]:
    """Each period's first and last day, as a history of sales with these headers has them."""
    days = run.days.astype("datetime64[D]")
    if run.step.unit == "day":
        return days, days
    if run.step.unit == "week":
        return (days - 6, days) if "ending" in run.stem.split() else (days, days + 6)
    months = days.astype("datetime64[M]")
    return months.astype("datetime64[D]"), (months + 1).astype("datetime64[D]") - 1
