"""Writes a file whole or not at all."""

import errno
import os
import re
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from itertools import count
from pathlib import Path
from typing import BinaryIO

from xlsolver.basics.errors import UserError

Version = tuple[int, int]

_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(\..*)?", re.IGNORECASE)
# The hidden stream in which Windows notes that a file came from the internet.
_MARK_OF_THE_WEB = ":Zone.Identifier"


def version_of(path: Path) -> Version:
    """Changes whenever the file is saved."""
    status = path.stat()
    return status.st_mtime_ns, status.st_size


def check_name(path: Path, on_windows: bool = sys.platform == "win32") -> None:
    if re.match(r"https?:[/\\]", str(path), re.IGNORECASE):
        raise UserError(
            f"{path.name} would be on OneDrive or SharePoint, at a web address. Choose a folder on"
            " this PC. Your OneDrive folder under This PC will do."
        )
    if not on_windows:
        return
    for part in path.parts[bool(path.anchor) :]:
        if forbidden := re.search(r'[<>:"|?*\0-\x1f]', part):
            raise UserError(
                f"{part}: a name on Windows cannot hold {forbidden[0]!r}. Choose another name."
            )
        if _DEVICE.fullmatch(part):
            raise UserError(f"{part}: Windows keeps this name for a device. Choose another name.")


def check_target(path: Path, suffixes: tuple[str, ...], force: bool) -> None:
    """Refuse an output before any work is done."""
    check_name(path)
    if path.suffix.lower() not in suffixes:
        raise UserError(f"{path.name}: the name must end in {' or '.join(suffixes)}.")
    if not path.absolute().parent.is_dir():
        raise UserError(f"{path}: the folder {path.parent} does not exist.")
    if path.is_dir():
        raise UserError(f"{path} is a folder. Give a file name.")
    if path.exists() and not force:
        raise UserError(
            f"{path} already exists. Choose another name, or add --force to replace it."
        )


def way_back_of(book: Path) -> Path:
    """The copy of a workbook that each import renews."""
    return book.with_name(f"{book.stem} (before last import){book.suffix or '.xlsm'}")


def check_not_in_use(path: Path) -> None:
    if not path.exists():
        return
    for marker in (f"~${path.name}", f".~lock.{path.name}#"):
        if path.with_name(marker).exists():
            raise UserError(
                f"{path.name} is open in Excel or another program. Close it and try again."
                f" If it is not open, delete the hidden file {marker} beside it."
            )
    if not path.stat().st_mode & 0o222 or not os.access(path, os.W_OK):
        raise UserError(f"{path.name} is read-only. Allow changes to it, or write to another file.")


@contextmanager
def replacing(
    path: Path, expected: Version | None = None, copy_of: Path | None = None
) -> Iterator[BinaryIO]:
    """A temporary file that takes the place of `path` once it is complete and on disk.

    A `copy_of` a downloaded file stays marked as downloaded, lest its macros gain trust.
    """
    path = path.resolve()
    check_not_in_use(path)
    temporary = path.with_name(f".xlsolver-{secrets.token_hex(4)}.tmp")
    untouched = f"{path.name} is unchanged" if path.exists() else f"{path.name} was not written"
    try:
        with temporary.open("xb") as file:
            if path.exists():
                _copy_rights(path, temporary)
            yield file
            file.flush()
            os.fsync(file.fileno())
        if expected is not None and version_of(path) != expected:
            raise UserError(f"{path.name} was saved by someone else meanwhile. Run this again.")
        if sys.platform == "win32" and path.exists():
            _replace_on_windows(path, temporary)
        else:
            temporary.replace(path)
        if sys.platform == "win32" and copy_of:
            with suppress(OSError):
                shutil.copyfile(f"{copy_of}{_MARK_OF_THE_WEB}", f"{path}{_MARK_OF_THE_WEB}")
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT):
            cause = "the disk is full. Free some space and try again"
        elif isinstance(error, PermissionError):
            cause = "it is open in Excel, or its folder is read-only. Close it and try again"
        else:
            cause = error.strerror or str(error)
        raise UserError(f"{untouched}: {cause}.") from None
    finally:
        temporary.unlink(missing_ok=True)


def _copy_rights(source: Path, target: Path) -> None:
    shutil.copymode(source, target)
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(target, source.stat().st_uid, source.stat().st_gid)
    if sys.platform == "linux":
        # Access lists are among these.
        with suppress(OSError):
            for name in os.listxattr(source):
                os.setxattr(target, name, os.getxattr(source, name))


def _replace_on_windows(path: Path, temporary: Path) -> None:
    """Unlike a rename, ReplaceFileW keeps the file's permissions and its Mark of the Web."""
    if sys.platform == "win32":
        import ctypes

        # Without a backup, a failure half-way would leave no file at all.
        backup = temporary.with_suffix(".old")
        replace = ctypes.WinDLL("kernel32", use_last_error=True).ReplaceFileW
        ignore_merge_errors = 2
        if not replace(str(path), str(temporary), str(backup), ignore_merge_errors, None, None):
            error = ctypes.WinError(ctypes.get_last_error())
            if backup.exists() and not path.exists():
                backup.rename(path)
            raise error
        with suppress(OSError):
            backup.unlink()


def free_name(path: Path, numbered: str = " ({})") -> Path:
    """This path or, if it is taken, the first one with a number that is not."""
    paths = (path.with_stem(path.stem + numbered.format(n) * (n > 1)) for n in count(1))
    return next(one for one in paths if not one.exists())


def free_name_beside(book: Path, what: str, day: date) -> Path:
    """For a file that a workbook's job writes."""
    return free_name(book.with_name(f"{book.stem} {what} {day}.xlsx"))
