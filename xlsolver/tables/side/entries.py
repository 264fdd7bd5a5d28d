"""What the short tables beside the SKUs share: open orders, suppliers, counts and stock-outs."""

from dataclasses import replace
from functools import partial

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Texts, blanks, no_texts
from xlsolver.basics.notices import Level, Notices, Words
from xlsolver.basics.words import quoted
from xlsolver.business.keys import Keys
from xlsolver.cells import dates
from xlsolver.cells.grid import Grid
from xlsolver.tables.layout import groups
from xlsolver.tables.layout.amounts import DASHES
from xlsolver.tables.layout.chooser import Chooser, LineOptions, names_in
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import VAGUE
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.table import OVERLONG, TableKind

_DATES = ("due_date", "from", "to")
_UNITS = ("quantity", "on_hand")


def kind_of(
    kind: str, needed: tuple[str, ...], optional: tuple[str, ...], options: LineOptions
) -> TableKind:
    named = partial(names_in, kind=kind, names=(*needed, *optional), options=options)
    return TableKind(named, set(needed).issubset)


def _fits(name: str, content: Content) -> bool:
    if name in _UNITS:
        return content.counts_units
    return not content.is_empty and (name not in _DATES or content.holds_dates)


class Entries:
    """A bad cell gets an error in `notices`, and its line stays, for the caller to judge."""

    def __init__(
        self, grid: Grid, kind: str, needed: tuple[str, ...], optional: tuple[str, ...],
        options: LineOptions,
    ) -> None:  # fmt: skip
        self.lines = lines = Lines.of(grid, kind_of(kind, needed, optional, options).names_in)
        self.options, self.chooser = options, Chooser(lines, kind, options)
        self.notices = lines.notices
        for name in (*needed, *optional):
            self.chooser.choose(name, partial(_fits, name), VAGUE, name in (*_UNITS, *_DATES))
        for name in (name for name in needed if name not in self.places):
            offered = [p for p in self.chooser.unused if _fits(name, lines.content(p))]
            self.chooser.ask(name, offered if name in (*_UNITS, *_DATES) else [])
        self.chooser.finish()
        summed = {self.places.get(name) for name in _UNITS}
        groups.spread_merged(lines, set(self.places.values()) - summed)
        lines.keep(np.any([lines.pick(place).filled() for place in self.places.values()], axis=0))
        first = self.texts(needed[0])
        captions = np.where(first == "", lines.pick(min(lines.headers)).labels(), first)
        totals = [groups.names_total(one) and not groups.may_be_product(one) for one in captions]
        lines.leave_out(np.array(totals, dtype=bool), "totals")
        lines.keep(lines.sound & lines.meeting(options.where))
        self.blame(self.texts(needed[0]) == "", needed[0], "")
        lines.keep(self.texts(needed[0]) != "")
        self.shifted = lines.overlong()
        for index in np.flatnonzero(self.shifted).tolist():
            self.notices.error(f"{lines.address(index, None)}: {OVERLONG}")

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def places(self) -> dict[str, int]:
        return self.chooser.places

    def texts(self, name: str) -> Texts:
        if name not in self.places:
            return no_texts(len(self))
        labels, codes = self.lines.coded(self.places[name])
        return labels[codes]

    @property
    def keys(self) -> Keys:
        return Keys(
            self.texts("sku"), self.texts("location") if "location" in self.places else None
        )

    def blame(self, wrong: Flags, name: str, verdict: str) -> None:
        shown = self.texts(name)
        for index in np.flatnonzero(wrong).tolist():
            words = f"is {quoted(shown[index])}, {verdict}." if shown[index] else "is blank."
            self.notices.error(f"{self.lines.address(index, self.places[name])}: {name} {words}")

    def located(self, error: str, file: str) -> str:
        """A cell of a text file has no sheet to place it, so the file is named."""
        return error if self.lines.grid.sheet else f"{file}, {error}"

    def located_notices(self, file: str) -> Notices:
        """All notices, with each error `located`."""
        opening = self.located("", file)
        notices = Notices()
        for notice in self.notices:
            if notice.level is Level.ERROR:
                notices.append(replace(notice, words=Words(opening, notice.words)))
            else:
                notices.append(notice)
        return notices

    def numbers(self, name: str) -> tuple[Floats, Flags]:
        """NaN for blanks and dashes, and where a cell is filled but is no plain number."""
        if name not in self.places:
            return blanks(len(self)), np.zeros(len(self), dtype=bool)
        found, units = self.lines.numbers({name: self.places[name]}, self.options.decimal)
        values, shown = found[name].values, self.texts(name)
        odd = [i for i, unit in units.get(name, {}).items() if unit.span.unit or unit.in_packs]
        values[odd] = values[found[name].percent | np.isinf(values) | self.shifted] = np.nan
        return values, np.isnan(values) & ~np.isin(shown, ["", *DASHES])

    def days(self, name: str) -> tuple[np.ndarray, Flags]:
        """NaT for blanks, and where a cell is filled but is no date."""
        if name not in self.places or not len(self):
            return np.full(len(self), "NaT", "datetime64[D]"), np.zeros(len(self), dtype=bool)
        place, lines = self.places[name], self.lines
        moments = dates.read_moments(
            lines.pick(place), self.options.date_order, lines.grid.days_since_1904,
            partial(lines.address, place=place),
        )  # fmt: skip
        wrong = np.isnan(moments.day) & (self.texts(name) != "")
        self.blame(wrong, name, "which is not a date like 2027-01-04")
        return moments.day.astype("datetime64[D]"), wrong
