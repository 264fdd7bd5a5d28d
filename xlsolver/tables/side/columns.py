"""How the columns of a side table are declared."""

from dataclasses import dataclass
from enum import Enum, auto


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
class SideLayout:
    # Its section of vocabulary.toml.
    vocabulary: str
    # The first says what a line is about. Columns are sought in this order.
    columns: tuple[SideColumn, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @property
    def needed(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.is_needed)
