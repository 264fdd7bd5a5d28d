"""Names that Windows cannot take, and what a replaced file keeps."""

import os
import sys
from pathlib import Path

import pytest

from workbook.files.saving import check_name, replacing
from xlsolver.basics.errors import UserError


@pytest.mark.parametrize(
    "name", ["rep 10:30.xlsx", "why?/a.csv", "nul.csv", "COM1 .xlsx", 'a".csv']
)
def test_names_that_windows_forbids(name):
    check_name(Path(name), on_windows=False)
    with pytest.raises(UserError, match="Choose another name"):
        check_name(Path(name), on_windows=True)


@pytest.mark.skipif(sys.platform != "linux", reason="extended attributes as Linux has them")
def test_a_replaced_file_keeps_its_rights(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("old")
    path.chmod(0o640)
    try:
        os.setxattr(path, "user.origin", b"mail")
    except OSError:
        pytest.skip("this file system has no extended attributes")
    with replacing(path) as file:
        file.write(b"new")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", 0o640)
    assert os.getxattr(path, "user.origin") == b"mail"
