"""What the sales say about each SKU itself: its cost, price, description and supplier.

Only each series' last few lines are read, which keeps the facts recent and a large file quick.
"""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, as_texts, blanks, no_texts
from xlsolver.basics.vocabulary import WORDS
from xlsolver.cells.numbers import read_numbers
from xlsolver.tables.layout.chooser import Chooser
from xlsolver.tables.layout.header_units import is_in_packs
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.layout.table import NO_COLUMN
from xlsolver.tables.sales.header_words import PARTIES, mentions
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.quantities import is_in_stock_units
from xlsolver.tables.sales.row_keys import without_code
from xlsolver.tables.sales.sku_column import is_description

# Each figure, and the role of the columns that hold it times the quantity.
_TOTAL_OF = {"unit_cost": "line_cost", "price": "line_value"}
_TEXT_NAMES = ("description", "supplier")
# The median of so many lines passes over a discount or a slip, and soon follows a new price.
_LATEST_LINES = 5
# Ranks of the lists under sales.price and sales.unit_cost in vocabulary.toml. Up to the first, a
# header says "per unit". Up to the second it usually means that. Beyond, it takes proof.
_PER_UNIT_RANK = 1
_USUAL_RANK = 2
# Figures are rounded, so two that differ by this share are the same.
_ROUNDING = 0.01
# No discount makes a line's total this many times less than its price times its quantity.
_BEYOND_DISCOUNT = 3
# So many lines show how a figure goes with the quantity.
_LEAST_EVIDENCE = 2
# The first lines that show the file's decimal mark, where a figure's own cells do not.
_DECIMAL_MARK_LINES = 1000


@dataclass(frozen=True)
class _LatestLines:
    """Each series' last few lines, by series and then oldest first."""

    indices: Ints
    series: Ints
    # NaN where a row has a quantity for each period.
    quantity: Floats
    series_count: int


def add_facts_of_lines(history: History, lines: Lines, columns: Chooser) -> None:
    """Give a history that has an entry for each sound line the facts on those lines."""
    if not _may_have_facts(columns):
        return
    # A return, or a line without a sale, may carry another price or none. So sales sort last.
    is_sale = history.quantity > 0
    in_order = np.lexsort((history.seconds, is_sale, history.series))
    series = history.series[in_order]
    series_ends = np.cumsum(np.bincount(series))
    is_latest = series_ends[series] - np.arange(len(series)) <= _LATEST_LINES
    entries = in_order[is_latest]
    latest = _LatestLines(
        indices=np.flatnonzero(lines.sound)[entries],
        series=history.series[entries],
        quantity=history.quantity[entries],
        series_count=len(history.keys),
    )
    _add_facts(history, lines, columns, latest)


def add_facts_of_rows(history: History, lines: Lines, columns: Chooser, series: Ints) -> None:
    """Give a history that has a column for each period the facts on its rows."""
    if not _may_have_facts(columns):
        return
    indices = np.flatnonzero(lines.sound)
    indices = indices[np.argsort(series[indices], kind="stable")]
    latest = _LatestLines(indices, series[indices], blanks(len(indices)), len(history.keys))
    _add_facts(history, lines, columns, latest)


def _may_have_facts(columns: Chooser) -> bool:
    names = (*_TOTAL_OF, *_TEXT_NAMES)
    has_column = any(name in columns.places or columns.ranks(name) for name in names)
    return has_column or is_description(columns, columns.places.get("sku", NO_COLUMN))


def _add_facts(history: History, lines: Lines, columns: Chooser, latest: _LatestLines) -> None:
    if not len(latest.indices):
        return
    reader = _FactReader(lines, columns, latest)
    for name in _TOTAL_OF:
        reader.choose_figure(name)
        if name in columns.places:
            history.figures[name] = reader.medians(columns.places[name])
    for name in _TEXT_NAMES:
        reader.choose_text(name)
        if name in columns.places:
            history.texts[name] = reader.last_texts(columns.places[name])

    sku_place = columns.places.get("sku", NO_COLUMN)
    if "description" not in history.texts and is_description(columns, sku_place):
        history.texts["description"] = reader.last_texts(sku_place)
    if "description" in history.texts:
        descriptions = history.texts["description"].tolist()
        history.texts["description"] = as_texts([without_code(text) for text in descriptions])


@dataclass
class _FactReader:
    """Chooses and reads the columns of facts, on the latest lines."""

    lines: Lines
    columns: Chooser
    latest: _LatestLines

    def choose_text(self, name: str) -> None:
        if name in self.columns.options.columns:
            return
        for place in self.columns.ranks(name):
            content = self.lines.content(place)
            is_only_codes = name == "description" and content.is_numeric
            is_about_party = name == "description" and mentions(content.header, PARTIES)
            if not (content.is_empty or is_only_codes or is_about_party):
                self.columns.places[name] = place
                return

    def choose_figure(self, name: str) -> None:
        """Take the best column that is clearly for one of the stock's units, if any is."""
        ranks = self.columns.ranks(name)
        if name in self.columns.options.columns or not ranks:
            return
        if self._has_other_units() or self._has_several_currencies():
            return
        totals = [np.abs(self._numbers(place)) for place in self.columns.ranks(_TOTAL_OF[name])]
        for place, rank in ranks.items():
            if self._is_per_unit(self._numbers(place), rank, totals):
                self.columns.places[name] = place
                return

    def medians(self, place: int) -> Floats:
        """By series: the middle one of its figures above 0. Of two, the higher."""
        figures = self._numbers(place)
        is_usable = (figures > 0) & np.isfinite(figures)
        is_sale = ~(self.latest.quantity <= 0)
        has_sale = np.bincount(self.latest.series, is_usable & is_sale) > 0
        is_usable &= is_sale | ~has_sale[self.latest.series]
        series = self.latest.series[is_usable]
        ascending = figures[is_usable][np.lexsort((figures[is_usable], series))]
        counts = np.bincount(series, minlength=self.latest.series_count)
        middles = np.cumsum(counts) - counts + counts // 2
        medians = blanks(self.latest.series_count)
        medians[counts > 0] = ascending[middles[counts > 0]]
        return medians

    def last_texts(self, place: int) -> Texts:
        """By series: its latest text that is not blank."""
        labels = self._labels(place)
        is_filled = labels != ""
        texts = no_texts(self.latest.series_count)
        # Where a series is assigned to several times, the last stays.
        texts[self.latest.series[is_filled]] = labels[is_filled]
        return texts

    def _has_other_units(self) -> bool:
        """Whether lines may be priced by the box, while the stock is counted in pieces."""
        columns = self.columns
        quantity_header = self.lines.headers.get(columns.places.get("quantity", NO_COLUMN), "")
        if is_in_stock_units(columns) or is_in_packs(quantity_header):
            return True
        if "factor" in columns.places:
            return bool((np.abs(self._numbers(columns.places["factor"]) - 1) > 0).any())
        measures = {label for place in columns.ranks("uom") for label in self._labels(place)}
        return any(mentions(measure, WORDS["packs"]) for measure in measures)

    def _has_several_currencies(self) -> bool:
        places = self.columns.ranks("currency")
        return any(len(set(self.lines.coded(place)[0].tolist()) - {""}) > 1 for place in places)

    def _is_per_unit(self, figures: Floats, rank: int, totals: list[Floats]) -> bool:
        """Whether figures are for one unit, going by their header, their course and any totals."""
        if not (figures > 0).any():
            return False
        quantity = np.where(self.latest.quantity > 0, self.latest.quantity, np.nan)
        is_telling = (figures > 0) & (np.abs(quantity - 1) > _ROUNDING)
        products = (figures * quantity)[is_telling]
        totals = [total[is_telling] for total in totals if (total[is_telling] > 0).any()]
        if any(_are_same(products, total).mean() > 1 / 2 for total in totals):
            return True
        if totals and all((products > _BEYOND_DISCOUNT * total).mean() > 1 / 2 for total in totals):
            return False
        if any(_are_same(figures[is_telling], total).mean() > 1 / 2 for total in totals):
            return False

        # From one line of a SKU to its next, a price stays while a total goes with the quantity.
        series = self.latest.series
        is_comparable = (series[1:] == series[:-1]) & (np.abs(np.diff(quantity)) > 0)
        is_comparable &= figures[1:] > 0
        per_unit = figures / quantity
        stays = (is_comparable & _are_same(figures[1:], figures[:-1])).sum()
        goes_with_quantity = (is_comparable & _are_same(per_unit[1:], per_unit[:-1])).sum()
        if goes_with_quantity > stays:
            return rank <= _PER_UNIT_RANK and bool(goes_with_quantity < _LEAST_EVIDENCE)
        all_are_single = bool((self.latest.quantity == 1).all())
        return rank <= _USUAL_RANK or all_are_single or bool(stays >= _LEAST_EVIDENCE)

    def _labels(self, place: int) -> Texts:
        ascending, positions = np.unique(self.latest.indices, return_inverse=True)
        return self.lines.pick(place, ascending).labels()[positions]

    def _numbers(self, place: int) -> Floats:
        lines = self.lines
        ascending, positions = np.unique(self.latest.indices, return_inverse=True)
        top = np.arange(min(len(lines), _DECIMAL_MARK_LINES))
        numbers = read_numbers(
            {place: lines.pick(place, ascending)},
            self.columns.options.decimal,
            lines.grid.decimal_hint,
            lambda: (lines.pick(other, top) for other in lines.headers),
        )[place]
        return np.where(numbers.percent, np.nan, numbers.values)[positions]


def _are_same(some: Floats, others: Floats) -> Flags:
    return np.isclose(some, others, rtol=_ROUNDING)
