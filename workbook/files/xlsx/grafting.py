"""Copies sheets of our own making into another workbook, whose parts keep their content."""

import posixpath
import re
from collections.abc import Iterable
from itertools import count
from xml.sax.saxutils import escape, quoteattr

from workbook.files.xlsx.package import (
    CONTENT_TYPES,
    RELATION_TYPES,
    Package,
    children,
    insert_last,
    relations_part,
)
from workbook.files.xlsx.strings import shared_strings

# The lists of styles.xml in their order, and the tag of their members.
_LISTS = {"numFmts": "numFmt", "fonts": "font", "fills": "fill", "borders": "border"}
_LISTS |= {"cellXfs": "xf", "dxfs": "dxf"}
_FIRST_OWN_FORMAT = 164


class Graft:
    def __init__(self, target: Package, donor: Package) -> None:
        self.target, self.donor = target, donor
        self.parts: dict[str, bytes] = {}
        styles = target.related(target.workbook_part, "styles") or ""
        if not styles or not re.search(rb"<sheets>", target.read(target.workbook_part)):
            raise target.damaged("it is not laid out as Excel saves a workbook")
        self._merge_styles(styles)

    def _read(self, part: str) -> bytes:
        return self.parts.get(part) or self.target.read(part)

    def _merge_styles(self, part: str) -> None:
        xml, theirs = self.target.read(part).decode(), self.donor.read("xl/styles.xml").decode()
        root = self.target.xml(part)
        offsets = {name: len(next(children(root, name), ())) for name in _LISTS}
        highest = max(map(int, re.findall(r'numFmtId="(\d+)"', xml)), default=0)

        def moved(match: re.Match[str]) -> str:
            name, number = match[1], int(match[2])
            shift = (
                highest * (number >= _FIRST_OWN_FORMAT) if name == "numFmt" else offsets[f"{name}s"]
            )
            return f'{name}Id="{number + shift}"'

        for name, tag in _LISTS.items():
            found = re.search(rf"<{name}\b[^>]*>(.*?)</{name}>", theirs, re.DOTALL)
            added = re.sub(
                r'\b(numFmt|font|fill|border)Id="(\d+)"', moved, found[1] if found else ""
            )
            own = re.search(rf"<{name}\b([^>]*?)(?:/>|>(.*?)</{name}>)", xml, re.DOTALL)
            size = offsets[name] + len(re.findall(rf"<{tag}[ >/]", added))
            attributes = re.sub(r'\scount="\d+"', "", own[1]) if own else ""
            whole = f'<{name} count="{size}"{attributes}>{(own and own[2]) or ""}{added}</{name}>'
            after = "<fonts" if name == "numFmts" else "<tableStyles|<colors|<extLst|</styleSheet"
            start, end = own.span() if own else [m.start() for m in re.finditer(after, xml)][:1] * 2
            xml = xml[:start] + whole + xml[end:]
        self.parts[part] = xml.encode()
        self.first_style, self.first_format = offsets["cellXfs"], offsets["dxfs"]

    def add_sheet(self, name: str, replacements: dict[bytes, bytes]) -> None:
        """`replacements` adapts its formulas to the other workbook."""
        entry, workbook_part = self.donor.sheets[name], self.target.workbook_part
        xml = self.donor.read(entry.part).replace(b' tabSelected="1"', b"")
        strings = shared_strings(self.donor)
        xml = re.sub(
            rb't="s"><v>(\d+)</v>',
            lambda m: b't="inlineStr"><is><t>%s</t></is>' % escape(strings[int(m[1])]).encode(),
            xml,
        )
        for pattern, shift in (
            (rb'(<(?:c|row) [^>]*?\bs="|<col [^>]*?\bstyle=")(\d+)', self.first_style),
            (rb'(\bdxfId=")(\d+)', self.first_format),
        ):
            xml = re.sub(pattern, lambda m, by=shift: b"%s%d" % (m[1], int(m[2]) + by), xml)  # type: ignore[misc]
        for old, new in replacements.items():
            xml = xml.replace(old, new)
        part = self._copy(entry.part, xml)
        workbook, links = self._read(workbook_part), relations_part(workbook_part)
        number = max(map(int, re.findall(rb'sheetId="(\d+)"', workbook))) + 1
        identity, state = f"rIdXlsolver{number}", ' state="hidden"' * entry.hidden
        relation = f'Id="{identity}" Type="{RELATION_TYPES}/worksheet" Target="/{part}"'
        self.parts[links] = insert_last(self._read(links), f"<Relationship {relation}/>")
        own = f'name={quoteattr(name)} sheetId="{number}"{state}'
        sheet = f'<sheet {own} xmlns:r="{RELATION_TYPES}" r:id="{identity}"/></sheets>'
        self.parts[workbook_part] = workbook.replace(b"</sheets>", sheet.encode())

    def _copy(self, part: str, content: bytes) -> str:
        """With the drawings and charts that it refers to. Returns its new name."""
        stem, suffix = posixpath.splitext(part)
        names = (f"{stem.rstrip('0123456789')}{number}{suffix}" for number in count(1))
        new = next(name for name in names if name not in self.target and name not in self.parts)
        self.parts[new] = content
        overrides = children(self.donor.xml(CONTENT_TYPES), "Override")
        kind = next(
            one.get("ContentType") for one in overrides if one.get("PartName") == f"/{part}"
        )
        override = f'<Override PartName="/{new}" ContentType="{kind}"/>'
        self.parts[CONTENT_TYPES] = insert_last(self._read(CONTENT_TYPES), override)
        if relations_part(part) in self.donor:

            def copied(match: re.Match[str]) -> str:
                return f'Target="/{self._copy(match[1], self.donor.read(match[1]))}"'

            links = self.donor.read(relations_part(part)).decode()
            self.parts[relations_part(new)] = re.sub(r'Target="/([^"]+)"', copied, links).encode()
        return new

    def take_names(self, names: Iterable[str]) -> None:
        """The donor's defined names replace any that are called the same."""
        part, wanted = self.target.workbook_part, set(names)
        xml = self._read(part).decode()
        for one in children(self.donor.workbook, "definedName"):
            if (name := one.get("name")) in wanted:
                xml = re.sub(
                    rf'<definedName [^>]*?\bname="{name}"[^>]*>[^<]*</definedName>', "", xml
                )
                added = f'<definedName name="{name}">{escape(one.text or "")}</definedName>'
                xml = xml.replace("</definedNames>", f"{added}</definedNames>")
        self.parts[part] = xml.encode()

    def done(self) -> Package:
        return self.target.with_parts(self.parts)
