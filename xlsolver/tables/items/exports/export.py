"""An export while it is read: its table, and what has been settled about its columns."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from xlsolver.basics.errors import UserError
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.export_headers import roles_in_export
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.items.source import Source, source_at
from xlsolver.tables.layout.content import Content


@dataclass
class ItemExport:
    """The table's `sources` and `roles` grow as columns are taken."""

    table: SkuTable
    options: SkuOptions
    # Columns that are unused for a known reason, or that a question names already.
    explained: set[int] = field(default_factory=set)

    @property
    def is_our_sheet(self) -> bool:
        """Whether only our own headers count, so that a planner's added columns do not."""
        return self.table.heading.is_template or self.options.own_names_win

    @property
    def unused(self) -> list[int]:
        """The columns that have no role yet."""
        return [place for place in self.table.headers if place not in self.table.roles]

    @property
    def is_price_list(self) -> bool:
        """Whether it has suppliers and their terms, and nothing of our own stock or sales."""
        names = self.table.sources.keys()
        terms = {"min_order", "lead_time", "lead_time_days", "supplier_sku"}
        our_own = {"on_hand", "demand", "annual_demand"}
        if names & our_own or names >= {"unit_cost", "price"}:
            return False
        return "supplier" in names and bool(names & terms)

    def is_open(self, name: str) -> bool:
        """Whether this name has no column yet, and the user has not said that it has none."""
        return name not in self.table.sources and name not in self.options.columns

    def headed_as(self, role: str, fits: Callable[[Content], bool]) -> list[int]:
        """The unused columns whose header and cells suit this role, the surest first."""
        ranks = {}
        for place in self.unused:
            roles = roles_in_export(self.table.headers[place])
            if role in roles and fits(self.table.content(place)):
                ranks[place] = roles[role]
        return sorted(ranks, key=lambda place: ranks[place])

    def take(self, name: str, place: int) -> None:
        """Read this name from this column."""
        self.add(source_at(self.table, name, (place,)))

    def add(self, source: Source) -> None:
        """Use a source, and record the role of its columns."""
        self.table.sources[source.name] = source
        self.table.roles |= dict.fromkeys(source.places, source.name)

    @contextmanager
    def gathering_questions(self) -> Iterator[None]:
        """Turn a step's refusal into a question, so that the other steps still run."""
        try:
            yield
        except UserError as error:
            self.table.questions.append(error.words)
