"""Random sheets in every legal spelling: what was there reads back the same."""

import random
import re
from io import BytesIO
from xml.sax.saxutils import escape

import numpy as np
import openpyxl
import pytest

from tests.support import books
from workbook.files.book import XlsxBook
from workbook.files.edits import Changes, Edit
from workbook.files.xlsx import package
from xlsolver.basics.arrays import as_texts
from xlsolver.cells.grid import letters_of

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
TEXTS = [
    "a",
    " padded ",
    "<c r='A1'>&",
    "é€😀",
    "=1+1",
    "two\nlines",
    "</row>",
    'r="B2" spans="1:2">',
    "0010",
]


def random_value(rng):
    return rng.choice([rng.choice(TEXTS), float(rng.randrange(1, 99)), rng.uniform(-1, 1) * 1e20])


def random_sheet(rng):
    cells, rows, last_row = {}, [], 0
    for row in sorted(rng.sample(range(1, 40), rng.randrange(25))):
        xml, last_place = "", 0
        for place in sorted(rng.sample(range(1, 31), rng.randrange(9))):
            skip = place == last_place + 1 and rng.random() < 0.5
            start = "<c" + ("" if skip else rng.choice([' r="{}"', " r='{}'", ' r = "{}"']))
            start, value = start.format(f"{letters_of(place)}{row}"), random_value(rng)
            if rng.random() < 0.15:
                xml += start + ' s="0"/>'
            elif isinstance(value, str):
                text = rng.choice([escape(value), f"<![CDATA[{value}]]>"])
                xml += f'{start} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
                cells[row, place] = value
            else:
                xml += f"{start}>{rng.choice(['', '<f>1&lt;2</f>'])}<v>{value!r}</v></c>"
                cells[row, place] = value
            xml, last_place = xml + rng.choice(["", "", "\n  ", "<!-- <c/> -->"]), place
        number = "" if row == last_row + 1 and rng.random() < 0.5 else f' r="{row}"'
        rows.append(f'<row{number} spans="1:30">{xml}</row>' if xml else f"<row{number}/>")
        last_row = row
    xml = f'<worksheet xmlns="{MAIN}"><sheetData>{"".join(rows)}</sheetData></worksheet>'
    if rng.random() < 0.3:
        tags = r"(<!\[CDATA\[.*?\]\]>)|<(/?)(?=\w)"
        xml = re.sub(tags, lambda m: m[1] or f"<{m[2]}x:", xml, flags=re.S)
        xml = xml.replace("xmlns=", "xmlns:x=")
    return cells, xml.encode()


def cells_of(book):
    columns = book.grid("S").columns.items()
    pairs = ((p, zip(c.rows.tolist(), c.values(), strict=True)) for p, c in columns)
    return {(row, p): value for p, cells in pairs for row, value in cells if value is not None}


@pytest.mark.parametrize("seed", range(150))
def test_what_was_there_reads_back_the_same(seed, tmp_path, monkeypatch):
    rng = random.Random(seed)
    # Small blocks cut the sheet in every possible place.
    monkeypatch.setattr(package, "BLOCK_BYTES", rng.choice([61, 500, 2**20]))
    expected, xml = random_sheet(rng)
    path = books.workbook_of(tmp_path / "a.xlsx", S=[])
    book = XlsxBook(
        package.Package(books.rewrite(path, {"xl/worksheets/sheet1.xml": xml}).read_bytes())
    )
    assert cells_of(book) == expected

    edits, rows = [], np.array([1])
    for place in rng.sample(range(1, 34), 6):
        rows = rows if rng.random() < 0.5 else np.array(sorted(rng.sample(range(1, 50), 12)))
        values = [rng.choice([random_value(rng), random_value(rng), ""]) for _ in rows]
        edits.append(Edit(place, rows, as_texts(values)))
        expected |= {(row, place): value for row, value in zip(rows.tolist(), values, strict=True)}
    expected = {cell: value for cell, value in expected.items() if value != ""}
    saved = BytesIO()
    book.save(saved, "S", Changes(edits))
    assert cells_of(XlsxBook(package.Package(saved.getvalue()))) == expected
    cells = (c for row in openpyxl.load_workbook(saved, data_only=True)["S"] for c in row)
    found = {(c.row, c.column): c.value for c in cells if c.value is not None}
    assert found == expected
