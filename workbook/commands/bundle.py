"""What the bundle's Install.cmd and Uninstall.cmd run: python -m workbook.commands.bundle JOB"""

import ctypes
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from workbook.excel import addin
from workbook.excel.addin import Profile
from xlsolver import __version__
from xlsolver.basics.errors import UserError

PROGRAM = "program"
_BESIDE_IT = ("xlsolver.cmd", "Uninstall.cmd", "Licences.txt")
_NEXT = """
xlsolver is ready. What to do next:
  1. Start Excel.
  2. On the Data tab, click New template in the xlsolver group.
  3. Follow its Start sheet.
You may delete the folder that you unzipped. To remove xlsolver, double-click Uninstall.cmd in
{home}"""


def _home() -> Path:
    return Path(os.environ["LOCALAPPDATA"], "Programs", "xlsolver")


def _running_programs() -> Iterator[Path]:
    """This user's. Windows does not open another user's processes."""
    import win32process

    kernel = ctypes.windll.kernel32  # type: ignore[attr-defined]
    query_limited_information = 0x1000
    for identity in win32process.EnumProcesses():
        process = kernel.OpenProcess(query_limited_information, False, identity)
        if process and identity != os.getpid():
            name, size = ctypes.create_unicode_buffer(2**15), ctypes.c_ulong(2**15)
            if kernel.QueryFullProcessImageNameW(process, 0, name, ctypes.byref(size)):
                yield Path(name.value)
        kernel.CloseHandle(process)


def _refuse_while_in_use() -> None:
    for program in _running_programs():
        if program.name.lower() == "excel.exe" or program.is_relative_to(_home() / PROGRAM):
            raise UserError(
                "Excel is open, or xlsolver is running. Nothing was changed. Save your work, close"
                " every Excel window, and try again. If none is open, restart the PC first."
            )


def install() -> int:
    _refuse_while_in_use()
    source, home, profile = Path(sys.executable).parent, _home(), Profile.of_this_user()
    program, new, old = (home / f"{PROGRAM}{ending}" for ending in ("", ".new", ".old"))
    earlier = profile.interpreter()
    print(f"Installing xlsolver {__version__} in {home}. This takes a minute.", flush=True)
    for left_over in (new, old):
        shutil.rmtree(left_over, ignore_errors=True)
    try:
        # copyfile leaves the download's Mark of the Web behind.
        shutil.copytree(source, new, copy_function=shutil.copyfile)
        _swap_in(new, program, old, profile)
    finally:
        shutil.rmtree(new, ignore_errors=True)
    shutil.rmtree(old, ignore_errors=True)
    for name in _BESIDE_IT:
        shutil.copyfile(source.parent / name, home / name)
    if earlier and earlier.parent != program and earlier.exists():
        print(
            f"Excel no longer uses the earlier xlsolver in {earlier.parent}, which is left alone."
        )
    print("Checking it.", flush=True)
    if subprocess.call([program / "python.exe", "-m", "workbook", "doctor"]):
        print("\nxlsolver is installed, but does not work yet. The lines marked FAULT say why.")
        return 1
    print(_NEXT.format(home=home))
    return 0


def _swap_in(new: Path, program: Path, old: Path, profile: Profile) -> None:
    """If any step fails, the earlier installation is put back whole."""
    files = (profile.addin_file, profile.settings_file)
    before = {path: path.read_bytes() for path in files if path.exists()}
    if program.exists():
        program.rename(old)
    try:
        new.rename(program)
        addin.install(profile, program / "python.exe")
    except BaseException:
        if program.exists():
            program.rename(new)
        if old.exists():
            old.rename(program)
        for path in files:
            with suppress(OSError):
                path.write_bytes(before[path]) if path in before else path.unlink()
        raise


def uninstall() -> int:
    """Uninstall.cmd removes the program's folder afterwards, as this Python runs from it."""
    _refuse_while_in_use()
    profile = Profile.of_this_user()
    interpreter = profile.interpreter()
    if interpreter and interpreter.exists() and not interpreter.is_relative_to(_home()):
        print(f"The add-in stays, as it belongs to another xlsolver, in {interpreter.parent}.")
    else:
        addin.remove(profile)
    return 0


def main(job: str) -> int:
    if not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")  # type: ignore[union-attr]
    try:
        return install() if job == "install" else uninstall()
    except UserError as error:
        print(error)
    except OSError as error:
        print(f"It stopped: {str(error)[:400]}\nCheck that the disk has room, then try again.")
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
