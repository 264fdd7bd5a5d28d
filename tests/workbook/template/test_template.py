"""xlsolver template, and what the other commands make of its workbooks."""

import openpyxl
import pytest

from tests.support import books, exact


def sku_rows(path):
    return books.records(books.stored(path)["SKUs"].values, "SKU")


def edit(path, sheet, **cells):
    book = openpyxl.load_workbook(path, keep_vba=path.suffix == ".xlsm")
    for address, value in cells.items():
        book[sheet][address] = value
    book.save(path)


def test_results_are_filled_in(run, template):
    books.assert_same_results(sku_rows(template), run("solve", template, "-o", "-").rows)
    assert (sku_rows(template)[0]["opt_m"], sku_rows(template)[0]["opt_n"]) == (2, 6)


@pytest.mark.parametrize("name", ["erp_export.csv", "typed_by_hand.csv", "examples.csv"])
@pytest.mark.parametrize("suffix", [".xlsm", ".xlsx"])
def test_from_a_file_changes_no_answer(run, tmp_path, name, suffix):
    status, path = int("hand" in name), tmp_path / f"plan{suffix}"
    run("template", path, "--from", exact.DATA / name, status=status)
    source, made = (
        run("solve", p, "-o", "-", status=status).rows for p in (exact.DATA / name, path)
    )
    for column in ("sku", "opt_m", "opt_n", "opt_profit", "opt_status"):
        assert [row[column] for row in made] == [row[column] for row in source]


def test_solve_honours_the_settings(run, write, tmp_path):
    path, text = tmp_path / "plan.xlsm", books.PLAIN.replace("A,40,600", "A,40,")
    run("template", path, "--from", write(text), "--set", "order_cost=600", "--time-unit", "day")
    done = run("solve", path, "-o", "-")
    assert (done.rows[0]["opt_n"], "Time unit: day" in done.stderr) == ("5", True)
    assert done.rows[0]["opt_note"].startswith("order_cost is blank, so the default 600 is used.")
    assert run("solve", path, "-o", "-", "--set", "order_cost=0").rows[0]["opt_n"] == "1"
    edit(path, "Settings", B3="fortnight")
    assert "Settings!B3" in run("solve", path, status=2).stderr


def test_a_newer_format_is_refused(run, template):
    rows = enumerate(books.stored(template)["Settings"].values, 1)
    row = next(number for number, cells in rows if cells[0] == "Format version")
    edit(template, "Settings", **{f"B{row}": 99})
    assert "Install a newer xlsolver" in run("solve", template, status=2).stderr


def test_in_place_keeps_macros_and_buttons(run, template):
    before = books.parts_of(template)
    run("solve", template, "--in-place", "--set", "min_order=300")
    after = books.parts_of(template)
    changed = {name for name in after if after[name] != before[name]}
    assert changed <= {"xl/worksheets/sheet2.xml", "xl/workbook.xml", "xl/styles.xml"}
    assert b"<legacyDrawing" in after["xl/worksheets/sheet2.xml"]
    assert sku_rows(template)[1]["opt_note"] == "Limited by min_order."


def test_live_formulas_are_read_and_left_alone(run, live_template, tmp_path):
    before = live_template.read_bytes()
    assert "live formulas" in run("solve", live_template, "--in-place", status=2).stderr
    assert live_template.read_bytes() == before
    run("solve", live_template, "-o", tmp_path / "fixed.xlsx")
    assert (
        books.records(books.stored(tmp_path / "fixed.xlsx").active.values, "sku")[0]["opt_n"] == 6
    )
    run("report", live_template, "-o", tmp_path / "report.xlsx")
    assert run("schedule", live_template, "--start=2027-01-04", "--horizon=4", "-o", "-").rows


def test_limits_are_folded_or_left_out_with_a_word(run, write, template, tmp_path):
    sheet = openpyxl.load_workbook(template)["SKUs"]
    letter = next(cell.column_letter for cell in sheet[5] if cell.value == "Shelf life")
    assert (sheet.column_dimensions[letter].hidden, sheet.freeze_panes) == (True, "B6")
    source = write("sku,demand,order_cost,unit_cost,holding_cost,MOQ\nA,40,600,8,1,300")
    said = run("template", tmp_path / "live.xlsx", "--from", source).stderr
    assert "min_order" in said.splitlines()[-2] and "xlsolver solve" in said
    assert "min_order" not in sku_rows(tmp_path / "live.xlsx")[0]
    run("template", tmp_path / "limits.xlsm", "--from", source)
    assert sku_rows(tmp_path / "limits.xlsm")[0]["opt_quantity"] == 320
