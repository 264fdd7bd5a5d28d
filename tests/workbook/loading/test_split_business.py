"""A business split over several exports gives its clean order, or says what is unclear."""

import os

import pytest
from click.testing import CliRunner

from tests.support.exports import OPTIONAL, TODAY, MadeUp
from workbook.cli import main

SEEDS = range(int(os.environ.get("XLSOLVER_SEEDS", "40")))


def order(*arguments):
    arguments = ["order", *map(str, arguments), f"--today={TODAY}", "-o", "-"]
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def lines_of(done):
    """Without the suppliers, which may go by their codes, and the reasons."""
    return sorted(line.split(",")[1:6] for line in done.stdout.splitlines())


def both(business, folder):
    clean = order(*business.clean_arguments(folder))
    assert clean.exit_code == 0, clean.stderr
    files = business.exports(folder)
    return clean, order(
        *(f"{flag}={p}" if flag else p for flag, paths in files.items() for p in paths)
    )


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_known_words_give_the_clean_order_and_no_check(seed, tmp_path):
    clean, split = both(MadeUp(seed), tmp_path)
    assert lines_of(split) == lines_of(clean), split.stderr
    assert "Check:" not in split.stderr


@pytest.mark.parametrize("seed", SEEDS)
def test_invented_words_give_the_clean_order_or_are_named(seed, tmp_path):
    business = MadeUp(seed, strangeness=0.05 + 0.1 * (seed % 3))
    clean, split = both(business, tmp_path)
    if lines_of(split) == lines_of(clean):
        return
    if split.exit_code == 2:
        question = split.stderr.partition("Error: ")[2]
        assert any(word in question for word in business.invented), question
        return
    checks = "".join(line for line in split.stderr.splitlines() if line.startswith("Check:"))
    optional = [word for word, (_, meaning) in business.invented.items() if meaning in OPTIONAL]
    assert any(word in checks for word in optional), (business.invented, split.stderr)
