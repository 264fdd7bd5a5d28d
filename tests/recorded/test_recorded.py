import re
from pathlib import Path

import pytest

from tests.recorded.runs import RUNS

# The last digits of an unrounded number differ from one processor to the next.
UNROUNDED = re.compile(r"(\d+\.\d{7,}(?:e-\d+)?)")


def rounded(text):
    return UNROUNDED.sub(lambda number: f"{float(number[0]):.8g}", text).splitlines()


@pytest.mark.parametrize("name", RUNS)
def test_the_examples_give_what_was_recorded(name, tmp_path):
    recorded = Path(__file__).with_name(f"{name}.txt").read_text("utf-8")
    assert rounded(RUNS[name](tmp_path)) == rounded(recorded)
