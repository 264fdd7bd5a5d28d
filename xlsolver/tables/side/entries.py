"""What the short tables beside the SKUs share: finding their columns, and reading their cells."""

from dataclasses import replace
from functools import partial

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates, Flags, Floats, Texts, blanks, no_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices, Words
from xlsolver.basics.words import quoted
from xlsolver.business.keys import Keys
from xlsolver.cells import dates
from xlsolver.cells.grid import Column, Grid
from xlsolver.tables.layout import groups, total_labels
from xlsolver.tables.layout.amounts import DASHES
from xlsolver.tables.layout.chooser import Chooser, LineOptions, names_in
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import VAGUE
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.table import NO_COLUMN, OVERLONG, TableKind
from xlsolver.tables.side.columns import Holds, SideColumn, SideLayout
from xlsolver.tables.side.cues import likeliest_quantities

# So many of a sheet's first headers tell it from an export. Later formats add others to the right.
_HEADERS_THAT_TELL = 4
_NO_DATE_VERDICT = "which is not a date like 2027-01-04"


def kind_of(layout: SideLayout, options: LineOptions) -> TableKind:
    named = partial(names_in, kind=layout.vocabulary, names=layout.names, options=options)
    return TableKind(named, set(layout.needed).issubset)


def _fits(column: SideColumn, content: Content) -> bool:
    if column.holds is Holds.UNITS:
        return content.counts_units
    if column.holds is Holds.DATE:
        return not content.is_empty and content.holds_dates
    return not content.is_empty


class Entries:
    """A bad cell gets an error in `notices`, and its line stays, for the caller to judge."""

    def __init__(self, grid: Grid, layout: SideLayout, options: LineOptions, name: str) -> None:
        """`name` is what messages call the table: its file, or "the sheet Suppliers"."""
        self.layout = layout
        self.options = options
        self.name = name
        self.lines = Lines.of(grid, kind_of(layout, options).names_in, options.ignored)
        self.notices = self.lines.notices
        self.chooser = Chooser(self.lines, layout.vocabulary, options)
        self._choose_columns()
        self._stop_for_questions()
        self._choose_lines()
        for index in np.flatnonzero(self.is_shifted).tolist():
            self.notices.error(f"{self.lines.address(index, None)}: {OVERLONG}")

    def _choose_columns(self) -> None:
        chooser = self.chooser
        # Only for figures and dates does a wrong choice go unseen, or can the cells suggest one.
        telling = (Holds.UNITS, Holds.DATE)
        for column in self.layout.columns:
            chooser.choose(column.name, partial(_fits, column), VAGUE, column.holds in telling)
        if self.layout.rules.find_columns:
            self.layout.rules.find_columns(self)
        for column in self.layout.columns:
            if column.is_needed and column.name not in {*self.places, *chooser.missing}:
                chooser.ask(
                    column.name, self._candidates(column) if column.holds in telling else []
                )
        chooser.finish()

    def _candidates(self, column: SideColumn) -> list[int]:
        """The unused columns that could be this one, best first."""
        contents = {place: self.lines.content(place) for place in self.chooser.unused}
        fitting = {place: one for place, one in contents.items() if _fits(column, one)}
        return likeliest_quantities(fitting) if column.holds is Holds.UNITS else list(fitting)

    def _stop_for_questions(self) -> None:
        if self.lines.questions and self.layout.rules.ask_about_lines:
            self.lines.keep(self.lines.meeting(self.options.where))
            self.layout.rules.ask_about_lines(self)
        self.lines.stop_for_questions()

    def _choose_lines(self) -> None:
        lines, places = self.lines, self.places
        subject = self.layout.names[0]
        # A quantity in a merged cell may be the sum of its lines, so it is not spread over them.
        summed = {places.get(one.name) for one in self.layout.columns if one.holds is Holds.UNITS}
        groups.spread_merged(lines, set(places.values()) - summed)
        lines.keep(np.any([lines.pick(place).filled() for place in places.values()], axis=0))
        first_cells = lines.pick(min(lines.headers)).labels()
        captions = np.where(self.texts(subject) == "", first_cells, self.texts(subject))
        totals = [
            total_labels.names_total(one) and not total_labels.may_be_product(one)
            for one in captions
        ]
        lines.leave_out(np.array(totals, dtype=bool), "totals")
        lines.keep(lines.sound & lines.meeting(self.options.where))
        if not self.layout.rules.keeps_unnamed_lines:
            self.blame(self.texts(subject) == "", subject, "")
            lines.keep(self.texts(subject) != "")

    @property
    def is_shifted(self) -> Flags:
        """The lines with more fields than the header, whose figures cannot be trusted."""
        return self.lines.overlong()

    @property
    def is_own_sheet(self) -> bool:
        """Whether the table is laid out as the workbook's sheet, where a planner types."""
        first = [one for one in self.layout.columns if 0 < one.place <= _HEADERS_THAT_TELL]
        return bool(first) and all(self.lines.headers.get(one.place) == one.header for one in first)

    def lacks(self, name: str) -> bool:
        """Whether a name has no column yet, and the user has not said to do without one."""
        return name not in self.places and name not in self.options.columns

    def header(self, name: str) -> str:
        return self.lines.headers.get(self.places.get(name, NO_COLUMN), "")

    def texts_at(self, place: int) -> Texts:
        labels, codes = self.lines.coded(place)
        return labels[codes]

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def places(self) -> dict[str, int]:
        """The sheet's column for each name that was found."""
        return self.chooser.places

    @property
    def keys(self) -> Keys:
        locations = self.texts("location") if "location" in self.places else None
        return Keys(self.texts("sku"), locations)

    def texts(self, name: str) -> Texts:
        if name not in self.places:
            return no_texts(len(self))
        return self.texts_at(self.places[name])

    def numbers(self, name: str) -> tuple[Floats, Flags]:
        """NaN for blanks and dashes; and where a cell is filled but is no plain number."""
        values, in_packs = self.amounts(name)
        values[in_packs] = np.nan
        return values, np.isnan(values) & ~np.isin(self.texts(name), ["", *DASHES])

    def amounts(self, name: str) -> tuple[Floats, Flags]:
        """Each cell's number, or NaN; and where it is typed in packs, as in "20 cases"."""
        in_packs = np.zeros(len(self), dtype=bool)
        if name not in self.places:
            return blanks(len(self)), in_packs
        found, units = self.lines.numbers({name: self.places[name]}, self.options.decimal)
        values = found[name].values
        for index, unit in units.get(name, {}).items():
            in_packs[index] = unit.in_packs
            if unit.span.unit:
                values[index] = np.nan
        values[found[name].percent | np.isinf(values) | self.is_shifted] = np.nan
        return values, in_packs

    def days(self, name: str) -> tuple[Dates, Flags]:
        """NaT for blanks; and where a cell is filled but is no date, which gets an error."""
        days = self._days(name)
        is_wrong = np.isnat(days) & (self.texts(name) != "")
        self.blame(is_wrong, name, _NO_DATE_VERDICT)
        return days, is_wrong

    def days_together(self, *names: str) -> list[Dates]:
        """As `days`, for columns of which one may show whether the day or the month comes first."""
        present = [name for name in names if name in self.places]
        cells = [self.lines.pick(self.places[name]).values() for name in present]
        stacked = Column.of(np.concatenate(cells).tolist(), np.arange(len(present) * len(self)))

        def address(index: int) -> str:
            column, line = divmod(index, len(self))
            return self.address(line, present[column])

        since_1904 = self.lines.grid.days_since_1904
        moments = dates.read_moments(stacked, self.options.date_order, since_1904, address)
        parts = np.split(moments.day.astype("datetime64[D]"), len(present))
        found = dict(zip(present, parts, strict=True))
        for name, days in found.items():
            self.blame(np.isnat(days) & (self.texts(name) != ""), name, _NO_DATE_VERDICT)
        return [found.get(name, np.full(len(self), NO_DATE)) for name in names]

    def dates_among(self, name: str) -> Dates:
        """Of a column that may also hold ticks and units. NaT where it shows no date for sure."""
        try:
            return np.where(self.numbers(name)[1], self._days(name), NO_DATE)
        except UserError:
            return np.full(len(self), NO_DATE)

    def _days(self, name: str) -> Dates:
        if name not in self.places or not len(self):
            return np.full(len(self), NO_DATE)
        place, lines = self.places[name], self.lines
        moments = dates.read_moments(
            lines.pick(place),
            self.options.date_order,
            lines.grid.days_since_1904,
            partial(lines.address, place=place),
        )
        return moments.day.astype("datetime64[D]")

    def blame(self, is_wrong: Flags, name: str, verdict: str, if_blank: str = "") -> None:
        """Give each of these cells an error, which quotes it and ends in the verdict.

        `if_blank` is a sentence on what to type in an empty cell.
        """
        shown = self.texts(name)
        for index in np.flatnonzero(is_wrong).tolist():
            words = f"is blank. {if_blank}".strip()
            if shown[index]:
                words = f"is {quoted(shown[index])}, {verdict}."
            self.notices.error(f"{self.address(index, name)}: {name} {words}")

    def address(self, index: int, name: str) -> str:
        """That of a cell or, where the table lacks its column, of the row."""
        return self.lines.address(index, self.places.get(name))

    def place_of(self, index: int, name: str) -> str:
        """The address with its file or sheet, for a notice other than an error."""
        return self.located(self.address(index, name))

    def located(self, error: str) -> str:
        """A cell of a text file has no sheet to place it, so the file is named."""
        return error if self.lines.grid.sheet else f"{self.name}, {error}"

    def located_notices(self) -> Notices:
        """All notices, with each error `located`."""
        opening = self.located("")
        return Notices(
            replace(one, words=Words(opening, one.words)) if one.level is Level.ERROR else one
            for one in self.notices
        )
