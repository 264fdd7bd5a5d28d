"""Writes a report sheet from top to bottom."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import count
from math import ceil
from typing import Any

from openpyxl import Workbook

from workbook.sheets import styling
from workbook.sheets.charts import place_chart
from xlsolver.cells.grid import Area

_LONGEST_LABEL, _LONGEST_SHEET_NAME = 60, 31


def shortened(label: str) -> str:
    label = " ".join(label.split())
    return label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…"


class Page:
    def __init__(
        self, workbook: Workbook, name: str, title: str, widths: Iterable[float],
        landscape: bool = False, pages: int = 0,
    ) -> None:  # fmt: skip
        self.widths = list(widths)
        self.sheet = styling.new_sheet(workbook, name, self.widths, landscape, pages)
        self.row = 1
        self.text(title, {"font": styling.TITLE["font"]})
        self.sheet.row_dimensions[1].height += 6

    def text(self, words: str, *styles: styling.Style) -> None:
        styling.paragraph(self.sheet, self.row, (1, len(self.widths)), words, *styles)
        self.row += 1

    def skip(self, rows: int = 1) -> None:
        self.row += rows

    def heading(self, *headers: str, left: int = 1, texts: int = 1) -> None:
        """A header row, whose first `texts` columns hold text."""
        for index, header in enumerate(headers):
            style = styling.header(horizontal="left" if index < texts else "right")
            styling.put(self.sheet, self.row, left + index, header, style)
        self._fit(headers, left)

    def line(
        self,
        cells: Sequence[Any],
        formats: Sequence[str] = (),
        *styles: styling.Style,
        left: int = 1,
    ) -> None:
        """A table row. `formats` belong to its last cells, which are numbers."""
        codes = [""] * (len(cells) - len(formats)) + list(formats)
        for place, (value, code) in enumerate(zip(cells, codes, strict=True), left):
            own = styling.FITTED | styling.number(code) if code else styling.WRAPPED
            styling.put(self.sheet, self.row, place, value, styling.RULED, own, *styles)
        self._fit(cells[: len(cells) - len(formats)], left)

    def note(self, place: int, words: str) -> None:
        """A text after the numbers of the last line."""
        self.row -= 1
        styling.put(self.sheet, self.row, place, words, styling.RULED, styling.NOTE)
        self._fit([words], place)

    def _fit(self, texts: Sequence[Any], left: int) -> None:
        pairs = zip(texts, self.widths[left - 1 :], strict=False)
        lines = max((ceil(len(str(text)) / width) for text, width in pairs), default=1)
        if lines > 1:
            row = self.sheet.row_dimensions[self.row]
            row.height = max(min(15 * lines + 2, 409), row.height or 0)
        self.row += 1

    def chart(self, chart: Any, top: int, bottom: int, left: int = 1, right: int = 0) -> None:
        place_chart(self.sheet, chart, Area(top, left, bottom, right or len(self.widths)))

    def paragraphs(self, title: str, texts: Sequence[str], most: int = 30) -> None:
        if texts:
            self.skip()
            self.text(title, styling.SECTION)
            for words in texts[:most]:
                self.text(words)
            if len(texts) > most:
                self.text(f"... and {len(texts) - most:,} more.", styling.QUIET)

    def end(self, last_row: int = 0) -> None:
        """Print down to here, and leave out the charts' data on the right."""
        self.sheet.print_area = Area(1, 1, last_row or self.row - 1, len(self.widths)).reference


def sheet_name(label: str, taken: Collection[str]) -> str:
    """Short, unique whatever its case, and free of what Excel forbids or must escape."""
    name = " ".join(re.sub(r"[^\w.,()+-]|[^\0-\uffff]|_(?=x)", " ", label).split())
    endings = (f" ({number})" if number > 1 else "" for number in count(1))
    names = (name[: _LONGEST_SHEET_NAME - len(end)].rstrip() + end for end in endings)
    return next(name for name in names if name.casefold() not in map(str.casefold, taken))
