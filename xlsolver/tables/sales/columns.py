"""Which columns of a sales history hold the date, the time, the SKU and the quantity."""

import numpy as np

from xlsolver.basics.errors import UserError
from xlsolver.basics.vocabulary import key_of, keys_of, words_of
from xlsolver.basics.words import listed
from xlsolver.cells.dates import read_times
from xlsolver.cells.period_labels import Run, runs_in
from xlsolver.tables.layout.chooser import Chooser, LineOptions, names_in
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import VAGUE, Headers
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.runs import chosen_run, sales_run
from xlsolver.tables.layout.table import TableKind
from xlsolver.tables.sales.quantity_column import choose_quantity
from xlsolver.tables.sales.sku_column import choose_sku, sampled_days

KIND = "sales"
_LINE_NAMES = ("sku", "location", "date", "time", "quantity")
NAMES = (*_LINE_NAMES, "unit_cost", "price", "description", "supplier")

# Counts as one more name in a row of headers that is enough for a sales history.
_ENOUGH = "other"
# Beside a plain date, these say the same and more.
_DATE_WITH_TIME = keys_of("date time, date and time, timestamp")
# A year has at most 53 weeks. Dates below this are numbers of periods, and need a year.
_PERIOD_NUMBER_LIMIT = 54
# This keeps the summary short.
_SKU_COLUMNS_LISTED = 8


def sales_kind(options: LineOptions) -> TableKind:
    """How to know a sales history by its row of headers."""

    def names_in_row(headers: Headers) -> set[str]:
        """The names that these headers give, and _ENOUGH if they will do."""
        names = names_in(headers, KIND, _LINE_NAMES, options)
        # A date beside other headers is enough, as those may be SKUs. So is a SKU beside periods.
        has_date_and_more = "date" in names and len(headers) > 1
        if has_date_and_more or ("sku" in names and runs_in(headers, {})):
            names.add(_ENOUGH)
        return names

    return TableKind(names_in=names_in_row, is_complete=lambda names: _ENOUGH in names)


class SalesColumns(Chooser):
    """The columns of a sales history, which has one of three layouts.

    - A line for each sale: each name has one column, in `places`.
    - A row for each SKU and a column for each period: those are `run`, and `runs["quantity"]`.
    - A row for each date and a column for each SKU: those are `runs["sku"]`.
    """

    def __init__(self, table: Lines, options: LineOptions, run: Run | None = None) -> None:
        """`run` has the periods, where those are known already."""
        super().__init__(table, KIND, options)
        # Each step chooses among the columns that the steps before it have left.
        self.run = run or self._find_periods()
        if self.run:
            self.runs["quantity"] = self.run.places
        else:
            self._choose_date()
        # The SKU's column or, while that is a question, the best candidate.
        self.likely_sku = choose_sku(self)
        self.choose("location", _is_filled, asks=False)
        if not self.runs:
            choose_quantity(self)
        self.choose("order", self._holds_order_numbers, asks=False)

    @property
    def has_questions(self) -> bool:
        return bool(self.missing or self.table.questions)

    def conclude(self) -> None:
        """Note what each column was taken for, and stop if there are questions."""
        self.finish(self._describe_runs())
        self.table.stop_for_questions()

    def _find_periods(self) -> Run | None:
        """The run of period columns, if the history has that layout."""
        if "quantity" in self.runs:
            run, _ = chosen_run(self.table, self.runs["quantity"])
            if run is None:
                raise UserError(
                    "The columns named for quantity are not headed by successive dates, weeks or"
                    " months. Head them like 2027-01-04 or 2027-01."
                )
            return run
        user_named_lines = "date" in self.places or "quantity" in self.places or "sku" in self.runs
        if user_named_lines or (self.ranks("date") and self.ranks("quantity")):
            return None
        return sales_run(self.table, "quantity", taken=set())

    def _choose_date(self) -> None:
        """Take the date's column, and any for the time or the year."""
        table = self.table
        candidates = list(self.ranks("date"))
        with_time = [
            place for place in candidates if key_of(table.headers[place]) in _DATE_WITH_TIME
        ]
        if len(with_time) == 1:
            self.known.setdefault("date", with_time[0])
        self.choose("date", _is_filled_with_dates, trusted=VAGUE)
        self.choose("time", _holds_times)

        if "date" not in self.places and "time" in self.places:
            self.places["date"] = self.places.pop("time")
        if "date" not in self.places and candidates and self.ranks("year"):
            self.places["date"] = candidates[0]
        if "date" not in self.places:
            offered = [place for place in self.unused if _may_be_sale_date(table.content(place))]
            self.ask("date", offered)
        elif self.ranks("year") and _holds_period_numbers(table.content(self.places["date"])):
            self.choose("year", lambda content: content.is_numeric, asks=False)

    def _holds_order_numbers(self, content: Content) -> bool:
        """Whether each of a column's values belongs to one day."""
        return not content.is_empty and not content.recurs(sampled_days(self))

    def _describe_runs(self) -> tuple[str, ...]:
        """The summary's lines on a column for each period, or for each SKU."""
        descriptions = []
        if self.run:
            first = self.table.title(self.run.places[0])
            last = self.table.title(self.run.places[-1])
            descriptions.append(f"  a column for each {self.run.step}: {first} to {last}")
        if "sku" in self.runs:
            titles = [self.table.title(place) for place in self.runs["sku"]]
            descriptions.append(f"  a column for each SKU: {listed(titles, _SKU_COLUMNS_LISTED)}")
        return tuple(descriptions)


def _is_filled(content: Content) -> bool:
    """Whether a column holds anything."""
    return not content.is_empty


def _holds_times(content: Content) -> bool:
    """Whether a column holds times or dates, and not only words such as "Morning"."""
    if content.is_empty:
        return False
    has_time = not np.isnan(read_times(content.column)).all()
    return has_time or content.is_numeric or content.holds_dates


def _is_filled_with_dates(content: Content) -> bool:
    """Whether a column holds anything, and mostly dates."""
    return content.holds_dates and not content.is_empty


def _may_be_sale_date(content: Content) -> bool:
    """Whether a column that was not recognised is worth offering as the date."""
    return content.holds_dates and not content.is_numeric and "due" not in words_of(content.header)


def _holds_period_numbers(content: Content) -> bool:
    """Whether a column's numbers, if any, could all be weeks or months of a year."""
    return bool(np.all(np.abs(content.numbers) < _PERIOD_NUMBER_LIMIT))
