"""What the macros send for Import, and what they do with an outcome that adds SKUs."""

import numpy as np
import pytest

from tests.released.records import FORMAT_2
from tests.support.vba import Excel
from workbook.excel.answer import HEAD_WIDTH, answer_of
from workbook.files.edits import Edit
from workbook.jobs.outcome import JobOutcome, Way
from workbook.loading.sheets import TITLES
from workbook.results.columns import TEXT
from workbook.side_tables import SKUS
from xlsolver.basics.arrays import as_texts
from xlsolver.basics.notices import Words

TABLE = 'Worksheets("SKUs").ListObjects("SKUs")'


class Python:
    """Answers every call with one outcome."""

    def __init__(self, outcome):
        self.outcome = outcome
        self.calls = []

    def call(self, module, function, *arguments):
        self.calls.append((function, arguments))
        rows = [*answer_of(self.outcome), [0] * HEAD_WIDTH]
        return [row + [""] * (HEAD_WIDTH - len(row)) for row in rows]


def two_new_skus(first_row=13):
    outcome = JobOutcome(last_sku_row=first_row + 1)
    edit = Edit(1, first_row + np.arange(2), as_texts(["0010", "0020"]), number_format=TEXT)
    outcome.write(SKUS, [edit], Way.INTO_EMPTY_CELLS)
    return outcome


def test_import_on_files_sends_every_sheet_and_the_table_grows(template):
    python = Python(two_new_skus())
    excel = Excel(template, python)
    excel.do("XlsolverImportAgain")
    ((function, arguments),) = python.calls
    assert (function, arguments[6], excel.told()) == ("import_files", "", [])
    assert [sheet[0] for sheet in arguments[9]] == list(TITLES)
    assert [row[0] for row in excel.get(f"{TABLE}.Range.Value2")[-2:]] == ["0010", "0020"]


def test_a_sku_typed_below_the_table_joins_it(template):
    excel = Excel(template, Python(two_new_skus(first_row=14)))
    excel.do('Worksheets("SKUs").Range("A13").Value = "Typed"', "XlsolverImportAgain")
    assert (excel.told(), excel.get(f"{TABLE}.ListRows.Count")) == ([], 10)


@pytest.mark.parametrize(
    ("mishap", "words"),
    [
        (f"{TABLE}.ShowTotals = True", "Total Row"),
        ('Worksheets("SKUs").Range("F14").Value = "mine"', "which is not empty"),
    ],
)
def test_the_table_does_not_grow_over_anything(template, mishap, words):
    excel = Excel(template, Python(two_new_skus()))
    excel.do(mishap, "XlsolverImportAgain")
    assert words in excel.told()[0]
    assert excel.get(f"{TABLE}.ListRows.Count") == 7


@pytest.mark.parametrize("is_released", [False, True])
def test_a_refusal_is_shown_after_its_steps(template, is_released):
    outcome = JobOutcome(refusal=Words("Answer on Files."), summary="Not shown.")
    outcome.put(SKUS, 6, 2, "written")
    excel = Excel(template, Python(outcome), FORMAT_2 / "plan.xlsm" if is_released else None)
    excel.do("XlsolverUpdateForecast")
    assert excel.told() == ["Answer on Files."]
    assert excel.get('Worksheets("SKUs").Range("B6").Value') == "written"
