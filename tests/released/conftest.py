import shutil
from pathlib import Path

import pytest

pytest.register_assert_rewrite("tests.released.records")


@pytest.fixture
def saved(tmp_path):
    """A scratch copy of a release's file."""
    return lambda file: Path(shutil.copy(file, tmp_path))
