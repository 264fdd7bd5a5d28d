"""The zip container: its parts, their relations, and saving with some parts replaced."""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO
from typing import BinaryIO
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from xlsolver.basics.errors import UserError

MAX_UNPACKED = 4 * 2**30
MAX_WHOLE_PART = 2**29
"""For parts that are held in memory at once: all but the sheets."""
MAX_PACKING = 500
"""Real sheets shrink 5 to 30 times. A large part that shrinks more is built to exhaust memory."""
BLOCK_BYTES = 2**20
_BYTES_IN_A_CELL = 60
CONTENT_TYPES = "[Content_Types].xml"
RELATION_TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
NO_RELATIONS = (
    b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    b"</Relationships>"
)

Parts = Mapping[str, bytes | Iterable[bytes]]


@dataclass(frozen=True)
class SheetEntry:
    name: str
    part: str
    hidden: bool


def local(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def children(element: Element, name: str) -> Iterator[Element]:
    """Descendants by name, in whichever namespace the file uses."""
    return (child for child in element.iter() if local(child) == name)


def relations_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def insert_last(xml: bytes, element: str) -> bytes:
    """Add an element at the end of a document's root."""
    end = xml.rindex(b"</")
    return xml[:end] + element.encode() + xml[end:]


def _key(part: str) -> str:
    return part.replace("\\", "/").lstrip("/").lower()


class Package:
    """Held in memory, so that the file itself can be replaced on Windows."""

    def __init__(self, data: bytes, name: str = "The workbook") -> None:
        self.name = name
        try:
            self._zip = zipfile.ZipFile(BytesIO(data))
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise self.damaged("it is cut short") from None
        self._entries = {_key(entry.filename): entry for entry in self._zip.infolist()}
        entries = self._zip.infolist()
        self.unpacked_size = sum(entry.file_size for entry in entries)
        if self.unpacked_size > MAX_UNPACKED or any(
            entry.file_size > max(2**26, MAX_PACKING * entry.compress_size) for entry in entries
        ):
            raise UserError(
                f"{name} unpacks to {self.unpacked_size / 2**20:,.0f} MB, which is beyond the limit"
                f" of 4 GB or {MAX_PACKING} times its size. Copy the table to a new workbook."
            )
        if any(entry.flag_bits & 1 for entry in entries):
            raise encrypted(name)

    def damaged(self, cause: str) -> UserError:
        return UserError(
            f"{self.name} is damaged: {cause}. Copy or download it again,"
            " or open it in Excel and save it."
        )

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._entries

    def size_of(self, part: str) -> int:
        if part not in self:
            raise self.damaged(f"its part {part} is missing")
        return self._entries[_key(part)].file_size

    def blocks(self, part: str) -> Iterator[bytes]:
        self.size_of(part)
        try:
            with self._zip.open(self._entries[_key(part)]) as file:
                while block := file.read(BLOCK_BYTES):
                    yield block
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError):
            raise self.damaged(f"its part {part} cannot be unpacked") from None

    def read(self, part: str) -> bytes:
        if self.size_of(part) > MAX_WHOLE_PART:
            raise UserError(f"{self.name}: its part {part} is beyond the limit of 512 MB.")
        return b"".join(self.blocks(part))

    def check_prolog(self, start: bytes) -> None:
        """For parts that are read without an XML parser."""
        if b"<!DOCTYPE" in start:
            raise self._declares_entities()
        declared = re.match(rb"""[^<]*<\?xml[^>]*encoding=["']([^"']+)""", start)
        encoding = declared[1].lower() if declared else b"utf-8"
        if b"\0" in start[:4] or encoding not in (b"utf-8", b"utf8", b"us-ascii", b"ascii"):
            raise self.damaged("its XML is not in UTF-8")

    def _declares_entities(self) -> UserError:
        return UserError(
            f"{self.name} declares XML entities (a DOCTYPE), which Excel never writes."
            " It is not read, for safety."
        )

    def xml(self, part: str) -> Element:
        try:
            return ElementTree.fromstring(self.read(part), forbid_dtd=True)
        except DefusedXmlException:
            raise self._declares_entities() from None
        except ParseError:
            raise self.damaged(f"its part {part} is not valid XML") from None

    def relations(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that `part` refers to, by relation id."""
        if relations_part(part) not in self:
            return {}
        found = {}
        for relation in self.xml(relations_part(part)):
            if relation.get("Type", "").endswith(f"/{kind}"):
                target = unquote(relation.get("Target", "")).replace("\\", "/")
                path = posixpath.join(posixpath.dirname(part), target)
                found[relation.get("Id", "")] = posixpath.normpath(path).lstrip("/")
        return found

    def related(self, part: str, kind: str) -> str | None:
        return next((p for p in self.relations(part, kind).values() if p in self), None)

    @cached_property
    def workbook_part(self) -> str:
        part = self.related("", "officeDocument")
        if part is None:
            raise self.damaged("it holds no workbook")
        return part

    @cached_property
    def workbook(self) -> Element:
        return self.xml(self.workbook_part)

    @cached_property
    def sheets(self) -> dict[str, SheetEntry]:
        parts = self.relations(self.workbook_part, "worksheet")
        sheets = {}
        for sheet in children(self.workbook, "sheet"):
            relation = next((v for key, v in sheet.attrib.items() if key.endswith("}id")), "")
            if relation in parts:
                name, hidden = sheet.get("name", ""), sheet.get("state", "visible") != "visible"
                sheets[name] = SheetEntry(name, parts[relation], hidden)
        return sheets

    def added(self, part: str, content_type: str, owner: str, relation_type: str) -> Parts:
        """The changes that announce a new part."""
        override = f'<Override PartName="/{part}" ContentType="{content_type}"/>'
        target = posixpath.relpath(part, posixpath.dirname(owner) or ".")
        identity = "rId" + re.sub(r"\W", "", posixpath.basename(part))
        relation = f'<Relationship Id="{identity}" Type="{relation_type}" Target="{target}"/>'
        return {
            CONTENT_TYPES: insert_last(self.read(CONTENT_TYPES), override),
            relations_part(owner): insert_last(self.read(relations_part(owner)), relation),
        }

    def is_large_with(self, new_cells: int) -> bool:
        """Whether a sheet may then pass the 2 GB that a plain zip entry holds."""
        return self.unpacked_size + _BYTES_IN_A_CELL * new_cells > 0.8 * 2**31

    def save(
        self, file: BinaryIO, parts: Parts, large: bool = False, left_out: Iterable[str] = ()
    ) -> None:
        """Write the package with these parts replaced or added. All others keep their bytes."""
        changed = {_key(part): content for part, content in parts.items()}
        names = {key: entry.filename for key, entry in self._entries.items()}
        names |= {_key(part): part for part in parts if part not in self}
        for part in left_out:
            del names[_key(part)]
        # Level 1 takes a third of the time of the default, for a file a quarter larger.
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for key, name in names.items():
                content = changed[key] if key in changed else self.blocks(key)
                zip64 = large if key in changed else self.size_of(key) > 2**30
                with archive.open(name, "w", force_zip64=zip64) as target:
                    for block in [content] if isinstance(content, bytes) else content:
                        target.write(block)

    def with_parts(self, parts: Parts) -> "Package":
        return Package(self.to_bytes(parts), self.name)

    def to_bytes(self, parts: Parts) -> bytes:
        buffer = BytesIO()
        self.save(buffer, parts)
        return buffer.getvalue()


def encrypted(name: str) -> UserError:
    return UserError(
        f"{name} is encrypted with a password. In Excel, clear the password under"
        " File > Info > Protect Workbook, and save a copy."
    )
