"""xlsolver setup, doctor and upgrade"""

import sys
from itertools import count
from pathlib import Path

from pyopenvba.exceptions import PyOpenVBAError

from workbook.commands.messages import say
from workbook.excel import addin
from workbook.excel.addin import Profile
from workbook.excel.doctor import examine
from workbook.files.book import XlsxBook
from workbook.files.opening import open_book, read_file
from workbook.files.saving import check_not_in_use, replacing, version_of
from workbook.loading.tables import settings_of
from workbook.macros import project
from xlsolver.basics.errors import UserError


def setup(remove: bool) -> int:
    profile = Profile.of_this_user()
    if remove:
        say(*[f"Removed {path}." for path in addin.remove(profile)] or ["Nothing was set up."])
        return 0
    # Unresolved: a virtual environment's interpreter is a link, and the DLL lies beside the link.
    addin.install(profile, Path(sys.executable))
    say(
        f"Installed {profile.addin_file}.",
        "Restart Excel. Then type =INV_OPT_N( in any workbook, or use the xlsolver group on the"
        " Data tab. If something does not work, run: xlsolver doctor",
    )
    return 0


def doctor() -> int:
    findings = list(examine(Profile.of_this_user()))
    for subject, words, mend in findings:
        print(f"{'FAULT' if mend else 'ok':5} {subject}: {words}" + (mend and f"\n      {mend}"))
    return int(any(finding.mend for finding in findings))


def upgrade(book: Path) -> int:
    opened = open_book(book, lambda _: set(), None)
    settings = settings_of(opened)
    has_macros = isinstance(opened, XlsxBook) and opened.package.related(
        opened.package.workbook_part, "vbaProject"
    )
    if settings and not has_macros:
        say(f"{book.name} has no macros, so there is nothing to upgrade.")
        return 0
    version, data, wanted = version_of(book), read_file(book), project.template_modules()
    try:
        found = project.read_modules(book) if has_macros else {}
        if project.MARKER_MODULE not in found:
            raise UserError(
                f"{book.name} has no xlsolver macros. To get them, make a template from it:"
                f' xlsolver template plan.xlsm --from "{book}"'
            )
        stale = {name: wanted[name] for name in project.outdated(found, wanted)}
        if not stale:
            say(f"{book.name} is up to date.")
            return 0
        check_not_in_use(book)
        upgraded = project.with_modules(data, book.suffix, stale, new_project=False)
    except PyOpenVBAError as error:
        raise UserError(
            f"{book.name} is unchanged: its macros are locked, signed or damaged. Remove their"
            f" password or signature in Excel, and try again. ({error})"
        ) from None
    copies = (book.with_stem(f"{book.stem} before upgrade{f' {n}' * (n > 1)}") for n in count(1))
    copy = next(path for path in copies if not path.exists())
    with replacing(copy, copy_of=book) as file:
        file.write(data)
    with replacing(book, version) as file:
        file.write(upgraded)
    say(f"Upgraded the macros of {book.name}. The old workbook is kept as {copy.name}.")
    return 0
