"""Builds the add-in, and installs it in a Windows user's profile."""

import contextlib
import os
import re
import sys
from array import array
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
STORE_PYTHON = (
    "This is the Microsoft Store's Python. What it writes to your profile goes to a private copy,"
    " so Excel would never see the add-in."
)
USE_THE_BUNDLE = "Use xlsolver's zip and its Install.cmd, or a Python from python.org."
# VBA reads the settings file in the system's code page.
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
            if match := re.search(r'^"INTERPRETER_CODES","([0-9 ]+)"', text, re.MULTILINE):
                return Path(array("H", map(int, match[1].split())).tobytes().decode("utf-16-le"))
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


def is_store_python() -> bool:
    """A virtual environment made from it is redirected as well."""
    return "windowsapps" in sys.base_prefix.lower()


def fits_a_command_line(interpreter: Path) -> bool:
    """cmd would expand %, and xlwings' DLL $."""
    path = str(interpreter)
    return path.encode(ANSI, "replace").decode(ANSI) == path and not set(path) & set("%$")


def _settings_for(interpreter: Path) -> bytes:
    lines = f'"INTERPRETER_WIN","{interpreter}"\r\n'
    if not fits_a_command_line(interpreter):
        codes = " ".join(map(str, array("H", str(interpreter).encode("utf-16-le"))))
        lines += f'"INTERPRETER_CODES","{codes}"\r\n'
    return lines.encode(ANSI, "replace")


def install(profile: Profile, interpreter: Path) -> None:
    if is_store_python():
        raise UserError(f"{STORE_PYTHON} {USE_THE_BUNDLE}")
    settings = _settings_for(interpreter)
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
