"""Columns of a table of lines, such as sales or open orders, by header and content together."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notice, Words
from xlsolver.basics.words import listed, quoted
from xlsolver.cells.grid import letters_of
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import OWN_NAME, Headers, known_layout, roles_of, squashed
from xlsolver.tables.layout.table import (
    Condition,
    Table,
    find_columns,
    header_list,
    refuse_rivals,
    ways_to_name,
)

Test = Callable[[Content], bool]


@dataclass(frozen=True)
class LineOptions:
    """What the user has said about a table of lines."""

    columns: Mapping[str, str] = field(default_factory=dict)
    given: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    date_order: str | None = None
    where: tuple[Condition, ...] = ()


def names_in(headers: Headers, kind: str, names: tuple[str, ...], options: LineOptions) -> set[str]:
    """Which of these names a row would give if it were the header row."""
    found = {name for header in headers.values() for name in roles_of(header, kind)}
    shown = set(map(squashed, headers.values()))
    found |= {name for name, wanted in options.columns.items() if squashed(wanted) in shown}
    return found & set(names)


class Chooser:
    def __init__(self, table: Table, kind: str, options: LineOptions) -> None:
        self.table, self.kind, self.options = table, kind, options
        self.system, self.known = known_layout(table.headers)
        self.places: dict[str, int] = {}
        self.runs: dict[str, tuple[int, ...]] = {}
        self.missing: dict[str, Words] = {}
        # The columns that say what kind of line it is.
        self.markers: dict[int, str] = {}
        for name, wanted in options.columns.items():
            if wanted:
                may_be_run = kind == "sales" and name in ("sku", "quantity")
                found = find_columns(name, wanted, table.headers, may_be_run, table.grid.columns)
                if len(found) > 1:
                    self.runs[name] = found
                else:
                    self.places[name] = found[0]

    @property
    def unused(self) -> list[int]:
        taken = {*self.places.values(), *(place for run in self.runs.values() for place in run)}
        return [place for place in self.table.headers if place not in {*taken, *self.markers}]

    def ranks(self, name: str) -> dict[int, int]:
        """The unused columns whose header may mean this, best first."""
        roles = {place: roles_of(self.table.headers[place], self.kind) for place in self.unused}
        ranks = {place: found[name] for place, found in roles.items() if name in found}
        if self.known.get(name) in roles:
            ranks[self.known[name]] = OWN_NAME
        return dict(sorted(ranks.items(), key=lambda item: item[1]))

    def choose(self, name: str, fits: Test, trusted: int = 0, asks: bool = True) -> None:
        """Take the best column that fits. If none does, a header up to rank `trusted` will do."""
        if name in self.options.columns or name in self.places:
            return
        ranks = self.ranks(name)
        found = {p: rank for p, rank in ranks.items() if fits(self.table.content(p))}
        found = found or {place: rank for place, rank in ranks.items() if rank <= trusted}
        best = [place for place, rank in found.items() if rank == min(found.values())]
        if len(best) > 1 and asks:
            raise refuse_rivals(name, best, self.table.headers)
        if best:
            self.places[name] = best[0]

    def ask(self, name: str, offered: list[int], otherwise: Words | None = None) -> None:
        """Note that a column is missing, and which ones could be it."""
        ways = ways_to_name(name, offered, self.table)
        if otherwise:
            ways.append(otherwise)
        self.missing[name] = Words.joined(" ", ways)

    def finish(self, more: tuple[str, ...] = ()) -> None:
        """Stop for all that is missing, or else say what was taken."""
        table = self.table
        if self.missing:
            ways = [Words(f"\n  {name}: ", words) for name, words in self.missing.items()]
            opening = f"No column was found for {listed(list(self.missing))}."
            raise UserError(f"{opening} {header_list(table.headers)}", *ways)
        taken = [*self.places.items(), *((role, place) for place, role in self.markers.items())]
        lines = [f"  {n} <- {quoted(table.headers.get(p, ''))} ({letters_of(p)})" for n, p in taken]
        unused = [f"Columns not used: {listed(list(map(table.title, self.unused)))}."]
        opening = f"Columns, as in {self.system}:" if self.system else "Columns:"
        summary = [opening, *lines, *more, *(unused if self.unused else [])]
        table.notices[:0] = [Notice(Level.READING, Words(line)) for line in summary]
