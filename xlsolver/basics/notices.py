"""What there is to tell the planner, in a form that the program can act on without reading it.

Many messages end in something that the planner could tell us about a table, such as which column
holds the SKU. That part stays a `Hint` until it is shown: a command words it as a flag, and a
workbook as a cell to fill in.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from xlsolver.basics.arrays import Texts
from xlsolver.basics.words import quoted, quoted_list

# Stands for a header that only the planner knows.
_ANY_HEADER = "HEADER"


class Option(Enum):
    """What can be said about a table. Each value is its word in saved answers."""

    COLUMN = "column"
    SET = "set"
    WHERE = "where"
    # Lines with one value under one header count, or do not.
    INCLUDE = "include"
    EXCLUDE = "exclude"
    # A column is of no concern.
    IGNORE = "ignore"
    # What a file holds.
    AS = "as"
    SHEET = "sheet"
    DECIMAL = "decimal"
    DATE_ORDER = "date-order"
    ENCODING = "encoding"
    TIME_UNIT = "time-unit"


@dataclass(frozen=True)
class Hint:
    """One thing that the planner could say. In a sentence it reads as an instruction."""

    option: Option
    # A header, a column's letter, a number or a choice, without quotes. In capitals, it stands for
    # the planner's own.
    value: str
    # For COLUMN and SET: the input that it is about.
    name: str = ""
    # The kind of table, such as "sales". The loader adds it, as a reader does not know.
    table: str = ""
    # Whether the value is free text, such as a header or a sheet's name, and so is shown in quotes.
    is_text: bool = False

    @classmethod
    def header(cls, name: str, header: str) -> "Hint":
        """Read this input from the column with this header."""
        return cls(Option.COLUMN, header, name, is_text=True)

    @classmethod
    def any_header(cls, name: str) -> "Hint":
        """Say which column holds this input."""
        return cls.header(name, _ANY_HEADER)

    @classmethod
    def no_column(cls, name: str) -> "Hint":
        """Read this input from no column."""
        return cls(Option.COLUMN, "", name)

    @property
    def shown_value(self) -> str:
        return quoted(self.value) if self.is_text else self.value


# Words a hint as a whole instruction, starting with a small letter.
Wording = Callable[[Hint], str]


@dataclass(frozen=True, init=False)
class Words:
    """A message whose hints are not worded yet."""

    parts: tuple[str | Hint, ...]

    def __init__(self, *parts: "str | Hint | Words") -> None:
        flat: list[str | Hint] = []
        for part in parts:
            flat += part.parts if isinstance(part, Words) else [part]
        object.__setattr__(self, "parts", tuple(flat))

    @classmethod
    def joined(cls, separator: str, pieces: Iterable["str | Words"]) -> "Words":
        parts: list[str | Words] = []
        for piece in pieces:
            parts += [separator, piece]
        return cls(*parts[1:])

    def about(self, table: str) -> "Words":
        """The same, with each hint that names no table yet meant for this one."""
        parts = [
            replace(part, table=table) if isinstance(part, Hint) and not part.table else part
            for part in self.parts
        ]
        return Words(*parts)

    def worded(self, wording: Wording) -> str:
        text = ""
        for part in self.parts:
            if isinstance(part, str):
                text += part
                continue
            words = wording(part)
            starts_sentence = not text.strip() or text.rstrip().endswith((".", "?"))
            text += words[0].upper() + words[1:] if starts_sentence else words
        return text

    def __str__(self) -> str:
        return self.worded(change_the_cells)


def change_the_cells(hint: Hint) -> str:
    """A hint for a planner's own sheet, where nothing but the cells can be changed."""
    if hint.option is Option.COLUMN:
        if not hint.value:
            return "give it another header"
        if hint.value == _ANY_HEADER:
            return f"head its column {hint.name}"
        return f"change the header {hint.shown_value} to {hint.name}"
    if hint.option is Option.SET:
        return f"add a column headed {hint.name}"
    if hint.option is Option.IGNORE:
        return "clear its header"
    if hint.option is Option.INCLUDE:
        return "type a word that we know, such as active"
    if hint.option in (Option.WHERE, Option.EXCLUDE):
        return "delete those rows"
    return "retype the cells"


class Level(Enum):
    # How a table was read.
    READING = auto()
    # Something that was found or done.
    REMARK = auto()
    # Something that may make a result wrong.
    CHECK = auto()
    # A cell or row that could not be used.
    ERROR = auto()


class Topic(Enum):
    """For the notices that some job shows or leaves out."""

    OTHER = auto()
    ROWS_LEFT_OUT = auto()
    OLD_SALES = auto()
    CELLS_WRITTEN = auto()
    ASSUMED = auto()
    ORDER_INTERVAL = auto()
    ORDER_WARNING = auto()


@dataclass(frozen=True)
class Notice:
    level: Level
    words: Words
    topic: Topic = Topic.OTHER


class Notices(list[Notice]):
    """In the order in which they arose."""

    def reading(self, *parts: str | Hint | Words, topic: Topic = Topic.OTHER) -> None:
        self.append(Notice(Level.READING, Words(*parts), topic))

    def remark(self, *parts: str | Hint | Words, topic: Topic = Topic.OTHER) -> None:
        self.append(Notice(Level.REMARK, Words(*parts), topic))

    def check(self, *parts: str | Hint | Words, topic: Topic = Topic.OTHER) -> None:
        self.append(Notice(Level.CHECK, Words(*parts), topic))

    def error(self, *parts: str | Hint | Words) -> None:
        self.append(Notice(Level.ERROR, Words(*parts)))

    def remark_on(self, what: str, names: Sequence[str] | Texts, most: int = 20) -> None:
        """A remark that lists SKUs, unless there are none."""
        if len(names):
            self.remark(f"{what} ({len(names):,}): {quoted_list(names, most)}.")

    def of(self, *levels: Level) -> "Notices":
        return Notices(notice for notice in self if notice.level in levels)

    def on(self, topic: Topic) -> "Notices":
        return Notices(notice for notice in self if notice.topic is topic)

    def without(self, topic: Topic) -> "Notices":
        return Notices(notice for notice in self if notice.topic is not topic)

    def about(self, table: str) -> "Notices":
        """The same, with their hints meant for this kind of table."""
        return Notices(replace(notice, words=notice.words.about(table)) for notice in self)

    def worded(self, wording: Wording) -> list[str]:
        return [notice.words.worded(wording) for notice in self]
