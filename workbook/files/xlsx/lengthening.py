"""Makes a table longer, with all that covers its rows: filter, validations, conditional formats."""

import re

from workbook.files.xlsx.strings import unescape
from xlsolver.cells.grid import Area, letters_of

_RANGE = re.compile(rb"[A-Z]+\d+(?::[A-Z]+\d+)?")
_REF = re.compile(
    rb"""(<(?:\w+:)?(?:table|autoFilter|sortState|sortCondition)\s[^>]*?\bref=["'])([^"']*)"""
)
# Excel's newer rules give their cells in an element, and the older ones in an attribute.
_RULE_CELLS = re.compile(
    rb"""(<(?:\w+:)?(?:dataValidation|conditionalFormatting)\s[^>]*?\bsqref=["']"""
    rb"""|<\w+:sqref>)([^"'<]*)"""
)
_SPARKLINE = re.compile(rb"(<\w+:sparklineGroups\b.*?</\w+:sparklineGroups>)", re.DOTALL)
_FILTER_NAME = re.compile(rb"(_xlnm\._FilterDatabase[^>]*>)([^<]*)!(\$[A-Z]+\$\d+:\$[A-Z]+\$\d+)")


class Lengthening:
    def __init__(self, table: Area, last_row: int) -> None:
        self.table = table
        self.last_row = last_row

    def of_table(self, xml: bytes) -> bytes:
        """A Table's own part."""
        return _REF.sub(self._with_longer_ranges, xml)

    def of_sheet_tail(self, xml: bytes) -> bytes:
        """What follows a sheet's cells."""
        # A sparkline gives its cell as a rule does, but must keep to that one cell.
        pieces = _SPARKLINE.split(_REF.sub(self._with_longer_ranges, xml))
        pieces[::2] = [_RULE_CELLS.sub(self._with_longer_ranges, piece) for piece in pieces[::2]]
        return b"".join(pieces)

    def of_workbook(self, xml: bytes, sheet: str) -> bytes:
        """The hidden name that Excel keeps for a sheet's filter."""

        def longer(match: re.Match[bytes]) -> bytes:
            if unescape(match[2].decode()).strip("'").replace("''", "'") != sheet:
                return match[0]
            area = self._longer(Area.parse(match[3].decode()))
            corners = f"${letters_of(area.left)}${area.top}:${letters_of(area.right)}${area.bottom}"
            return match[1] + match[2] + b"!" + corners.encode()

        return _FILTER_NAME.sub(longer, xml)

    def _with_longer_ranges(self, match: re.Match[bytes]) -> bytes:
        return match[1] + _RANGE.sub(self._longer_range, match[2])

    def _longer_range(self, match: re.Match[bytes]) -> bytes:
        area = Area.parse(match[0].decode())
        longer = self._longer(area)
        return match[0] if longer == area else longer.reference.encode()

    def _longer(self, area: Area) -> Area:
        """An area grows if it ends on the table's last row."""
        is_beside = area.right < self.table.left or area.left > self.table.right
        if is_beside or area.bottom != self.table.bottom:
            return area
        return area._replace(bottom=self.last_row)
