"""Applies changes to one sheet, and to the few parts that must follow it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from xml.sax.saxutils import quoteattr

from workbook.files.edits import Changes, Edit
from workbook.files.xlsx.dependents import has_dependents
from workbook.files.xlsx.package import Package
from workbook.files.xlsx.patch import patched_rows
from workbook.files.xlsx.scan import SheetXml
from workbook.files.xlsx.strings import unescape
from workbook.files.xlsx.styles import with_number_formats
from xlsolver.cells.grid import Area, letters_of

_TAG = rb"<(?:\w+:)?"
_AFTER_CALCULATION = (
    rb"oleSize|customWorkbookViews|pivotCaches|smartTagPr|smartTagTypes|webPublishing"
    rb"|fileRecoveryPr|webPublishObjects|extLst"
)


def changed_parts(
    package: Package, sheet_name: str, changes: Changes
) -> dict[str, bytes | Iterable[bytes]]:
    """The parts to replace. The sheet's is a stream, to be saved once."""
    sheet_part = package.sheets[sheet_name].part
    parts: dict[str, bytes | Iterable[bytes]] = {}
    styles: dict[str, int] = {}
    styles_part = package.related(package.workbook_part, "styles")
    formats = {edit.number_format for edit in changes.edits if edit.style is None}
    if styles_part and formats - {"General"}:
        parts[styles_part], styles = with_number_formats(package.read(styles_part), formats)
    # A new column's cells may exist already, empty but formatted as dates or text.
    edits = [
        replace(edit, style=styles.get(edit.number_format, 0))
        if edit.style is None and edit.place in changes.new_headers
        else edit
        for edit in changes.all_edits()
    ]
    parts[sheet_part] = patched_sheet(SheetXml(package, sheet_part), changes, edits, styles)
    workbook = recalculated_on_load(package.read(package.workbook_part))
    if changes.are_inputs and has_dependents(package, sheet_name, {e.place for e in changes.edits}):
        workbook = awaiting_calculation(workbook)
    if changes.new_headers:
        workbook = wider_filter_name(workbook, sheet_name, changes)
        for part in package.relations(sheet_part, "table").values():
            parts[part] = wider_table(package.read(part), changes)
    parts[package.workbook_part] = workbook
    return parts


def filled_sheet(package: Package, sheet_name: str, edits: list[Edit]) -> Iterator[bytes]:
    """A sheet of our own making, whose edits bring their styles."""
    return patched_sheet(
        SheetXml(package, package.sheets[sheet_name].part), Changes(edits), edits, {}
    )


def patched_sheet(
    sheet: SheetXml, changes: Changes, edits: list[Edit], styles: Mapping[str, int]
) -> Iterator[bytes]:
    head = _with_dimension(sheet.head, [edit for edit in edits if len(edit.rows)])
    yield _with_widths(head, sheet.prefix, changes.widths)
    yield from patched_rows(sheet, edits, styles)
    # Sorting by a filter that stops short of the results would part them from their rows.
    yield _widened(sheet.tail, b"autoFilter", changes, is_table=False)


def _with_dimension(head: bytes, edits: list[Edit]) -> bytes:
    def grown(match: re.Match[bytes]) -> bytes:
        areas = [Area.parse(match[2].decode())]
        areas += [Area(edit.rows[0], edit.place, edit.rows[-1], edit.place) for edit in edits]
        tops, lefts, bottoms, rights = zip(*areas, strict=True)
        return match[1] + Area(min(tops), min(lefts), max(bottoms), max(rights)).reference.encode()

    return re.sub(rb"""(dimension\s+ref=["'])([A-Z]+\d+[:A-Z\d]*)""", grown, head, count=1)


def _with_widths(head: bytes, prefix: bytes, widths: Mapping[int, float]) -> bytes:
    """Give new columns room, cutting them out of any range of columns that they fall in."""
    if not widths:
        return head
    existing = re.search(rb"<%scols>(.*?)</%scols>|<%scols\s*/>" % ((prefix,) * 3), head, re.DOTALL)
    column = b'<%scol min="%d" max="%d" width="%g" customWidth="1"/>'
    columns = {place: column % (prefix, place, place, width) for place, width in widths.items()}
    for tag in re.findall(rb"<%scol\s[^>]*?(?=/?>)" % prefix, (existing and existing[1]) or b""):
        bounds = dict(re.findall(rb"""\b(min|max)=["'](\d+)""", tag))
        first, last = int(bounds[b"min"]), int(bounds[b"max"])
        for start, end in (
            (first, min(last, min(widths) - 1)),
            (max(first, max(widths) + 1), last),
        ):
            if start <= end:
                kept = re.sub(rb"""(\bmin=["'])\d+""", rb"\g<1>%d" % start, tag)
                columns[start] = re.sub(rb"""(\bmax=["'])\d+""", rb"\g<1>%d" % end, kept) + b"/>"
    xml = b"<%scols>%s</%scols>" % (prefix, b"".join(columns[p] for p in sorted(columns)), prefix)
    start, end = existing.span() if existing else (head.rindex(b"<"),) * 2
    return head[:start] + xml + head[end:]


def _widened(xml: bytes, tags: bytes, changes: Changes, is_table: bool = True) -> bytes:
    def grown(match: re.Match[bytes]) -> bytes:
        return match[1] + changes.grown(Area.parse(match[2].decode()), is_table).reference.encode()

    return re.sub(
        rb"""(%s(?:%s)\s[^>]*?\bref=["'])([A-Z]+\d+:[A-Z]+\d+)""" % (_TAG, tags), grown, xml
    )


def wider_table(xml: bytes, changes: Changes) -> bytes:
    widened = _widened(xml, b"table|autoFilter", changes)
    # A query's Table lists its columns in a second part too, and a refresh rewrites both.
    if widened == xml or re.search(
        rb"""tableType=["'](queryTable|xml)|headerRowCount=["']0""", xml
    ):
        return xml
    end = re.search(rb"</((?:\w+:)?)tableColumns>", widened)
    assert end
    ids = [
        int(n) for n in re.findall(_TAG + rb"""tableColumn\s[^>]*?(?<![\w:])id=["'](\d+)""", xml)
    ]
    added = b"".join(
        b'<%stableColumn id="%d" name=%s/>' % (end[1], identity, quoteattr(header).encode())
        for identity, header in enumerate(changes.new_headers.values(), max(ids) + 1)
    )
    count = len(ids) + len(changes.new_headers)
    widened = widened[: end.start()] + added + widened[end.start() :]
    return re.sub(rb"""(tableColumns\s+count=["'])\d+""", rb"\g<1>%d" % count, widened)


def wider_filter_name(workbook: bytes, sheet_name: str, changes: Changes) -> bytes:
    def grown(match: re.Match[bytes]) -> bytes:
        area = Area.parse(match[3].decode())
        if unescape(match[2].decode()).strip("'").replace("''", "'") == sheet_name:
            area = changes.grown(area, is_table=False)
        corners = f"${letters_of(area.left)}${area.top}:${letters_of(area.right)}${area.bottom}"
        return match[1] + match[2] + b"!" + corners.encode()

    pattern = rb"(_xlnm\._FilterDatabase[^>]*>)([^<]*)!(\$[A-Z]+\$\d+:\$[A-Z]+\$\d+)"
    return re.sub(pattern, grown, workbook)


def awaiting_calculation(workbook: bytes) -> bytes:
    """Tells our own reader that the formulas' stored results may be out of date."""
    workbook = re.sub(rb"""\scalcCompleted=["']\w*["']""", b"", workbook)
    return re.sub(rb"calcPr\b", b'calcPr calcCompleted="0"', workbook, count=1)


def recalculated_on_load(workbook: bytes) -> bytes:
    """Without this, the planner's formulas that read our columns would keep their old values."""
    flag = b' fullCalcOnLoad="1"'
    if re.search(rb"""fullCalcOnLoad=["'](1|true)""", workbook):
        return workbook
    workbook = re.sub(rb"""\sfullCalcOnLoad=["']\w*["']""", b"", workbook)
    if existing := re.search(_TAG + rb"calcPr\b", workbook):
        return workbook[: existing.end()] + flag + workbook[existing.end() :]
    sheets = re.search(rb"</((?:\w+:)?)sheets>", workbook)
    assert sheets
    follower = re.compile(rb"<%s(?:%s)\b" % (sheets[1], _AFTER_CALCULATION))
    found = follower.search(workbook, sheets.end())
    at = found.start() if found else workbook.rindex(b"</")
    return workbook[:at] + b"<%scalcPr%s/>" % (sheets[1], flag) + workbook[at:]
