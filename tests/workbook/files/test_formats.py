"""Every format gives the same answer, and a file that cannot be read says why."""

import struct
import tracemalloc
import zipfile

import pytest

from tests.support import books
from tests.support.books import PLAIN, ROWS

SHEET = "xl/worksheets/sheet1.xml"


def cycles(done):
    return [(row["sku"], row["opt_n"]) for row in done.rows]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    ("opening", "separator"), [("", ","), ("", ";"), ("", "\t"), ("", "|"), ("sep=:\r\n", ":")]
)
def test_text_files_keep_their_dialect(run, write, encoding, opening, separator):
    text = opening + PLAIN.replace(",", separator).replace("A", "Å").replace("\n", "\r\n")
    path = write(text, encoding=encoding)
    run("solve", path, "--in-place")
    first = path.read_bytes()
    lines = zip(text.splitlines(), first.decode(encoding).split("\r\n"), strict=False)
    assert all(new.startswith(old) for old, new in lines)
    run("solve", path, "--in-place")
    assert path.read_bytes() == first
    assert cycles(run("solve", path, "-o", "-")) == [("Å", "5"), ("B", "3")]


def test_another_code_page(run, write):
    path = write(PLAIN.replace("A", "Łódź"), encoding="cp1250")
    assert "--encoding" in run("solve", path).stderr
    assert cycles(run("solve", path, "-o", "-", "--encoding", "cp1250"))[0] == ("Łódź", "5")


def test_one_foreign_byte_spoils_only_its_own_label(run, write):
    path = write(PLAIN.replace("A", "Crème brûlée Noël"))
    path.write_bytes(path.read_bytes().replace(b"\nB", b"\nB\xe9"))
    assert "a letter on line 3" in run("solve", path, "--in-place").stderr
    assert b"\nB\xe9," in path.read_bytes()
    assert cycles(run("solve", path, "-o", "-")) == [("Crème brûlée Noël", "5"), ("B?", "3")]


def test_a_stray_separator_shifts_no_figure(run, write):
    done = run("solve", write(PLAIN + "C,1,200,600,8,1\n"), "-o", "-", status=1)
    assert "more fields than the header" in done.rows[2]["opt_note"]


@pytest.mark.parametrize(("suffix", "kind"), [(".xls", "MS Excel 97"), (".ods", "calc8")])
def test_older_formats_keep_their_error_cells(run, calc, tmp_path, suffix, kind):
    rows = [(*ROWS[0], "pattern"), *ROWS[1:], ("C", 40, 600, 8, 1, "=1/0")]
    calc.open(books.workbook_of(tmp_path / "a.xlsx", Notes=[("x",)], Mine=rows))
    path = tmp_path / f"a{suffix}"
    calc.save_as(path, kind)
    done = run("solve", path, "-o", "-", status=1)
    assert cycles(done) == [("A", "5"), ("B", "3"), ("C", "")]
    assert "Mine!F4 (C): pattern is #DIV/0!" in done.stderr
    assert '-o "a.xlsx"' in run("solve", path, "--in-place", status=2).stderr


def xlsb_of(path, rows):
    """The fewest records of [MS-XLSB] that make a workbook. None is a #DIV/0! cell."""

    def record(kind, body=b""):
        return (
            (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7]))
            + bytes([len(body)])
            + body
        )

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    cells = b""
    for number, row in enumerate(rows):
        cells += record(0, struct.pack("<I", number) + bytes(13))
        for place, cell in enumerate(row):
            kind, body = (
                (3, b"\x07")
                if cell is None
                else (6, text(cell))
                if isinstance(cell, str)
                else (5, struct.pack("<d", cell))
            )
            cells += record(kind, struct.pack("<II", place, 0) + body)
    extent = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    relation = (
        '<Relationships><Relationship Id="rId1" Target="{}" Type="http://schemas.openxmlformats.org'
        '/officeDocument/2006/relationships/{}"/></Relationships>'
    )
    sheets = record(143) + record(156, bytes(8) + text("rId1") + text("Mine")) + record(144)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", relation.format("xl/workbook.bin", "officeDocument"))
        archive.writestr(
            "xl/_rels/workbook.bin.rels", relation.format("worksheets/s.bin", "worksheet")
        )
        archive.writestr("xl/workbook.bin", record(131) + sheets + record(132))
        archive.writestr("xl/worksheets/s.bin", extent + record(145) + cells + record(146))
    return path


def test_binary_workbook(run, tmp_path):
    rows = [(*ROWS[0], "pattern"), *ROWS[1:], ("C", 40, 600, 8, 1, None)]
    done = run("solve", xlsb_of(tmp_path / "a.xlsb", rows), "-o", "-", status=1)
    assert cycles(done) == [("A", "5"), ("B", "3"), ("C", "")]
    assert "pattern is #DIV/0!" in done.stderr


def test_cell_formats_are_heeded(run, tmp_path):
    path = books.workbook_of(tmp_path / "a.xlsx", S=[ROWS[0], (10, *ROWS[1][1:]), ROWS[2], ROWS[1]])
    book = books.stored(path)
    for address, code in (("A2", "0000"), ("B3", "d-mmm"), ("E4", "0%")):
        book.active[address].number_format = code
    book.save(path)
    done = run("solve", path, "-o", "-", status=1)
    assert cycles(done) == [("0010", "5"), ("B", ""), ("A", "")]
    assert "is a date" in done.stderr and "head the column holding_rate" in done.stderr


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda p: p.write_bytes(p.read_bytes()[:2000]), "cut short"),
        (lambda p: p.write_text(PLAIN), "really plain text"),
        (lambda p: p.write_text("<html><table>"), "web page"),
        (lambda p: p.write_bytes(b"%PDF-1.7"), "a PDF"),
        (
            lambda p: p.write_bytes(
                bytes.fromhex("d0cf11e0a1b11ae1") + "EncryptedPackage".encode("utf-16-le")
            ),
            "encrypted",
        ),
        (lambda p: books.rewrite(p, {SHEET: lambda x: x[:-200]}), "damaged"),
        (lambda p: books.rewrite(p, {SHEET: lambda x: x.replace(b">40<", b">4x<")}), "malformed"),
        (
            lambda p: books.rewrite(p, {SHEET: lambda x: b'<!DOCTYPE a [<!ENTITY b "c">]>' + x}),
            "entities",
        ),
        (
            lambda p: books.rewrite(p, {"xl/workbook.xml": lambda x: b"<!DOCTYPE a []>" + x}),
            "entities",
        ),
        (lambda p: books.rewrite(p, {SHEET: lambda x: x + b" " * 2**27}), "beyond the limit"),
        (
            lambda p: books.rewrite(p, {SHEET: lambda x: x.replace(b'r="3"', b'r="2000000"')}),
            "1,048,576",
        ),
        (lambda p: p.unlink(), "does not exist"),
    ],
)
def test_unreadable_files_name_the_cause(run, tmp_path, damage, words):
    path = books.workbook_of(tmp_path / "a.xlsx", S=ROWS)
    damage(path)
    assert words in run("solve", path, status=2).stderr


def test_a_far_cell_costs_no_memory(run, tmp_path):
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    path = books.workbook_of(tmp_path / "a.xlsx", S=ROWS)
    books.rewrite(path, {SHEET: lambda xml: xml.replace(b"</sheetData>", far)})
    run("solve", path)
    tracemalloc.start()
    run("solve", path, "--in-place")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 5 * 2**20
    assert far in books.parts_of(path)[SHEET]
