"""Writes a file whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from xlsolver.basics.errors import UserError

Version = tuple[int, int]


def version_of(path: Path) -> Version:
    """Changes whenever the file is saved."""
    status = path.stat()
    return status.st_mtime_ns, status.st_size


def check_target(path: Path, suffixes: tuple[str, ...], force: bool) -> None:
    """Refuse an output before any work is done."""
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
def replacing(path: Path, expected: Version | None = None) -> Iterator[BinaryIO]:
    """A temporary file that takes the place of `path` once it is complete and on disk."""
    path = path.resolve()
    check_not_in_use(path)
    temporary = path.with_name(f".xlsolver-{secrets.token_hex(4)}.tmp")
    untouched = f"{path.name} is unchanged" if path.exists() else f"{path.name} was not written"
    try:
        with temporary.open("xb") as file:
            if path.exists():
                shutil.copymode(path, temporary)
            yield file
            file.flush()
            os.fsync(file.fileno())
        if expected is not None and version_of(path) != expected:
            raise UserError(f"{path.name} was saved by someone else meanwhile. Run this again.")
        temporary.replace(path)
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
