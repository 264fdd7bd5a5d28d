"""Brings a saved template to today's format and macros. Nothing of the planner's is replaced."""

from pathlib import Path

from pyopenvba.exceptions import PyOpenVBAError

from workbook.files.book import XlsxBook
from workbook.files.opening import open_book, read_file
from workbook.files.xlsx.package import Package
from workbook.loading.settings import FORMAT_VERSION
from workbook.loading.sku_file import settings_of
from workbook.macros import project
from workbook.template.completing import completed
from workbook.template.gaps import Gaps
from xlsolver.basics.errors import UserError


class NothingToUpgrade(UserError):
    pass


def upgraded(path: Path) -> tuple[bytes, list[str]]:
    """The new file, and the names of the sheets that it gained."""
    book = open_book(path, lambda _: set(), None)
    settings, data = settings_of(book), read_file(path)
    package = book.package if isinstance(book, XlsxBook) else None
    has_macros = package and package.related(package.workbook_part, "vbaProject")
    if settings and not has_macros:
        raise NothingToUpgrade(f"{path.name} has no macros, so there is nothing to upgrade.")
    try:
        found, wanted = project.read_modules(path) if has_macros else {}, project.template_modules()
        if project.MARKER_MODULE not in found or not isinstance(book, XlsxBook):
            raise UserError(
                f"{path.name} has no xlsolver macros. To get them, make a template from it:"
                f' xlsolver template plan.xlsm --from "{path}"'
            )
        stale, added = {name: wanted[name] for name in project.outdated(found, wanted)}, []
        gaps = Gaps.of(book, settings) if settings else None
        if settings and gaps and (settings.version < FORMAT_VERSION or gaps.are_any):
            data = completed(book, settings, gaps)
            added = [
                n
                for n, sheet in Package(data).sheets.items()
                if n not in book.sheets and not sheet.hidden
            ]
        elif not stale:
            raise NothingToUpgrade(f"{path.name} is up to date.")
        return project.with_modules(data, path.suffix, stale, new_project=False), added
    except PyOpenVBAError as error:
        raise UserError(
            f"{path.name} is unchanged: its macros are locked, signed or damaged. Remove their"
            f" password or signature in Excel, and try again. ({error})"
        ) from None
