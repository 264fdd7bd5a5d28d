"""Finds a table's header row, and a second one that completes it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import isnan

from xlsolver.basics.errors import UserError
from xlsolver.basics.vocabulary import words_of
from xlsolver.cells.grid import Grid
from xlsolver.cells.numbers import readings
from xlsolver.cells.period_labels import label_of, runs_in
from xlsolver.tables.layout.headers import Headers, is_unit, squashed

HEADER_SEARCH_ROWS = 100

NamesIn = Callable[[Headers], set[str]]


@dataclass
class Heading:
    row: int
    last_row: int
    headers: Headers
    # What stands above a run of periods, such as "Sales" or a year.
    banners: Headers = field(default_factory=dict)

    @property
    def is_template(self) -> bool:
        """Its rows of titles and units are no part of the headers."""
        return not {"optstamp", "optsolved"}.isdisjoint(map(squashed, self.headers.values()))


def find_heading(grid: Grid, names_in: NamesIn) -> Heading:
    """The first row that names the most or, failing that, has the most cells."""
    rows = grid.first_rows(HEADER_SEARCH_ROWS)
    if not rows:
        raise UserError(f"{f'The sheet {grid.sheet}' if grid.sheet else 'The table'} is empty.")
    scores = {row: len(names_in(headers)) for row, headers in rows.items()}
    if max(scores.values()) < 2:
        widest = max(map(len, rows.values()))
        scores = {row: int(2 * len(headers) > widest) for row, headers in rows.items()}
    row = max(scores, key=scores.__getitem__)
    heading = Heading(row, row, rows[row])
    if heading.is_template:
        return heading
    above, below = rows.get(row - 1, {}), rows.get(row + 1, {})
    if _continues(heading.headers, below, names_in):
        return _joined(row, row + 1, heading.headers, below, names_in)
    if len(above) > 1 or (above and min(above) > min(heading.headers)):
        joined = _joined(row, row, above, heading.headers, names_in)
        # A title above an empty column is no header.
        used = {place for later, cells in rows.items() if later >= row for place in cells}
        joined.headers = {place: text for place, text in joined.headers.items() if place in used}
        return joined
    return heading


def _in_runs(cells: Headers) -> set[int]:
    return {place for run in runs_in(cells, {}) for place in run.places}


def _continues(upper: Headers, lower: Headers, names_in: NamesIn) -> bool:
    """Whether the lower row holds units or the rest of the headers, and no data."""
    periods = _in_runs(lower)
    if periods <= upper.keys() and len({upper[place] for place in periods}) == len(periods):
        periods = set()
    telling = len(periods)
    for place in lower.keys() - periods:
        text = lower[place]
        if not isnan(readings(text)[0]) or not isnan(readings(text)[1]) or label_of(text):
            return False
        if not words_of(text):
            continue
        both = names_in({place: f"{upper.get(place, '')} {text}"})
        telling += is_unit(text) or bool(both or names_in({place: text}))
    return 2 * telling > len(lower)


def _joined(row: int, last_row: int, upper: Headers, lower: Headers, names_in: NamesIn) -> Heading:
    heading, periods, banner = Heading(row, last_row, {}), _in_runs(lower), ""
    for place in sorted({*upper, *lower}):
        top, bottom = upper.get(place, ""), lower.get(place, "")
        banner = top or banner
        both = f"{top} {bottom}".strip()
        if place in periods or (label_of(bottom) and len(periods) < 2 and banner):
            heading.headers[place], heading.banners[place] = bottom, banner
            continue
        own = bottom if row == last_row else top
        ways = [both, own, bottom, top, f"{banner} {bottom}"]
        named = (way for way in ways if way and names_in({place: way}))
        heading.headers[place] = next(named, own or both)
    return heading
