"""Columns of a table of lines, such as sales or open orders, by header and content together."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from xlsolver.basics.notices import Level, Notice, Words
from xlsolver.basics.words import listed, quoted
from xlsolver.cells.grid import letters_of
from xlsolver.tables.layout.column_naming import find_columns, header_list
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.headers import OWN_NAME, Headers, known_layout, roles_of, squashed
from xlsolver.tables.layout.table import Condition, Table, rivals, ways_to_name

ContentTest = Callable[[Content], bool]


@dataclass(frozen=True)
class LineOptions:
    """What the user has said about a table of lines."""

    # By name: the header or letter of its column, or "" to do without one.
    columns: Mapping[str, str] = field(default_factory=dict)
    # By name: the value for rows that have none.
    given: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    date_order: str | None = None
    where: tuple[Condition, ...] = ()
    # Whether the lines with one value count, and the headers of columns that are of no concern.
    kinds: tuple[Condition, ...] = ()
    ignored: tuple[str, ...] = ()
    # The order in earlier files, for dates that do not show theirs.
    usual_date_order: str | None = None


def names_in(headers: Headers, kind: str, names: tuple[str, ...], options: LineOptions) -> set[str]:
    """Which of these names a row would give if it were the header row."""
    recognised = {name for header in headers.values() for name in roles_of(header, kind)}
    squashed_headers = {squashed(header) for header in headers.values()}
    named_by_user = {
        name for name, wanted in options.columns.items() if squashed(wanted) in squashed_headers
    }
    return (recognised | named_by_user) & set(names)


class Chooser:
    """Gives each name a column, starting with those that the user has named.

    Call `choose` for each name, `ask` for any that is needed but missing, and then `finish`.
    """

    def __init__(self, table: Table, kind: str, options: LineOptions) -> None:
        self.table = table
        self.kind = kind
        self.options = options
        export = known_layout(table.headers)
        self.system = export.system
        # By name: the column that wins over any other header.
        self.known = export.places
        # By name: the column that was chosen or, in `runs`, the several.
        self.places: dict[str, int] = {}
        self.runs: dict[str, tuple[int, ...]] = {}
        # By name: how the user can supply it.
        self.missing: dict[str, Words] = {}
        # The columns that say what kind of line it is.
        self.markers: dict[int, str] = {}
        for name, wanted in options.columns.items():
            if wanted:
                self._take_named(name, wanted)

    def _take_named(self, name: str, wanted: str) -> None:
        """Take the column, or run of columns, that the user has named."""
        may_be_run = self.kind == "sales" and name in ("sku", "quantity")
        places = find_columns(name, wanted, self.table.headers, may_be_run, self.table.grid.columns)
        if len(places) > 1:
            self.runs[name] = places
        else:
            self.places[name] = places[0]

    @property
    def unused(self) -> list[int]:
        """The columns with a header that have no role yet."""
        taken = {*self.places.values(), *self.markers}
        for run in self.runs.values():
            taken.update(run)
        return [place for place in self.table.headers if place not in taken]

    def ranks(self, name: str) -> dict[int, int]:
        """The unused columns whose header may mean this, and the rank of each, best first."""
        unused = self.unused
        ranks = {}
        for place in unused:
            roles = roles_of(self.table.headers[place], self.kind)
            if name in roles:
                ranks[place] = roles[name]
        if self.known.get(name) in unused:
            ranks[self.known[name]] = OWN_NAME
        best_first = sorted(ranks, key=lambda place: ranks[place])
        return {place: ranks[place] for place in best_first}

    def choose(
        self, name: str, fits: ContentTest, trusted: int = OWN_NAME, asks: bool = True
    ) -> None:
        """Take the best column that fits. If none does, a header up to rank `trusted` will do.

        Where several are best, it `asks` the user, or else takes the first.
        """
        if name in self.options.columns or name in self.places:
            return
        ranks = self.ranks(name)
        candidates = [place for place in ranks if fits(self.table.content(place))]
        if not candidates:
            candidates = [place for place in ranks if ranks[place] <= trusted]
        if not candidates:
            return
        best_rank = min(ranks[place] for place in candidates)
        best = [place for place in candidates if ranks[place] == best_rank]
        if len(best) > 1 and asks:
            self.table.questions.append(rivals(name, best, self.table))
        self.places[name] = best[0]

    def ask(self, name: str, offered: list[int], otherwise: Words | None = None) -> None:
        """Note that a column is missing, and which ones could be it."""
        ways = ways_to_name(name, offered, self.table)
        if otherwise:
            ways.append(otherwise)
        self.missing[name] = Words.joined(" ", ways)

    def finish(self, more: tuple[str, ...] = ()) -> None:
        """Note what was taken, ahead of other notices, and put all that is missing as a question.

        The reader then adds any questions of its own, and calls `table.stop_for_questions`.
        """
        self.table.roles |= {place: name for name, place in self.places.items()} | self.markers
        for name, run in self.runs.items():
            self.table.roles |= dict.fromkeys(run, name)
        if self.missing:
            ways = [Words(f"\n  {name}: ", words) for name, words in self.missing.items()]
            opening = f"No column was found for {listed(list(self.missing))}."
            question = Words(f"{opening} {header_list(self.table.headers)}", *ways)
            self.table.questions.insert(0, question)
        for position, line in enumerate(self._summary(more)):
            self.table.notices.insert(position, Notice(Level.READING, Words(line)))

    def _summary(self, more: tuple[str, ...]) -> list[str]:
        """The lines that say which column was taken for what, and which were not."""
        summary = [f"Columns, as in {self.system}:" if self.system else "Columns:"]
        summary += [self._summary_line(name, place) for name, place in self.places.items()]
        summary += [self._summary_line(role, place) for place, role in self.markers.items()]
        summary += more
        unused_titles = [self.table.title(place) for place in self.unused]
        if unused_titles:
            summary.append(f"Columns not used: {listed(unused_titles)}.")
        return summary

    def _summary_line(self, name: str, place: int) -> str:
        """The line that says that this column was taken for `name`."""
        header = self.table.headers.get(place, "")
        return f"  {name} <- {quoted(header)} ({letters_of(place)})"
