"""The file patcher, against the buttons and against openpyxl's reading of what it saves."""

from datetime import date, datetime

import numpy as np
import openpyxl
import pytest
from openpyxl.formatting.rule import CellIsRule
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.table import Table

from tests.support import books
from tests.support.desk import Desk
from workbook.commands.patching import carry_out
from workbook.files.edits import Changes, Edit
from workbook.jobs.forecast import update_forecast
from workbook.jobs.order import order_today
from workbook.jobs.outcome import Clearing, JobOutcome, Way
from workbook.jobs.save import save_orders
from workbook.loading.answers import Answers
from workbook.loading.sku_file import SkuFile
from workbook.loading.sources import Sources
from workbook.results.columns import DAY, TEXT
from workbook.side_tables import OPEN_ORDERS, SALES, SKUS
from xlsolver.basics.arrays import as_texts
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import Area, serial_of

MONDAY = date(2027, 1, 4)
# The seven SKUs of the fixture `template` end here.
LAST_ROW = 12


def opened(path):
    return SkuFile.open(path, Answers()[SKUS])


def do(job, path, *arguments):
    file = opened(path)
    carry_out(job(Sources.of_file(file, Answers()), MONDAY, *arguments), file)


def edit(path, change):
    book = openpyxl.load_workbook(path, keep_vba=True)
    change(book)
    book.save(path)


def new_skus(*labels, first_row=LAST_ROW + 1):
    rows = first_row + np.arange(len(labels))
    outcome = JobOutcome(last_sku_row=int(rows[-1]))
    outcome.write(SKUS, [Edit(1, rows, as_texts(labels), number_format=TEXT)])
    return outcome


def assert_refused(outcome, path, words):
    before = path.read_bytes()
    outcome.documents[path.with_name("paper.xlsx")] = b"paper"
    with pytest.raises(UserError, match=words):
        carry_out(outcome, opened(path))
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_week_leaves_the_cells_that_the_buttons_leave(week, desk):
    for caption in ("Update forecast", "Order today", "Order today", "Save purchase orders"):
        desk.click(caption)
    (paper,) = week.parent.glob("* purchase orders *")
    paper.unlink()
    for job in (update_forecast, order_today, order_today):
        do(job, week)
    do(save_orders, week, paper)

    assert books.stored(paper).sheetnames
    patched = Desk(week, MONDAY)
    # The desk does not write the line above the results.
    desk["SKUs"].values[2, 1] = patched["SKUs"].values[2, 1]
    for name, sheet in desk.sheets.items():
        assert patched[name].values == sheet.values, name
        assert patched[name].formulas.keys() == sheet.formulas.keys(), name
    formula = next(iter(desk["Order today"].formulas.items()))
    assert openpyxl.load_workbook(week)["Order today"].cell(*formula[0]).value == formula[1]


def test_other_parts_keep_their_bytes(template):
    before = books.parts_of(template)
    outcome = JobOutcome(results_line="Done.")
    outcome.put(SKUS, 6, 3, 80.0)
    carry_out(outcome, opened(template))
    after = books.parts_of(template)
    changed = {name for name in before if after[name] != before[name]}
    assert changed == {"xl/worksheets/sheet2.xml", "xl/workbook.xml"}
    assert b'fullCalcOnLoad="1"' in after["xl/workbook.xml"]
    sheet = books.stored(template)["SKUs"]
    assert (sheet["A2"].value, sheet["C6"].value) == ("Done.", 80)


def test_the_table_grows_down_and_to_the_right(template):
    def add_rules(book):
        book["SKUs"].add_data_validation(DataValidation("list", '"a,b"', sqref="B6:B12"))
        book["SKUs"].conditional_formatting.add("D6:D12", CellIsRule("equal", ["1"]))

    edit(template, add_rules)
    place = books.stored(template)["SKUs"].max_column + 1
    outcome = new_skus("0010", "=1+1")
    outcome.change_skus(Changes([Edit.cell(14, place, 5.0)], {place: "Bin"}, header_row=5))
    findings = books.audit(template)
    carry_out(outcome, opened(template))

    sheet = openpyxl.load_workbook(template)["SKUs"]
    table = sheet.tables["SKUs"]
    assert table.ref == table.autoFilter.ref == f"A5:{sheet.cell(14, place).coordinate}"
    assert table.column_names[-1] == sheet.cell(5, place).value == "Bin"
    assert [(sheet[at].value, sheet[at].data_type) for at in ("A13", "A14")] == [
        ("0010", "s"),
        ("=1+1", "s"),
    ]
    assert sheet["D14"].fill.fgColor == sheet["D12"].fill.fgColor != sheet["D15"].fill.fgColor
    assert "B6:B14" in [str(rule.sqref) for rule in sheet.data_validations.dataValidation]
    assert "D6:D14" in [str(rule.sqref) for rule in sheet.conditional_formatting]
    assert books.audit(template) == findings


def test_skus_typed_below_the_table_join_it(template):
    edit(template, lambda book: book["SKUs"].cell(13, 1, "Typed"))
    carry_out(new_skus("New", first_row=14), opened(template))
    assert openpyxl.load_workbook(template)["SKUs"].tables["SKUs"].ref.endswith("14")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda sheet: sheet.cell(14, 9, "my note"), "SKUs!I14 is in the way"),
        (lambda sheet: sheet.cell(13, 1, "my note"), "SKUs!A13 is in the way"),
        (lambda sheet: sheet.cell(13, 1, "=1+1"), "formula in SKUs!A13"),
        (lambda sheet: setattr(sheet.tables["SKUs"], "totalsRowCount", 1), "Total Row"),
        (lambda sheet: sheet.protection.enable(), "is protected"),
    ],
)
def test_what_is_in_the_way_is_named_and_nothing_changes(template, change, words):
    edit(template, lambda book: change(book["SKUs"]))
    assert_refused(new_skus("A", "B"), template, words)


def test_cells_that_must_be_empty_may_have_been_cleared(week):
    outcome = JobOutcome()
    outcome.write(SALES, [Edit.cell(6, 2, 1.0)], Way.INTO_EMPTY_CELLS)
    assert_refused(outcome, week, "Sales!B6 is needed")
    outcome.steps.insert(0, Clearing(SALES, Area(6, 1, 6, 3)))
    carry_out(outcome, opened(week))
    assert [cell.value for cell in books.stored(week)["Sales"][6][:3]] == [None, 1, None]


def test_the_header_of_a_planners_table_is_not_changed(week):
    edit(week, lambda book: book["Sales"].add_table(Table(displayName="Mine", ref="A5:C9")))
    outcome = JobOutcome()
    outcome.put(SALES, 5, 2, "2020-01-06", TEXT)
    assert_refused(outcome, week, "Convert to Range")


def test_a_part_of_a_shared_formula_is_not_cleared_and_the_chain_goes_with_the_whole(template):
    shared = (
        b'<row r="8"><c r="A8"><f t="shared" ref="A8:B8" si="0">1</f><v>1</v></c>'
        b'<c r="B8"><f t="shared" si="0"/><v>1</v></c></row></sheetData>'
    )
    chain = b'<Relationship Id="chain" Type="x/calcChain" Target="calcChain.xml"/></Relationships>'
    changes = {
        "xl/worksheets/sheet3.xml": lambda xml: xml.replace(b"</sheetData>", shared),
        "xl/_rels/workbook.xml.rels": lambda xml: xml.replace(b"</Relationships>", chain),
        "xl/calcChain.xml": b'<calcChain><c r="A8" i="3"/></calcChain>',
    }
    books.rewrite(template, changes)
    assert_refused(JobOutcome([Clearing(SALES, Area(8, 1, 8, 1))]), template, "fills A8:B8")
    carry_out(JobOutcome([Clearing(SALES, Area(8, 1, 8, 2))]), opened(template))
    assert "xl/calcChain.xml" not in books.parts_of(template)
    assert books.audit(template) == []


@pytest.mark.parametrize("epoch", [datetime(1899, 12, 30), datetime(1904, 1, 1)])
def test_a_date_is_the_same_day_in_either_system(template, epoch):
    edit(template, lambda book: setattr(book, "epoch", epoch))
    outcome = JobOutcome()
    outcome.put(OPEN_ORDERS, 6, 2, serial_of(MONDAY), DAY)
    carry_out(outcome, opened(template))
    cell = books.stored(template)["Open orders"]["B6"]
    assert (cell.value.date(), cell.font.bold) == (MONDAY, False)


def test_a_workbook_that_was_saved_meanwhile_is_kept_and_no_paper_is_written(template):
    file = opened(template)
    edit(template, lambda book: book["SKUs"].cell(6, 2, "theirs"))
    outcome = new_skus("A")
    outcome.documents[template.with_name("paper.xlsx")] = b"paper"
    with pytest.raises(UserError, match="saved by someone else"):
        carry_out(outcome, file)
    assert list(template.parent.iterdir()) == [template]
