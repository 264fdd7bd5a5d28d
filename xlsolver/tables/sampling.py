"""A first look at a table of unknown kind: its headers, and a sample of its rows."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from xlsolver.basics.arrays import Ints
from xlsolver.basics.vocabulary import VOCABULARY
from xlsolver.cells.grid import DATE, Grid
from xlsolver.cells.period_labels import runs_in
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import VAGUE, Headers, meaning_of, roles_of
from xlsolver.tables.layout.heading import find_heading
from xlsolver.tables.layout.table import Table

# The sections of vocabulary.toml for the tables of lines that a planner imports.
_SECTIONS = ("sales", "open_orders", "suppliers", "stock_count")
_PERIODS = "periods"
# M001 and W12 read as a month and a week, but are more often SKUs.
_LETTER_AND_NUMBER = re.compile(r"[A-Za-z]\W?\d+")


@lru_cache(maxsize=4096)
def names_of(header: str) -> frozenset[str]:
    """All that a header may mean, in a table of any kind."""
    names = {name for section in _SECTIONS for name in roles_of(header, section)}
    if meaning := meaning_of(header):
        names.add(meaning.name)
    return frozenset(names)


def any_names_in(headers: Headers) -> set[str]:
    """The names that a row would give if it were the header row of any kind of table."""
    # One name for each header, or a title such as "Stock" would count as several.
    names = {min(names_of(header)) for header in headers.values() if names_of(header)}
    names |= {name for header in headers.values() for name in _names_of_events(header)}
    if names and runs_in(headers, {}):
        names.add(_PERIODS)
    return names


def _names_of_events(header: str) -> set[str]:
    """Words such as "From" help to find the header row, but say nothing of other tables."""
    return set() if names_of(header) else set(roles_of(header, "events"))


def sku_rank(header: str) -> int:
    """How surely a header means the SKU. The lower rank wins."""
    no_rank = len(VOCABULARY["labels"]["sku"]) + 1
    return roles_of(header, "sales").get("sku", no_rank)


def clearly_names_sku(header: str) -> bool:
    """True for "SKU" and "Item", but not for "Name" or "Code", which any table may have."""
    return sku_rank(header) <= VAGUE


def is_dated(content: Content) -> bool:
    """Whether a column holds dates or periods, and not codes that look like them."""
    if content.is_empty or clearly_names_sku(content.header) or not content.holds_dates:
        return False
    if names_of(content.header) & {"date", "due_date"} or content.column.has_format(DATE).any():
        return True
    first_label = content.labels[content.filled][0]
    return not (content.is_numeric or _LETTER_AND_NUMBER.fullmatch(first_label))


@dataclass(frozen=True)
class TableSample:
    # With the sampled rows alone.
    table: Table
    # The share of all rows that they are.
    share: float


def sample_of(grid: Grid, most_rows: int) -> TableSample:
    """Takes no longer for a long table than for a short one."""
    heading = find_heading(grid, any_names_in)
    last_row = max(int(column.rows[-1]) for column in grid.columns.values() if len(column.rows))
    row_count = last_row - heading.last_row
    rows = heading.last_row + 1 + _positions(row_count, most_rows)
    share = len(rows) / row_count if row_count else 1.0
    return TableSample(Table(grid, heading, rows), share)


def _positions(count: int, most: int) -> Ints:
    if count <= most:
        return np.arange(count)
    # At random, as a stride may keep in step with the SKUs. Seeded, so that a file has one answer.
    return np.sort(np.random.default_rng(0).choice(count, most, replace=False))
