"""The columns of one table that could hold its SKUs, and how far two of them overlap."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from xlsolver.basics.errors import UserError
from xlsolver.basics.labels import as_seen
from xlsolver.cells.grid import Grid
from xlsolver.cells.period_labels import runs_in
from xlsolver.inputs.declared import INPUTS
from xlsolver.tables.layout.column_naming import find_columns
from xlsolver.tables.layout.content import Content
from xlsolver.tables.sampling import clearly_names_sku, is_dated, names_of, sample_of, sku_rank

# Two samples of this size from 100,000 SKUs still share some forty.
_SAMPLE_ROWS = 2000
# Enough to tell codes from dates and quantities.
_ROWS_SCREENED = 40
_OTHER_NAMES = frozenset(
    (*INPUTS, "quantity", "received", "date", "due_date", "supplier", "location", "status", "uom")
)
# Shorter numbers, and round ones, are quantities or row numbers as often as codes.
_FEWEST_DIGITS = 3
_ROUND_NUMBER = 50
# The share of the smaller column's values that the other must hold. Numbers meet more by chance.
_MATCHING_SHARE = 0.5
_MATCHING_SHARE_OF_NUMBERS = 0.8
# Where chance has a say: in samples, and among numbers that are as short as quantities.
_FEWEST_TELLING_MATCHES = 3


@dataclass(frozen=True, eq=False)
class KeyCandidate:
    place: int
    header: str
    # On the sampled rows.
    labels: list[str]
    sampled_share: float

    @cached_property
    def values(self) -> set[str]:
        return set(self.labels) - {""}

    @cached_property
    def is_unique(self) -> bool:
        return len(self.values) == len(self.labels) - self.labels.count("")

    @cached_property
    def is_numeric(self) -> bool:
        return all(map(str.isdigit, self.values))

    @cached_property
    def mean_length(self) -> float:
        return sum(map(len, self.values)) / len(self.values)

    @cached_property
    def coverage(self) -> float:
        """The chance that a value of the whole column is in the sample (Good and Turing)."""
        seen_once = sum(count == 1 for count in Counter(self.labels).values())
        return 1 - seen_once / len(self.labels) * (1 - self.sampled_share)

    def matches_with(self, other: "KeyCandidate") -> int:
        """How many values both hold. 0 if they are so few that it may be chance."""
        shared = len(self.values & other.values)
        possible = min(len(self.values) * other.coverage, len(other.values) * self.coverage)
        are_numbers = self.is_numeric and other.is_numeric
        needed_share = _MATCHING_SHARE_OF_NUMBERS if are_numbers else _MATCHING_SHARE
        if shared < needed_share * possible:
            return 0
        are_short = are_numbers and other.mean_length <= _FEWEST_DIGITS
        are_named = clearly_names_sku(self.header) and clearly_names_sku(other.header)
        is_chancy = (are_short and not are_named) or possible < 1
        return 0 if is_chancy and shared < _FEWEST_TELLING_MATCHES else shared


@dataclass(frozen=True)
class KeyCandidates:
    columns: list[KeyCandidate]
    # The column that the user gave or, failing that, the one that its header alone would give.
    default_place: int | None = None
    is_stated: bool = False
    has_dates: bool = False


def candidates_in(grid: Grid, stated: str | None) -> KeyCandidates:
    """No columns where the table is empty or lacks the stated one. Its reader will say so."""
    try:
        sample = sample_of(grid, _SAMPLE_ROWS)
        table = sample.table
        named = find_columns("sku", stated, table.headers, filled=grid.columns) if stated else ()
    except UserError:
        return KeyCandidates([])
    if stated == "":
        return KeyCandidates([])

    in_runs = {place for run in runs_in(table.headers, {}) for place in run.places}
    screened_rows = table.rows[:: len(table) // _ROWS_SCREENED + 1]
    contents = {
        place: Content(header, grid.pick(place, screened_rows))
        for place, header in table.headers.items()
        if place not in in_runs
    }
    dated = {place for place, content in contents.items() if is_dated(content)}
    fitting = [place for place in contents if place not in dated and _may_be_key(contents[place])]
    columns = [
        KeyCandidate(
            place=place,
            header=table.headers.get(place, ""),
            labels=as_seen(table.pick(place).labels().tolist()),
            sampled_share=sample.share,
        )
        for place in named or fitting
    ]
    return KeyCandidates(
        columns=[column for column in columns if column.values],
        default_place=named[0] if named else _place_by_header(table.headers),
        is_stated=bool(named),
        has_dates=bool(dated),
    )


def _place_by_header(headers: dict[int, str]) -> int | None:
    ranks = {place: sku_rank(text) for place, text in headers.items() if "sku" in names_of(text)}
    best = [place for place, rank in ranks.items() if rank == min(ranks.values())]
    return best[0] if len(best) == 1 else None


def _may_be_key(content: Content) -> bool:
    if clearly_names_sku(content.header):
        return True
    names = names_of(content.header)
    if content.is_empty or content.is_flag or (names & _OTHER_NAMES and "sku" not in names):
        return False
    return not content.is_numeric or _are_code_numbers(content)


def _are_code_numbers(content: Content) -> bool:
    numbers = content.numbers
    if content.is_money or not content.is_whole or (numbers < 0).any():
        return False
    if (numbers % _ROUND_NUMBER == 0).all():
        return False
    labels = content.labels[content.filled].tolist()
    return min(map(len, labels)) >= _FEWEST_DIGITS
