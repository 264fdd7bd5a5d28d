"""Builds the add-in, and installs it in a Windows user's profile."""

import contextlib
import os
import re
import sys
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from workbook.files.saving import replacing
from workbook.files.xlsx.package import Package
from workbook.macros import project
from xlsolver.basics.errors import UserError

NOT_WINDOWS = (
    "The add-in and its buttons need Excel for Windows, so there is nothing to set up here."
    " Use the workbook that needs no macros (xlsolver template plan.xlsx), or recompute a saved"
    " file with: xlsolver solve FILE --in-place"
)
# VBA reads its settings file, and xlwings starts Python, in the system's code page.
ANSI = "mbcs" if sys.platform == "win32" else "cp1252"
_RIBBON_PART = "customUI/customUI.xml"
_RIBBON_RELATION = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"


@dataclass(frozen=True)
class Profile:
    home: Path
    app_data: Path

    @classmethod
    def of_this_user(cls) -> "Profile":
        if sys.platform != "win32":
            raise UserError(NOT_WINDOWS)
        return cls(Path(os.environ["USERPROFILE"]), Path(os.environ["APPDATA"]))

    @property
    def settings_file(self) -> Path:
        return self.home / f".{project.PROJECT_NAME}" / f"{project.PROJECT_NAME}.conf"

    @property
    def addin_file(self) -> Path:
        """Excel loads and trusts this folder's files, with no entry in the registry."""
        return self.app_data / "Microsoft" / "Excel" / "XLSTART" / "xlsolver.xlam"

    def interpreter(self) -> Path | None:
        with contextlib.suppress(OSError):
            text = self.settings_file.read_text(ANSI, errors="replace")
            if match := re.search(r'^"INTERPRETER_WIN","(.+)"', text, re.MULTILINE):
                return Path(match[1])
        return None


def addin_bytes() -> bytes:
    package = Package(
        project.with_modules(project.blank_addin(), ".xlam", project.addin_modules(), False)
    )
    ribbon = files("workbook.excel").joinpath("ribbon.xml").read_bytes()
    announced = package.added(_RIBBON_PART, "application/xml", "", _RIBBON_RELATION)
    # The blank add-in remembers the folder that it was first saved in.
    workbook = re.sub(
        rb"<mc:AlternateContent\b.*?</mc:AlternateContent>",
        b"",
        package.read(package.workbook_part),
    )
    return package.to_bytes({**announced, _RIBBON_PART: ribbon, package.workbook_part: workbook})


def install(profile: Profile, interpreter: Path) -> None:
    try:
        settings = f'"INTERPRETER_WIN","{interpreter}"\r\n'.encode(ANSI)
    except UnicodeEncodeError:
        raise UserError(
            f"Excel cannot start Python from {interpreter}: the path has letters outside this"
            " PC's code page. Install xlsolver in a folder such as C:\\xlsolver."
        ) from None
    for path, content in ((profile.addin_file, addin_bytes()), (profile.settings_file, settings)):
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(content)


def remove(profile: Profile) -> list[Path]:
    present = [path for path in (profile.addin_file, profile.settings_file) if path.exists()]
    for path in present:
        try:
            path.unlink()
        except PermissionError:
            raise UserError(f"{path.name} is in use. Close Excel and try again.") from None
    with contextlib.suppress(OSError):
        profile.settings_file.parent.rmdir()
    return present
