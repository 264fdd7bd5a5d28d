"""Finds a supplier by a name or a code that another file spells in its own way."""

from collections.abc import Callable, Sequence

from xlsolver.basics.arrays import Texts
from xlsolver.basics.vocabulary import words_of
from xlsolver.tables.layout.headers import squashed
from xlsolver.tables.side.cues import CUES

NO_LINE = -1


def _without_punctuation(name: str) -> str:
    """Also without the leading zeros that Excel drops from a code."""
    letters = "".join(filter(str.isalnum, name.casefold()))
    return letters.lstrip("0") if letters.isdecimal() else letters


def _without_legal_form(name: str) -> str:
    words = list(words_of(name.casefold().replace(".", "")))
    while words and words[-1] in CUES["legal_forms"]:
        words.pop()
    return _without_punctuation("".join(words))


class SupplierNames:
    """A looser spelling is tried only after a stricter one, and must leave one supplier."""

    def __init__(self, columns: Sequence[Texts], first_lines: Sequence[int]) -> None:
        """An earlier column wins. `first_lines` says which line stands for each line."""

        def index(column: Texts, spell: Callable[[str], str]) -> dict[str, set[int]]:
            lines: dict[str, set[int]] = {}
            for name, line in zip(column.tolist(), first_lines, strict=True):
                if spelling := spell(name):
                    lines.setdefault(spelling, set()).add(line)
            return lines

        # One side may lack its "Ltd", but "Acme Ltd" is not "Acme GmbH".
        asked_and_listed: list[tuple[Callable[[str], str], Callable[[str], str]]] = [
            (str.casefold, str.casefold),
            (squashed, squashed),
            (_without_punctuation, _without_punctuation),
            (_without_punctuation, _without_legal_form),
            (_without_legal_form, _without_punctuation),
        ]
        self._indexes = [
            (spell_asked, index(column, spell_listed))
            for spell_asked, spell_listed in asked_and_listed
            for column in columns
        ]

    def line_of(self, name: str) -> int:
        for spell, lines_by_spelling in self._indexes:
            if lines := lines_by_spelling.get(spell(name)):
                return min(lines) if len(lines) == 1 else NO_LINE
        return NO_LINE
