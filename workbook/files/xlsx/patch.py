"""Writes cells into a sheet's XML. Every byte outside those cells stays as it was."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from workbook.files.edits import LIKE_LEFT, Edit, number_texts, split_cells
from workbook.files.progress import progress
from workbook.files.xlsx.scan import KEY_STEP, Chunk, SheetXml
from workbook.files.xlsx.strings import escape, escape_markup
from xlsolver.basics.arrays import Ints, Texts, as_texts, no_texts
from xlsolver.cells.grid import ERROR_TEXTS, MAX_ROWS, letters_of

_NEW_ROWS_AT_ONCE = 4096
# A hint at the row's extent, which Excel does without and which would now be wrong.
_SPANS = re.compile(rb' spans="[\d: ]*"')
_ROW_OPENS, _ROW_CLOSES = 0, KEY_STEP - 1

Block = list[Edit]
"""Edits of neighbouring columns on the same rows."""


def patched_rows(
    sheet: SheetXml, edits: Sequence[Edit], styles: Mapping[str, int]
) -> Iterator[bytes]:
    """The sheet's rows with the edits made. `styles` gives the style for each number format."""
    writer = _Writer(sheet.prefix.decode(), _blocks(edits), styles)
    last_edited = max((int(edit.rows[-1]) for edit in edits if len(edit.rows)), default=0)
    done = 0
    with progress("Writing", last_edited) as advance:
        for chunk in sheet.chunks():
            last = int(chunk.row_numbers[-1])
            yield writer.patch(chunk, done, last)
            advance(min(last, last_edited) - min(done, last_edited))
            done = last
        no_rows = Chunk(b"", sheet.prefix, MAX_ROWS)
        for start in range(done, last_edited, _NEW_ROWS_AT_ONCE):
            yield writer.patch(no_rows, start, start + _NEW_ROWS_AT_ONCE)
            advance(min(_NEW_ROWS_AT_ONCE, last_edited - start))


def _blocks(edits: Sequence[Edit]) -> list[Block]:
    blocks: dict[tuple[int, int], Block] = {}
    for edit in sorted(edits, key=lambda edit: edit.place):
        block = blocks.pop((id(edit.rows), edit.place - 1), [])
        blocks[id(edit.rows), edit.place] = [*block, edit]
    return list(blocks.values())


class _Writer:
    def __init__(self, prefix: str, blocks: list[Block], styles: Mapping[str, int]) -> None:
        self.prefix, self.blocks, self.styles = prefix, blocks, styles

    def patch(self, chunk: Chunk, after: int, last: int) -> bytes:
        """The chunk with the edits for the rows from `after` + 1 to `last`."""
        # Each cut replaces the bytes from start to end; keys put cuts at one spot in order.
        cuts: list[tuple[Ints, Ints, Ints, Texts]] = []
        for block in self.blocks:
            part = slice(*np.searchsorted(block[0].rows, (after, last), side="right"))
            rows = block[0].rows[part]
            if len(rows):
                starts, ends = _span(chunk, rows, block[0].place, block[-1].place)
                cells = self._cells(chunk, block, part)
                cuts.append((rows * KEY_STEP + block[0].place, starts, ends, cells))
        if not cuts:
            return chunk.data
        cuts += self._row_tags(chunk, np.unique(np.concatenate([c[0] for c in cuts]) // KEY_STEP))
        keys, starts, ends, texts = (np.concatenate(field) for field in zip(*cuts, strict=True))
        order, data = np.argsort(keys), chunk.data
        kept = zip([0, *ends[order].tolist()], [*starts[order].tolist(), len(data)], strict=True)
        pieces: list[Any] = [None] * (2 * len(order) + 1)
        pieces[0::2] = [data[start:end] for start, end in kept]
        pieces[1::2] = map(str.encode, texts[order].tolist())
        patched = b"".join(pieces)
        return _SPANS.sub(_unless_in_a_tag, patched)

    def _row_tags(self, chunk: Chunk, rows: Ints) -> list[tuple[Ints, Ints, Ints, Texts]]:
        """Cuts that create the missing rows, and open up those written as `<row/>`."""
        closing = f"</{self.prefix}row>"
        new = rows[~np.isin(rows, chunk.row_numbers)]
        at = _span(chunk, new, 1, 1)[0]
        opening = as_texts([f'<{self.prefix}row r="{row}">' for row in new.tolist()])
        ends, single = chunk.row_ends
        single = single & np.isin(chunk.row_numbers, rows)
        keys, slash = chunk.row_numbers[single] * KEY_STEP, ends[single]
        return [
            (new * KEY_STEP + _ROW_OPENS, at, at, opening),
            (new * KEY_STEP + _ROW_CLOSES, at, at, no_texts(len(new), closing)),
            (keys + _ROW_OPENS, slash, slash, no_texts(len(keys), ">")),
            (keys + _ROW_CLOSES, slash, slash + 2, no_texts(len(keys), closing)),
        ]

    def _cells(self, chunk: Chunk, block: Block, part: slice) -> Texts:
        """For each row, the XML of the block's cells."""
        rows = block[0].rows[part]
        row_texts = as_texts(list(map(str, rows.tolist())))
        pieces = np.empty((len(rows), 6 * len(block)), dtype=object)
        for index, edit in enumerate(block):
            cell = pieces[:, 6 * index : 6 * index + 6]
            cell[:, 0], cell[:, 1] = f'<{self.prefix}c r="{letters_of(edit.place)}', row_texts
            styles, which = np.unique(self._styles(chunk, edit, rows), return_inverse=True)
            marks = as_texts([f'" s="{style}"' if style else '"' for style in styles.tolist()])
            cell[:, 2] = marks[which]
            if edit.formula or edit.row_formulas is not None:
                self._fill_formulas(cell, edit, part, row_texts)
            else:
                self._fill_values(cell, edit.values[part])
        return as_texts(list(map("".join, pieces.tolist())))

    def _styles(self, chunk: Chunk, edit: Edit, rows: Ints) -> Ints:
        if edit.style is not None and edit.style != LIKE_LEFT:
            return np.full(len(rows), edit.style)
        fallback = self.styles.get(edit.number_format, 0)
        if not len(chunk.keys):
            return np.full(len(rows), fallback)
        keys = rows * KEY_STEP + edit.place
        nearest = np.searchsorted(chunk.keys, keys - (edit.style == LIKE_LEFT), side="right") - 1
        found = chunk.rows[nearest] == rows if edit.style else chunk.keys[nearest] == keys
        return np.where(found & (nearest >= 0), chunk.styles[nearest], fallback)

    def _fill_values(self, cell: Texts, values: Any) -> None:
        p = self.prefix
        numbers, texts = split_cells(values)
        cell[:, 3], cell[:, 4], cell[:, 5] = f"><{p}v>", number_texts(numbers), f"</{p}v></{p}c>"
        cell[~np.isfinite(numbers), 3:] = "/>", "", ""
        if texts is not None:
            written = (texts != "").nonzero()[0]
            shown = texts[written].tolist()
            spelled = {text: _spelled(text) for text in set(shown)}
            cell[written, 3] = f' t="inlineStr"><{p}is><{p}t'
            cell[written, 4] = [spelled[text] for text in shown]
            cell[written, 5] = f"</{p}t></{p}is></{p}c>"

    def _fill_formulas(self, cell: Texts, edit: Edit, part: slice, row_texts: Texts) -> None:
        p = self.prefix
        formulas = [edit.formula] if edit.row_formulas is None else edit.row_formulas[part].tolist()
        numbers, texts = split_cells(edit.values[part])
        stored = number_texts(numbers)
        cell[:, 3] = ""
        for index in (~np.isfinite(numbers)).nonzero()[0].tolist():
            text = "#NUM!" if np.isinf(numbers[index]) else "" if texts is None else texts[index]
            stored[index] = escape(text)
            cell[index, 3] = ' t="e"' if text in ERROR_TEXTS else ' t="str"'
        if edit.is_dynamic:
            opening = f' cm="1"><{p}f t="array" ref="{letters_of(edit.place)}'
            cell[:, 3] += opening + row_texts + '">'
        else:
            cell[:, 3] += f"><{p}f>"
        cell[:, 4] = as_texts([f"{escape_markup(formula)}</{p}f><{p}v>" for formula in formulas])
        cell[:, 5] = stored + f"</{p}v></{p}c>"


def _unless_in_a_tag(match: re.Match[bytes]) -> bytes:
    """The same letters in a cell's text must stay."""
    xml, at = match.string, match.start()
    return match[0] if xml.find(b">", xml.rfind(b"<", 0, at), at) >= 0 else b""


def _spelled(text: str) -> str:
    return (">" if text == text.strip() else ' xml:space="preserve">') + escape(text)


def _span(chunk: Chunk, rows: Ints, first: int, last: int) -> tuple[Ints, Ints]:
    """The bytes that these columns take on each row, or the spot where they would go."""
    index = np.searchsorted(chunk.row_numbers, rows)
    exists = np.append(chunk.row_numbers, 0)[index] == rows
    row_starts = np.append(chunk.tags[chunk.row_tags], len(chunk.data))
    limit = np.where(exists, np.append(chunk.row_ends[0], 0)[index], row_starts[index])
    cell_starts = np.append(chunk.cell_starts, len(chunk.data))
    starts, ends = (
        np.minimum(cell_starts[np.searchsorted(chunk.keys, rows * KEY_STEP + place)], limit)
        for place in (first, last + 1)
    )
    return starts, ends
