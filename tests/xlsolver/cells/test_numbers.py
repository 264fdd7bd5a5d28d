"""Numbers as people type them."""

import random
from decimal import Decimal
from math import isnan

import numpy as np
import pytest

from xlsolver.cells.grid import Column
from xlsolver.cells.numbers import read_numbers, readings

CONVENTIONS = [
    (".", ""),
    (".", ","),
    (".", "'"),
    (",", ""),
    (",", "."),
    (",", " "),
    (",", "\u202f"),
]
DRESSES = ["{}", " {} ", "€{}", "{} €", "$ {}", "{} EUR", "CHF {}", "\xa0{}", "{}%", "{} %"]


def column(*cells):
    return Column.of(cells, np.arange(len(cells)))


def written(value, digits, decimal, thousands):
    return f"{value:,.{digits}f}".translate({ord(","): thousands, ord("."): decimal})


@pytest.mark.parametrize("seed", range(5))
def test_a_cell_is_read_right_or_refused_never_misread(seed):
    rng, read = random.Random(seed), 0
    for _ in range(300):
        (decimal, thousands), dress = rng.choice(CONVENTIONS), rng.choice(DRESSES)
        digits = rng.choice([0, 1, 2, 3, 4])
        values = [Decimal(rng.randrange(10 ** rng.randint(1, 9))).scaleb(-digits) for _ in range(4)]
        texts = [dress.format(written(value, digits, decimal, thousands)) for value in values]
        expected = [float(value / (100 if "%" in dress else 1)) for value in values]
        found = read_numbers({0: column(*texts)})[0]
        for index, value in enumerate(expected):
            why = found.unreadable.get(index)
            assert why.undecided if why else found.values[index] == value, texts
        read += not found.unreadable
        mark = "point" if decimal == "." else "comma"
        assert read_numbers({0: column(*texts)}, mark)[0].values.tolist() == expected
    assert read > 270


@pytest.mark.parametrize(
    "text",
    ["1,2,3", "1.2.3", "12,34.5", "1 2", "4-5", "1/2", "10 kg", "nan", "inf", "1_000", "0x10", "-",
     "(5", "--5", "12k", "2027-01-04", "٣", "1e", "."],
)  # fmt: skip
def test_not_numbers(text):
    assert all(map(isnan, readings(text)[:2]))
    assert list(read_numbers({0: column(text, "5")})[0].unreadable) == [0]


@pytest.mark.parametrize(
    ("text", "value"),
    [("(5)", -5), ("5-", -5), ("−5", -5), ("1e3", 1000), ("1,23,456.5", 123456.5), ("7%", 0.07),
     ("￥１２．２５", 12.25)],
)  # fmt: skip
def test_other_spellings(text, value):
    assert read_numbers({0: column(text)})[0].values.tolist() == [value]


def test_the_column_decides_before_the_file():
    found = read_numbers({"a": column("1.200", "2,5"), "b": column("1.200", "2.5")})
    assert (found["a"].values[0], found["b"].values[0]) == (1200, 1.2)
    assert read_numbers({"a": column("1.200"), "b": column("2,5")})["a"].values[0] == 1200
    assert list(read_numbers({0: column("1.5", "2.5", "3,5")})[0].unreadable) == [2]
