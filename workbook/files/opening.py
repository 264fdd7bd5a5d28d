"""Opens a file by what it holds, and refuses one whose name says otherwise."""

from collections.abc import Callable
from math import inf
from pathlib import Path

from workbook.files.book import Book, XlsxBook
from workbook.files.delimited import MAX_FIELDS, DelimitedBook
from workbook.files.xlsx.package import Package, encrypted
from xlsolver.basics.errors import UserError
from xlsolver.tables.layout.headers import Headers

MAX_FILE_BYTES = 2**31
TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
XLSX_SUFFIXES = (".xlsx", ".xlsm")
_KIND_OF_SUFFIX = {".xlsm": "xlsx", ".xltx": "xlsx", ".xltm": "xlsx"} | {
    f".{kind}": kind for kind in ("xlsx", "xlsb", "xls", "ods")
}
_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_OTHER_FILES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
}


def read_file(path: Path) -> bytes:
    if path.is_dir():
        raise UserError(f"{path} is a folder. Give a file.")
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise UserError(f"{path.name} is beyond the limit of 2 GB. Split it.")
        data = path.read_bytes()
    except FileNotFoundError:
        raise UserError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise UserError(
            f"{path} cannot be read: {error.strerror}. If it is open elsewhere, close it."
        ) from None
    if not data:
        raise UserError(f"{path.name} is empty.")
    return data


def open_book(
    path: Path,
    names_in: Callable[[Headers], set[str]],
    encoding: str | None,
    most_rows: float = inf,
) -> Book:
    """`names_in` recognises a header row, which settles a text file's separator."""
    data, name = read_file(path), path.name
    package = Package(data, name) if data.startswith(b"PK\x03\x04") else None
    kind = _kind_of_package(package) if package else _kind_of_bytes(data, name)
    if kind != _KIND_OF_SUFFIX.get(path.suffix.lower(), "csv"):
        what = "plain text" if kind == "csv" else f"an .{kind} workbook"
        raise UserError(f"{name} is mislabelled: it is really {what}. Rename it to end in .{kind}.")
    if package is None:
        if kind == "csv":
            _check_size(data, name, most_rows)
            return DelimitedBook(data, name, encoding, names_in)
        from workbook.files.xls import XlsBook

        return XlsBook(data, name)
    if kind == "ods":
        from workbook.files.ods import OdsBook

        return OdsBook(package)
    if kind == "xlsb":
        from workbook.files.xlsb import XlsbBook

        return XlsbBook(package, data)
    return XlsxBook(package)


def _check_size(data: bytes, name: str, most_rows: float) -> None:
    """Before the text is split, which takes many times its size."""
    if data.count(b"\n") > most_rows:
        raise UserError(f"{name} has more than Excel's {most_rows:,} rows. Split it.")
    if len(data) > MAX_FIELDS and max(map(data.count, (b",", b";", b"\t", b"|"))) > MAX_FIELDS:
        raise UserError(f"{name} is beyond the limit of {MAX_FIELDS:,} cells. Split it.")


def _kind_of_package(package: Package) -> str:
    if "mimetype" in package and b"spreadsheet" in package.read("mimetype"):
        return "ods"
    main = package.related("", "officeDocument") or ""
    if main.endswith(".bin"):
        return "xlsb"
    if not main or not package.sheets:
        raise UserError(f"{package.name} is a zip archive or another document, not a workbook.")
    return "xlsx"


def _kind_of_bytes(data: bytes, name: str) -> str:
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise encrypted(name)
        return "xls"
    for start, what in _OTHER_FILES.items():
        if data.startswith(start):
            raise UserError(f"{name} is really {what}, not a table. Export it as .xlsx or .csv.")
    opening = data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \r\n\t").lower()
    if opening.startswith((b"<html", b"<!doctype", b"<?xml", b"<table", b"<meta", b"mime-version")):
        raise UserError(
            f"{name} is really a web page (HTML or XML). Open it in Excel and save it as .xlsx."
        )
    return "csv"
