"""Styles for cells that are written: the look that they have, with another number format."""

import re
from xml.sax.saxutils import quoteattr

from workbook.files.xlsx.package import Package, children
from workbook.files.xlsx.styles import BUILT_IN_FORMATS

_BUILT_IN = BUILT_IN_FORMATS | {"@": 49}
_FIRST_OWN_FORMAT = 164
_CELL_STYLES = re.compile(rb"<((?:\w+:)?)cellXfs\b[^>]*>(.*?)</\1cellXfs>", re.DOTALL)
_NUMBER_FORMATS = re.compile(rb"<((?:\w+:)?)numFmts\b[^>]*?(?:/>|>(.*?)</\1numFmts>)", re.DOTALL)
_PLAIN_STYLE = rb"<(?:\w+:)?xf\b[^>]*?(?:/>|>.*?</(?:\w+:)?xf>)"
# A style may stand in a wrapper that offers it in several forms.
_STYLE = re.compile(
    rb"<(\w+):AlternateContent\b.*?</\1:AlternateContent>|" + _PLAIN_STYLE, re.DOTALL
)
_FORMAT_ID = re.compile(rb"""\snumFmtId=["'](\d+)["']""")
_APPLIES_FORMAT = re.compile(rb"""\sapplyNumberFormat=["']\w+["']""")
_OPENING = re.compile(rb"<(?:\w+:)?xf\b")


class Restyler:
    """Styles are only added, and only where the workbook has none that fits."""

    def __init__(self, package: Package) -> None:
        self._part = package.related(package.workbook_part, "styles") or ""
        self._xml = package.read(self._part) if self._part else b""
        listed = _CELL_STYLES.search(self._xml)
        if not listed:
            raise package.damaged("it has no cell styles")
        self._prefix = listed[1]
        self._styles = [match[0] for match in _STYLE.finditer(listed[2])]
        self._old_count = len(self._styles)
        lists = children(package.xml(self._part), "numFmts")
        self._own_formats = {
            int(one.get("numFmtId", 0)): one.get("formatCode", "")
            for listing in lists
            for one in listing
        }
        self._new_formats: dict[int, str] = {}

    def with_format(self, style: int, code: str) -> int:
        """The number of the style that looks like this one, and shows numbers by `code`."""
        xml = self._styles[style if style < len(self._styles) else 0]
        identity = self._identity_of(code)
        present = _FORMAT_ID.search(xml)
        if int(present[1] if present else 0) == identity:
            return style
        bare = _APPLIES_FORMAT.sub(b"", _FORMAT_ID.sub(b"", xml))
        wanted = _OPENING.sub(rb'\g<0> numFmtId="%d" applyNumberFormat="1"' % identity, bare)
        if wanted not in self._styles:
            self._styles.append(wanted)
        return self._styles.index(wanted)

    def _identity_of(self, code: str) -> int:
        if code in _BUILT_IN:
            return _BUILT_IN[code]
        for identity, known in (self._own_formats | self._new_formats).items():
            # Excel saves yyyy-mm-dd with a backslash before each hyphen.
            if known.replace("\\", "") == code:
                return identity
        # Conditional formats number theirs in the same series.
        taken = [*map(int, _FORMAT_ID.findall(self._xml)), *self._new_formats]
        identity = max(_FIRST_OWN_FORMAT - 1, *taken, 0) + 1
        self._new_formats[identity] = code
        return identity

    def changed_parts(self) -> dict[str, bytes]:
        if len(self._styles) == self._old_count:
            return {}
        added = b"".join(self._styles[self._old_count :])

        def longer(listed: re.Match[bytes]) -> bytes:
            return self._list(b"cellXfs", len(self._styles), listed[2] + added)

        xml = _CELL_STYLES.sub(longer, self._xml, count=1)
        return {self._part: self._with_new_formats(xml) if self._new_formats else xml}

    def _with_new_formats(self, xml: bytes) -> bytes:
        added = b"".join(
            b'<%snumFmt numFmtId="%d" formatCode=%s/>'
            % (self._prefix, identity, quoteattr(code).encode())
            for identity, code in self._new_formats.items()
        )
        count = len(self._own_formats) + len(self._new_formats)
        if listed := _NUMBER_FORMATS.search(xml):
            start, end = listed.span()
            added = (listed[2] or b"") + added
        else:
            # The list comes first in the part.
            start = end = xml.index(b">", xml.index(b"<%sstyleSheet" % self._prefix)) + 1
        return xml[:start] + self._list(b"numFmts", count, added) + xml[end:]

    def _list(self, name: bytes, count: int, members: bytes) -> bytes:
        tag = self._prefix + name
        return b'<%s count="%d">%s</%s>' % (tag, count, members, tag)
