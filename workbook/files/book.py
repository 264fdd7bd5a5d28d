"""What every file format offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import BinaryIO

from workbook.files.edits import Changes
from workbook.files.xlsx.editor import changed_parts
from workbook.files.xlsx.package import Package
from workbook.files.xlsx.reader import SheetReader
from xlsolver.basics.notices import Notices
from xlsolver.cells.grid import Grid


class Book(ABC):
    """A file of one or more sheets."""

    def __init__(self, sheets: Iterable[str], hidden: Iterable[str] = ()) -> None:
        self.sheets, self.hidden = list(sheets), set(hidden)
        self.notices = Notices()

    @abstractmethod
    def grid(self, sheet: str, start_only: bool = False) -> Grid:
        """A sheet's cells. With `start_only`, its first rows are enough."""


class EditableBook(Book):
    @abstractmethod
    def save(self, file: BinaryIO, sheet: str, changes: Changes, decimal_mark: str = "") -> None:
        """Write the whole file with these changes. Only text files have a decimal mark."""


class XlsxBook(EditableBook):
    def __init__(self, package: Package) -> None:
        super().__init__(package.sheets, (s.name for s in package.sheets.values() if s.hidden))
        self.package, self._reader = package, SheetReader(package)

    def grid(self, sheet: str, start_only: bool = False) -> Grid:
        try:
            return self._reader.grid(sheet, start_only)
        except (ValueError, IndexError):
            raise self.package.damaged(f"the sheet {sheet} holds a malformed cell") from None

    def save(self, file: BinaryIO, sheet: str, changes: Changes, decimal_mark: str = "") -> None:
        large = self.package.is_large_with(sum(len(edit.rows) for edit in changes.edits))
        self.package.save(file, changed_parts(self.package, sheet, changes), large)
