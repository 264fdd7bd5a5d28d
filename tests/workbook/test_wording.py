"""One hint, as it reads in a command, in the template and on a planner's own sheet."""

from dataclasses import replace

import pytest

from workbook.loading.answers import Answers
from workbook.side_tables import SALES, SKUS
from workbook.wording import as_answer, as_flag, as_into_flag
from xlsolver.basics.notices import Hint, Option, Words

BY_HEADER = Hint.header("sku", "Item no.")
BY_LETTER = Hint(Option.COLUMN, "C", "sku")
SETTING = Hint(Option.SET, "NUMBER", "pack_size")
SHEET = Hint(Option.SHEET, "Week 1", is_text=True)
DECIMAL = Hint(Option.DECIMAL, "comma")


@pytest.mark.parametrize(
    ("hint", "flag", "line"),
    [
        (BY_HEADER, '--column sku="Item no."', "column sku=Item no."),
        (BY_LETTER, "--column sku=C", "column sku=C"),
        (Hint.any_header("sku"), '--column sku="HEADER"', "column sku=HEADER"),
        (Hint.no_column("time"), "--column time=", "column time="),
        (SETTING, "--set pack_size=NUMBER", "set pack_size=NUMBER"),
        (SHEET, '--sheet "Week 1"', "sheet Week 1"),
        (DECIMAL, "--decimal comma", "decimal comma"),
    ],
)
def test_a_hint_is_a_flag_for_the_main_table_and_an_answer_for_another(hint, flag, line):
    on_sales = replace(hint, table=SALES)
    assert as_flag(SKUS)(hint) == f"add {flag}"
    assert as_flag(SALES)(on_sales) == f"add {flag}"
    assert as_flag(SKUS)(on_sales) == f'add --answer "sales: {line}"'
    assert as_answer(on_sales) == f'type "sales: {line}" under Answers on the Settings sheet'

    answers = Answers()
    answers.read(f"sales: {line}", "Settings")
    assert list(answers.lines()) == [f"sales: {line}"]


@pytest.mark.parametrize(
    ("hint", "instruction"),
    [
        (BY_HEADER, 'change the header "Item no." to sku'),
        (Hint.any_header("sku"), "head its column sku"),
        (Hint.no_column("time"), "give it another header"),
        (SETTING, "add a column headed pack_size"),
        (DECIMAL, "retype the cells"),
    ],
)
def test_in_excel_a_hint_without_a_table_is_about_the_cells(hint, instruction):
    assert as_answer(hint) == instruction


def test_the_table_of_into_has_its_own_flags_for_columns_and_sheets():
    assert as_into_flag(BY_HEADER) == 'add --into-column sku="Item no."'
    assert as_into_flag(SHEET) == 'add --into-sheet "Week 1"'
    assert as_into_flag(DECIMAL) == 'add --answer "skus: decimal comma"'


def test_a_hint_that_starts_a_sentence_has_a_capital():
    words = Words("No SKUs. ", BY_LETTER, ". If that fails, ", DECIMAL, ".")
    expected = "No SKUs. Add --column sku=C. If that fails, add --decimal comma."
    assert words.worded(as_flag(SKUS)) == expected


def test_a_planners_text_that_looks_like_a_flag_stays_as_it_is():
    words = Words('A2 is "add --set x=1".').about(SALES)
    assert words.worded(as_answer) == 'A2 is "add --set x=1".'
