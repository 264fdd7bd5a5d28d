"""What stays the same in each week's export of one report: its columns, but for their dates."""

from collections import Counter
from dataclasses import dataclass
from hashlib import sha256

from xlsolver.basics.vocabulary import WORDS, words_of
from xlsolver.cells.grid import Grid, letters_of
from xlsolver.cells.period_labels import label_of
from xlsolver.tables.layout.column_naming import choice
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.layout.heading import Heading, find_heading
from xlsolver.tables.sampling import any_names_in

LAYOUT_PREFIX = "layout-"
_ID_DIGITS = 12


@dataclass(frozen=True)
class FileColumn:
    """One column, or all those of a run of periods."""

    # The same next week.
    identity: str
    places: tuple[int, ...]
    headers: tuple[str, ...]
    # What an option calls it in this week's file: a header, a letter, or a range of letters.
    named: str

    @property
    def title(self) -> str:
        if len(self.headers) == 1:
            return self.headers[0]
        return f"{self.headers[0]} to {self.headers[-1]}"


def layout_of(grid: Grid) -> str:
    """An id that a file's name, its title lines and the periods in its headers do not change."""
    identities = [
        column.identity for column in columns_in(grid) if not _is_total_of_periods(column)
    ]
    digest = sha256("\n".join(identities).encode("utf-8", "replace")).hexdigest()
    return LAYOUT_PREFIX + digest[:_ID_DIGITS]


def columns_in(grid: Grid) -> list[FileColumn]:
    return columns_under(find_heading(grid, any_names_in))


def columns_under(heading: Heading) -> list[FileColumn]:
    """From left to right, with those that are ignored."""
    headers = dict(sorted((heading.headers | heading.ignored).items()))
    times_seen: Counter[str] = Counter()
    places_of: dict[str, list[int]] = {}
    for place, header in headers.items():
        identity = _period_identity(header, heading.banners.get(place, ""))
        if not identity:
            times_seen[squashed(header)] += 1
            identity = f"{squashed(header)} #{times_seen[squashed(header)]}"
        places_of.setdefault(identity, []).append(place)

    columns = []
    for identity, places in places_of.items():
        named = choice("", places[0], headers).value
        if len(places) > 1:
            named = f"{letters_of(places[0])}:{letters_of(places[-1])}"
        own_headers = tuple(headers[place] for place in places)
        columns.append(FileColumn(identity, tuple(places), own_headers, named))
    return columns


def _period_identity(header: str, banner: str) -> str:
    """What the headers of one run share. "" for a header that names no period."""
    label = label_of(header)
    if label is None:
        return ""
    dated_banner = label_of(banner)
    subject = dated_banner.stem if dated_banner else banner
    return f"each {label.unit}:{squashed(subject + label.stem)}"


def _is_total_of_periods(column: FileColumn) -> bool:
    """A column such as "Q1 Total" comes and goes as the months roll on."""
    label = label_of(column.headers[0])
    return label is not None and not WORDS["total"].isdisjoint(words_of(label.stem))
