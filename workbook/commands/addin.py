"""xlsolver setup, doctor and upgrade"""

import sys
from pathlib import Path

from workbook.commands.messages import say
from workbook.excel import addin
from workbook.excel.addin import Profile
from workbook.excel.doctor import examine
from workbook.files.opening import read_file
from workbook.files.saving import check_not_in_use, free_name, replacing, version_of
from xlsolver.basics.words import counted, listed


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
    from workbook.template.upgrade import NothingToUpgrade, upgraded

    data, version = read_file(book), version_of(book)
    try:
        new, sheets = upgraded(book)
    except NothingToUpgrade as reason:
        say(str(reason))
        return 0
    check_not_in_use(book)
    copy = free_name(book.with_stem(f"{book.stem} before upgrade"), " {}")
    with replacing(copy, copy_of=book) as file:
        file.write(data)
    with replacing(book, version) as file:
        file.write(new)
    say(f"Upgraded {book.name}. The old workbook is kept as {copy.name}.")
    if sheets:
        say(f"It has gained {counted(len(sheets), 'sheet')}: {listed(sheets)}.")
    return 0
