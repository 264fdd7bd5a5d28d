"""How the columns of a side table are declared."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xlsolver.tables.side.entries import Entries


class Holds(Enum):
    TEXT = auto()
    UNITS = auto()
    NUMBER = auto()
    MONEY = auto()
    DATE = auto()
    # An x, or a number of units.
    TICK = auto()


@dataclass(frozen=True)
class SideColumn:
    """Its name serves as a header. vocabulary.toml may list other headers for it."""

    name: str
    holds: Holds = Holds.TEXT
    is_needed: bool = False
    # On the workbook's own sheet. A column without a place is only read from exports.
    place: int = 0
    width: float = 14
    title: str = ""

    @property
    def header(self) -> str:
        if self.name == "sku":
            return "SKU"
        return self.title or self.name.replace("_", " ").capitalize()


@dataclass(frozen=True)
class ReadingRules:
    """What one kind of table adds to the reading that all of them share."""

    # Runs once the known headers have their columns, to find others by their words and cells.
    find_columns: Callable[["Entries"], None] | None = None
    # Runs before a stop for questions, so that those about the lines come in the same message.
    ask_about_lines: Callable[["Entries"], object] | None = None
    # Whether lines that name no SKU are left for the reader to judge.
    keeps_unnamed_lines: bool = False


@dataclass(frozen=True)
class SideLayout:
    # Its section of vocabulary.toml.
    vocabulary: str
    # The first says what a line is about. Columns are sought in this order.
    columns: tuple[SideColumn, ...]
    rules: ReadingRules = ReadingRules()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @property
    def needed(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.is_needed)
