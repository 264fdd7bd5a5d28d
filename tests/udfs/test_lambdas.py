"""The named LAMBDAs, recalculated by ironcalc and compared with the Python functions."""

import random
import re

import ironcalc
import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

import udfs
from tests.support import books, exact
from udfs.lambdas import named_lambdas
from xlsolver.cells.grid import letters_of

FUNCTIONS = ("INV_OPT_M", "INV_OPT_N", "INV_OPT_Q", "INV_PROFIT", "INV_CHECK")
EDGES = [
    {"order_cost": 0}, {"demand": 0}, {"demand": 0, "price": None, "backorder_share": 1},
    {"backorder_share": 0}, {"backorder_share": 0, "backorder_cost": None},
    {"backorder_share": 0, "price": 9}, {"backorder_share": 0, "backorder_cost": 0, "price": 9},
    {"price": 9}, {"price": 8, "lost_sale_cost": 0}, {"price": 7}, {"holding_cost": 0},
    {"holding_cost": -1}, {"pattern": 0}, {"period": 0}, {"backorder_share": 1.5},
    {"backorder_share": 90}, {"backorder_share": -0.1}, {"backorder_cost": 0}, {"demand": -4},
    {"order_cost": 1e22}, {"order_cost": 1e308, "period": 0.001}, {"price": None},
    {"price": None, "backorder_share": 1}, {"backorder_cost": None}, {"backorder_share": None},
    {"backorder_share": None, "backorder_cost": None}, {"demand": None}, {"demand": "lots"},
    {"period": None, "pattern": None, "lost_sale_cost": None}, {"demand": " 40 "},
    {"backorder_share": "90%"}, {"order_cost": "$600.50"}, {"demand": "1,200"}, {"demand": "4,5"},
    {"demand": True}, {"pattern": "#DIV/0!"}, {"demand": "x", "price": "#N/A"},
    {"order_cost": "1,200.50"}, {"order_cost": "1.200,50"}, {"order_cost": "1 200"},
    {"order_cost": "12,00,0"}, {"order_cost": "-6"}, {"pattern": "0,500"}, {"pattern": "."},
    {"backorder_share": 1, "pattern": 1, "period": 1e-4}, dict.fromkeys(exact.NAMES),
]  # fmt: skip


def recalculated(path):
    """Loads a workbook with every stored result removed."""
    sheets = [name for name, xml in books.parts_of(path).items() if b"</f><v>" in xml]
    books.rewrite(path, dict.fromkeys(sheets, lambda x: re.sub(rb"</f><v>[^<]*</v>", b"</f>", x)))
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    model.evaluate()
    return model


@pytest.fixture
def sheet_of(live_template, tmp_path):
    """A sheet of rows and formulas, with the names of the generated template."""

    def sheet_of(rows, formulas, names=None):
        book = openpyxl.Workbook()
        for name, defined in openpyxl.load_workbook(live_template).defined_names.items():
            if name.isupper():
                book.defined_names[name] = defined
        for named in names or ():
            book.defined_names[named.name] = DefinedName(named.name, attr_text=named.formula)
        for number, row in enumerate(rows, 1):
            book.active.append([*row, *(formula.replace("?", str(number)) for formula in formulas)])
        book.save(tmp_path / "formulas.xlsx")
        return recalculated(tmp_path / "formulas.xlsx")

    return sheet_of


def same(found, expected):
    if isinstance(expected, float | int):
        return found == pytest.approx(expected, rel=1e-11, abs=1e-9)
    return ("" if found is None else found) == (expected or "")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_paper_cases_and_edges(sheet_of, name):
    items = [*map(exact.inputs_of, exact.paper_cases()), *(exact.EXAMPLE_1 | e for e in EDGES)]
    rows = [list(item.values()) for item in items]
    each = ",".join(f"{letter}?" for letter in "ABCDEFGHIJ")
    model = sheet_of(rows, [f"={name}({each})", f"={name}(A?:J?)"])
    for number, row in enumerate(rows, 1):
        expected = getattr(udfs, name)(*row)
        for place in (11, 12):
            found = model.get_cell_value(0, number, place)
            if name == "INV_CHECK" and expected.startswith("error"):
                # Python goes on to a row's other faults; both name the same input first.
                found, expected = found.split()[:3], expected.split()[:3]
                assert found == expected, row
                break
            assert same(found, expected), (row, found, expected)


def test_spilled_ranges_omitted_arguments_and_given_policies(sheet_of):
    rows = [list(item.values()) for item in (exact.EXAMPLE_1, exact.EXAMPLE_3, exact.EXAMPLE_1)]
    rows[2][1] = "lots"
    model = sheet_of(rows, [])
    columns = ",".join(f"{letter}1:{letter}3" for letter in "ABCDEFGHIJ")
    formulas = {
        "INV_OPT_N(A1:J3)": [5, 6, "#VALUE!"],
        f"INV_OPT_M({columns})": [0, 2, "#VALUE!"],
        "INV_OPT_N(,B1:B2,,600,8,,1)": [5, 5],
        "INV_OPT_N(1,B1:B2,1,D1:D3,8,18,1)": ["#VALUE!"],
        "INV_OPT_N(A1:I1)": ["#VALUE!"],
        "INV_PROFIT(A2:J2,1,6)": [udfs.INV_PROFIT(*rows[1], 1, 6)],
        "INV_PROFIT(A2,B2,C2,D2,E2,F2,G2,H2,I2,J2,1,6)": [udfs.INV_PROFIT(*rows[1], 1, 6)],
        "INV_PROFIT(A2:J2,7,6)": ["#NUM!"],
        "INV_PROFIT(A2:J2,0.5,6)": ["#NUM!"],
    }
    for place, formula in enumerate(formulas, 12):
        model.set_user_input(0, 1, place, f"={formula}")
    model.evaluate()
    for place, (formula, expected) in enumerate(formulas.items(), 12):
        for row, value in enumerate(expected, 1):
            assert same(model.get_cell_value(0, row, place), value), formula


def test_an_iteration_that_has_not_settled_is_an_error(sheet_of):
    rng = random.Random(3)
    rows = [list(exact.round_item(rng).values()) for _ in range(150)]
    model = sheet_of(rows, ["=INV_OPT_N(A?:J?)"], named_lambdas(passes=1))
    pairs = [(model.get_cell_value(0, n, 11), udfs.INV_OPT_N(*r)) for n, r in enumerate(rows, 1)]
    assert {found for found, expected in pairs if found != expected} == {"#NUM!"}


def random_item(rng):
    if rng.random() < 0.4:
        return exact.round_item(rng)
    reach = rng.choice([1, 1, 3])
    item = {name: float(f"{10 ** rng.uniform(-reach, reach + 1):.4g}") for name in exact.NAMES}
    item["price"] += item["unit_cost"]
    return item | {"backorder_share": rng.choice([0, 1, 1, round(rng.random(), 2)])}


def test_the_template_with_2000_random_skus_and_an_edit(run, write, tmp_path):
    rng = random.Random(8)
    items = [*map(exact.inputs_of, exact.paper_cases()), *(random_item(rng) for _ in range(2000))]
    lines = [",".join(exact.NAMES), *(",".join(map(str, item.values())) for item in items)]
    path = tmp_path / "many.xlsx"
    run("template", path, "--from", write("\n".join(lines)))
    kept = books.records(books.stored(path)["SKUs"].values, "SKU")
    places = {name: place for place, name in enumerate(kept[0], 1)}
    model = recalculated(path)

    def check(row, item):
        for name, field in zip(FUNCTIONS, ("m", "n", "quantity", "profit"), strict=False):
            expected = getattr(udfs, name)(**item)
            found = model.get_cell_value(1, row, places[f"opt_{field}"])
            assert same(found, "" if expected == "#N/A" else expected), (item, name, found)

    for row, (item, stored) in enumerate(zip(items, kept, strict=True), 6):
        check(row, item)
        for name in (name for name in places if name.startswith("opt_") and name != "opt_solved"):
            assert same(model.get_cell_value(1, row, places[name]), stored[name]), (item, name)
    model.set_user_input(1, 6, places["demand"], "400")
    model.evaluate()
    check(6, items[0] | {"demand": 400})
    assert same(model.get_cell_value(2, 8, 2), udfs.INV_OPT_Q(**items[0] | {"demand": 400}))


def test_stored_values_settings_and_rates(live_template):
    kept, written = books.stored(live_template), openpyxl.load_workbook(live_template)
    model = recalculated(live_template)
    for index, sheet in enumerate(kept):
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            is_formula = written[sheet.title][cell.coordinate].data_type == "f"
            if is_formula and sheet.cell(5, cell.column).value != "Opt solved":
                found = model.get_cell_value(index, cell.row, cell.column)
                assert same(found, cell.value), (sheet.title, cell.coordinate)
    model.set_user_input(3, 3, 2, "month")
    model.evaluate()
    place = [cell.value for cell in kept["SKUs"][5]].index("Opt quantity") + 1
    # Printer paper gives its holding cost as a yearly rate.
    monthly = udfs.INV_OPT_Q(1, 120, 1, 90, 17.5, 26, 17.5 * 0.25 / 12)
    assert model.get_cell_value(1, 8, place) == monthly != kept["SKUs"].cell(8, place).value


def test_spelling_on_disk(live_template):
    """ironcalc forgives what Excel would call a damaged file."""
    parts, book = books.parts_of(live_template), openpyxl.load_workbook(live_template)
    names = {name: one for name, one in book.defined_names.items() if name.isupper()}
    assert set(FUNCTIONS) <= set(names)
    since_2007 = {
        "LAMBDA",
        "LET",
        "MAP",
        "REDUCE",
        "SEQUENCE",
        "HSTACK",
        "ISOMITTED",
        "NUMBERVALUE",
    }
    for name, defined in names.items():
        assert len(defined.attr_text) <= 8192
        assert 20 < len(defined.comment) <= 255
        assert defined.attr_text.startswith("_xlfn.LAMBDA(")
        code = re.sub(r'"[^"]*"|#[A-Z/]+!?|\b\d[\d.]*(E[-+]\d+)?', "", defined.attr_text)
        for word in re.findall(r"[A-Za-z_][\w.]*", code):
            prefix, _, bare = word.partition(".")
            if prefix in ("_xlpm", "_xlop"):
                assert not re.fullmatch(r"[a-z]{1,3}\d+|[rc]\d*|r\d*c\d*", bare), (name, word)
            elif prefix == "_xlfn":
                assert bare in since_2007
            else:
                assert word in {*names, *openpyxl.utils.FORMULAE, "ERROR.TYPE"}, (name, word)
        assert "_xlop." not in re.sub(r"^_xlfn.LAMBDA\((_xlop.\w+,)*", "", code)

    assert b'name="XLDAPR"' in parts["xl/metadata.xml"]
    assert b"metadata.xml" in parts["xl/_rels/workbook.xml.rels"]
    cells = re.findall(rb'<c r="(\w+)"([^>]*)><f([^>]*)>([^<]*)', b"".join(parts.values()))
    calls = [cell for cell in cells if re.search(rb"XLS_|INV_", cell[3])]
    for address, marks, kind, formula in calls:
        assert b'cm="1"' in marks
        assert kind == b' t="array" ref="%s"' % address
        assert not re.search(rb"@|SINGLE|[{}]", formula)
    assert sum(formula.startswith(b"XLS_PACK") for *_, formula in calls) == 7
    # A new row of the Table is filled from these.
    for place, column in enumerate(book["SKUs"].tables["SKUs"].tableColumns, 1):
        if column.name.startswith("Opt "):
            in_cell = book["SKUs"][f"{letters_of(place)}6"].value.text
            assert f"={column.calculatedColumnFormula.attr_text}" == in_cell
    assert books.audit(live_template) == []
