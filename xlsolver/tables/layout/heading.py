"""Finds a table's header row, and a second one that completes it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from math import isnan

from xlsolver.basics.errors import UserError
from xlsolver.basics.vocabulary import words_of
from xlsolver.cells.grid import Grid
from xlsolver.cells.numbers import readings
from xlsolver.cells.period_labels import label_of, runs_in
from xlsolver.tables.layout.header_units import is_unit
from xlsolver.tables.layout.headers import Headers, squashed

# Room for any report's title and filters above its headers.
HEADER_SEARCH_ROWS = 100
# One known word may be chance, as in a title.
_MIN_NAMES_IN_HEADER_ROW = 2
# Squashed headers that only our own template has.
_TEMPLATE_HEADERS = frozenset(("optstamp", "optsolved"))

# Gives the names, such as "sku" or "date", that a row would supply if it were the header row.
NamesIn = Callable[[Headers], set[str]]


@dataclass
class Heading:
    """A table's headers. Its data starts below `last_row`, which is `row` or the one after."""

    row: int
    last_row: int
    headers: Headers
    # What stands above a run of periods, such as "Sales" or a year.
    banners: Headers = field(default_factory=dict)
    ignored: Headers = field(default_factory=dict)

    @property
    def is_template(self) -> bool:
        """Whether this is our own sheet, whose rows of titles and units are no headers."""
        return any(squashed(header) in _TEMPLATE_HEADERS for header in self.headers.values())


def find_heading(grid: Grid, names_in: NamesIn, ignored: Collection[str] = ()) -> Heading:
    """The grid's headers, but for those that the user has said to ignore."""
    heading = _whole_heading(grid, names_in)
    unwanted = {squashed(header) for header in ignored}
    kept = {p: text for p, text in heading.headers.items() if squashed(text) not in unwanted}
    heading.ignored = {p: text for p, text in heading.headers.items() if p not in kept}
    heading.headers = kept
    if not kept:
        raise UserError("Every column is ignored, so there is nothing to read.")
    return heading


def _whole_heading(grid: Grid, names_in: NamesIn) -> Heading:
    """The grid's header row, joined with the row below or above if that completes it."""
    rows = grid.first_rows(HEADER_SEARCH_ROWS)
    if not rows:
        subject = f"The sheet {grid.sheet}" if grid.sheet else "The table"
        raise UserError(f"{subject} is empty.")
    row = _header_row(rows, names_in)
    heading = Heading(row=row, last_row=row, headers=rows[row])
    if heading.is_template:
        return heading

    below = rows.get(row + 1, {})
    if _continues(heading.headers, below, names_in):
        return _joined(row, row + 1, heading.headers, below, names_in)

    above = rows.get(row - 1, {})
    if _heads_columns(above, heading.headers):
        heading = _joined(row, row, above, heading.headers, names_in)
        # A title above an empty column is no header.
        in_use = {place for number, cells in rows.items() if number >= row for place in cells}
        heading.headers = {
            place: header for place, header in heading.headers.items() if place in in_use
        }
    return heading


def _header_row(rows: dict[int, Headers], names_in: NamesIn) -> int:
    """The first row that names the most or, failing that, is over half as wide as the widest."""
    name_counts = {row: len(names_in(cells)) for row, cells in rows.items()}
    best_row = max(name_counts, key=lambda row: name_counts[row])
    if name_counts[best_row] >= _MIN_NAMES_IN_HEADER_ROW:
        return best_row
    widest = max(len(cells) for cells in rows.values())
    is_wide = {row: len(cells) > widest / 2 for row, cells in rows.items()}
    return max(is_wide, key=lambda row: is_wide[row])


def _heads_columns(above: Headers, headers: Headers) -> bool:
    """Whether the row above the headers belongs to them. A lone cell at the left is a title."""
    if len(above) == 1:
        return min(above) > min(headers)
    return bool(above)


def _period_places(cells: Headers) -> set[int]:
    """The places of the cells that are part of a run of periods."""
    return {place for run in runs_in(cells, {}) for place in run.places}


def _continues(upper: Headers, lower: Headers, names_in: NamesIn) -> bool:
    """Whether the lower row holds units or the rest of the headers, and no data."""
    periods = _period_places(lower)
    headers_above_periods = {upper[place] for place in periods if place in upper}
    if len(headers_above_periods) == len(periods):
        # Dates that each have a header of their own are data.
        periods = set()

    header_like_count = len(periods)
    for place in lower.keys() - periods:
        text = lower[place]
        if _is_number(text) or label_of(text):
            return False
        if not words_of(text):
            continue
        both = f"{upper.get(place, '')} {text}"
        if is_unit(text) or names_in({place: both}) or names_in({place: text}):
            header_like_count += 1
    return header_like_count > len(lower) / 2


def _is_number(text: str) -> bool:
    """Whether a text is a number with either decimal mark."""
    reading = readings(text)
    return not (isnan(reading[0]) and isnan(reading[1]))


def _joined(row: int, last_row: int, upper: Headers, lower: Headers, names_in: NamesIn) -> Heading:
    """One heading from two rows. The main one is `row`: the lower if it is also `last_row`."""
    heading = Heading(row=row, last_row=last_row, headers={})
    periods = _period_places(lower)
    has_run = len(periods) > 1
    # An upper cell holds for the columns to its right, up to the next one.
    banner = ""
    for place in sorted({*upper, *lower}):
        top = upper.get(place, "")
        bottom = lower.get(place, "")
        banner = top or banner
        if place in periods or (banner and not has_run and label_of(bottom)):
            heading.headers[place] = bottom
            heading.banners[place] = banner
            continue

        main = bottom if row == last_row else top
        both = f"{top} {bottom}".strip()
        candidates = [both, main, bottom, top, f"{banner} {bottom}"]
        recognised = (text for text in candidates if text and names_in({place: text}))
        heading.headers[place] = next(recognised, main or both)
    return heading
