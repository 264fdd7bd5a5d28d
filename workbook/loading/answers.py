"""What the user has said about how to read each file, and the lines in which it is kept.

A line reads `sales: column sku=Item`: the kind of table, then an option as the commands have it.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from math import isnan

import numpy as np

from workbook.loading.interval import interval_in
from workbook.side_tables import SIDE_TABLES, SKUS
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import TIME_UNITS
from xlsolver.basics.words import listed, quoted
from xlsolver.cells.grid import Grid
from xlsolver.cells.numbers import typed_number
from xlsolver.inputs.checks import out_of_range, range_message
from xlsolver.inputs.declared import (
    ALTERNATIVES,
    INPUTS,
    ITEM_COLUMNS,
    ITEM_TEXTS,
    LABELS,
    SOLVER_INPUTS,
)
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.layout.heading import HEADER_SEARCH_ROWS
from xlsolver.tables.layout.table import Condition

KINDS = (SKUS, *SIDE_TABLES)
# These may be given once for each name, and these any number of times.
_BY_NAME = ("column", "set")
LISTED_OPTIONS = ("where", "include", "exclude", "ignore")
_CHOICES = {
    "as": ("items", "stock", "sales", "open-orders", "suppliers", "events"),
    "time-unit": TIME_UNITS,
    "decimal": ("point", "comma"),
    "date-order": ("dmy", "mdy", "ymd"),
}
OPTIONS = (*_BY_NAME, *LISTED_OPTIONS, *_CHOICES, "sheet", "encoding", "delivery")
# A line is about a kind of table, or about one file by its name.
_FILE_NAME = r"[^:]+\.\w+"
_LINE = re.compile(rf"\s*([a-z -]+?|{_FILE_NAME})\s*:\s*(?:--)?([a-z-]+)\s+(.*?)\s*", re.IGNORECASE)


@dataclass
class Reading:
    """The options for one file, as they were typed. A later one replaces an earlier one."""

    options: dict[tuple[str, str], str] = field(default_factory=dict)

    def add(self, option: str, text: str) -> None:
        key = ""
        if option in _BY_NAME:
            key = squashed(text.partition("=")[0].replace("-", "_"))
        elif option in LISTED_OPTIONS:
            key = text
        self.options[option, key] = text

    def all(self, option: str) -> list[str]:
        return [text for (kind, _), text in self.options.items() if kind == option]

    def get(self, option: str) -> str | None:
        return self.options.get((option, ""))

    def under(self, later: "Reading") -> "Reading":
        return Reading(self.options | later.options)

    def column_of(self, name: str) -> str | None:
        """The header or letter that is given for this input."""
        text = self.options.get(("column", squashed(name)))
        return None if text is None else text.partition("=")[2].strip()

    def sets(self, name: str) -> bool:
        return ("set", squashed(name)) in self.options

    def only_columns(self) -> "Reading":
        return Reading({key: text for key, text in self.options.items() if key[0] == "column"})

    def about(self, names: Collection[str]) -> "Reading":
        """Without the columns and values of inputs that this kind of table does not have."""
        known = set(map(squashed, names))
        options = self.options.items()
        return Reading(
            {key: text for key, text in options if key[0] not in _BY_NAME or key[1] in known}
        )

    def among(self, grid: Grid, others: Sequence[Grid]) -> "Reading":
        """Without the options about a header that this file lacks and one of the others has."""
        if not others:
            return self
        elsewhere = set().union(*map(_top_texts, others)) - _top_texts(grid)
        kept = {}
        for (option, key), text in self.options.items():
            left, _, right = text.partition("=")
            header = {"column": right, "where": left.removesuffix("!")}.get(option, "")
            if squashed(header) not in elsewhere:
                kept[option, key] = text
        return Reading(kept)

    def for_skus(self, used: tuple[str, ...] = SOLVER_INPUTS) -> SkuOptions:
        decimal, texts = self.get("decimal"), pairs("set", self.all("set"), INPUTS)
        interval = interval_in(texts.get("period", ""))
        if interval:
            del texts["period"]
        defaults = {name: _set_value(name, text, decimal) for name, text in texts.items()}
        if interval:
            defaults["period"] = interval.times
        for name, other in ALTERNATIVES.items():
            if name in defaults and other in defaults:
                raise UserError(f"Both {name} and {other} are set. Keep one.")
        chosen = pairs("column", self.all("column"), (*LABELS, *INPUTS, *ITEM_TEXTS, *ITEM_COLUMNS))
        return SkuOptions(
            chosen,
            defaults,
            self.get("time-unit"),
            decimal,
            used,
            where=self._where(),
            kinds=self._kinds(),
            ignored=tuple(self.all("ignore")),
            date_order=self.get("date-order"),
            period_unit=interval.unit if interval else "",
        )

    def for_lines(self, columns: Collection[str], given: Collection[str] = ()) -> LineOptions:
        return LineOptions(
            pairs("column", self.all("column"), columns),
            pairs("set", self.all("set"), given),
            self.get("decimal"),
            self.get("date-order"),
            self._where(),
            self._kinds(),
            tuple(self.all("ignore")),
        )

    def _kinds(self) -> tuple[Condition, ...]:
        conditions = []
        for (option, _), text in self.options.items():
            if option in ("include", "exclude"):
                header, equals, value = text.partition("=")
                if not equals:
                    raise UserError(f"{option} {text}: write it as HEADER=VALUE.")
                counts = option == "include"
                conditions.append(Condition(header.strip(), value.strip(), counts, f"--{option}"))
        return tuple(conditions)

    def _where(self) -> tuple[Condition, ...]:
        conditions = []
        for text in self.all("where"):
            header, equals, value = text.partition("=")
            if not equals:
                raise UserError(f"where {text}: write it as HEADER=VALUE or HEADER!=VALUE.")
            equal = not header.endswith("!")
            header = header.removesuffix("!").strip()
            conditions.append(Condition(header, value.strip(), equal, called="--where"))
        return tuple(conditions)


class Answers(dict[str, Reading]):
    """By kind of table."""

    def __missing__(self, kind: str) -> Reading:
        return self.setdefault(kind, Reading())

    def read(self, line: str, where: str) -> None:
        if not line.strip() or line.lstrip().startswith("#"):
            return
        match = _LINE.fullmatch(line)
        kind, option, text = match.groups() if match else ("", "", "")
        is_file = re.fullmatch(_FILE_NAME, kind)
        kind = kind.casefold() if is_file else kind.lower().replace("-", " ")
        option = option.lower()
        if not (kind in KINDS or is_file) or option not in OPTIONS:
            raise UserError(
                f'{where}: {quoted(line.strip())} is not like "sales: column sku=Item". The tables'
                f" are {listed(KINDS)}. The options are {listed(OPTIONS)}."
            )
        if option in _CHOICES and (text := text.lower()) not in _CHOICES[option]:
            raise UserError(f"{where}: {option} is one of {listed(_CHOICES[option])}.")
        self[kind].add(option, re.sub(r'(^|=)"([^"]*)"$', r"\1\2", text))

    def under(self, later: "Answers") -> "Answers":
        return Answers({kind: self[kind].under(later[kind]) for kind in [*self, *later]})

    def for_file(self, kind: str, name: str) -> Reading:
        return self[kind].under(self.get(name.casefold(), Reading()))

    def lines(self) -> Iterator[str]:
        for kind, reading in self.items():
            yield from (f"{kind}: {name} {text}" for (name, _), text in reading.options.items())


def _top_texts(grid: Grid) -> set[str]:
    rows = grid.first_rows(HEADER_SEARCH_ROWS).values()
    return {squashed(text) for texts in rows for text in texts.values()}


def pairs(option: str, texts: Iterable[str], names: Collection[str]) -> dict[str, str]:
    """NAME=TEXT options, by name."""
    known, found = {squashed(name): name for name in names}, {}
    for text in texts:
        typed_name, equals, value = text.partition("=")
        name = known.get(squashed(typed_name.replace("-", "_")))
        if not equals:
            raise UserError(f"{option} {text}: write it as NAME=..., with an equals sign.")
        if name is None:
            close = get_close_matches(typed_name.lower(), names, 1)
            hint = f"Did you mean {close[0]}?" if close else f"The names are {', '.join(names)}."
            raise UserError(f"{option} {text}: {typed_name} is not an input. {hint}")
        if name in found:
            raise UserError(f"{option} is given twice for {name}. Keep one.")
        found[name] = value.strip()
    return found


def _set_value(name: str, text: str, decimal: str | None) -> float:
    value, percent = typed_number(f"{name}={text}", decimal)
    if isnan(value) or (percent and not INPUTS[name].is_share):
        example = format(INPUTS[name].example, ".0%" if INPUTS[name].is_share else "g")
        if name == "period":
            example += ' or "2 weeks"'
        raise UserError(f"{name}={text}: type your own number, such as {example}.")
    if out_of_range(INPUTS[name], np.array([value]))[0]:
        raise UserError(range_message(INPUTS[name], value))
    return value
