"""The worksheet functions, through xlwings' real Windows conversions."""

from datetime import datetime
from decimal import Decimal
from functools import partial

import pytest

import udfs
import xlsolver
from tests.support import exact
from tests.support.windows_xlwings import MISSING, com_error
from udfs.formulas import FORMULAS
from xlsolver.inputs.declared import MODEL_ARGUMENTS

ONE = tuple(map(float, exact.EXAMPLE_1.values()))
THREE = tuple(map(float, exact.EXAMPLE_3.values()))


def changed(**changes):
    return tuple((dict(zip(exact.NAMES, ONE, strict=True)) | changes).values())


@pytest.fixture
def call(server):
    def call(name, *arguments):
        count = len(next(formula for formula in FORMULAS if formula.name == name).arguments)
        return server.call("udfs", name, *arguments, *[MISSING] * (count - len(arguments)))

    return call


@pytest.mark.parametrize(
    ("name", "expected"),
    [("INV_OPT_M", "m"), ("INV_OPT_N", "n"), ("INV_OPT_Q", "quantity"), ("INV_PROFIT", "profit")],
)
def test_paper_cases_in_every_form(call, name, expected):
    cases = exact.paper_cases()
    rows = tuple(tuple(exact.inputs_of(case).values()) for case in cases)
    answers = pytest.approx([case[f"expected_{expected}"] for case in cases], abs=1e-6)
    assert [call(name, *row) for row in rows] == answers
    assert [call(name, (row,)) for row in rows] == answers
    assert [cell for (cell,) in call(name, rows)] == answers
    columns = [tuple((cell,) for cell in column) for column in zip(*rows, strict=True)]
    assert [cell for (cell,) in call(name, *columns)] == answers


@pytest.mark.parametrize(
    ("changes", "n", "check"),
    [
        ({"order_cost": Decimal("600.0000")}, 5, "ok"),
        ({"demand": " 40 ", "backorder_share": "90%", "order_cost": "$600.00"}, 5, "ok"),
        ({"period": None, "pattern": "", "lost_sale_cost": None}, 5, "ok"),
        ({"demand": None}, "#VALUE!", "error: demand is blank"),
        ({"demand": "lots"}, "#VALUE!", 'error: demand is "lots"'),
        ({"demand": "1,200"}, "#VALUE!", 'error: demand is "1,200", which could be 1.2 or 1200'),
        ({"demand": True}, "#VALUE!", 'error: demand is "TRUE"'),
        ({"demand": datetime(2026, 5, 1)}, "#VALUE!", "error: demand is a date"),
        ({"holding_cost": "25%"}, "#VALUE!", "error: holding_cost is 25%"),
        ({"backorder_share": 90.0}, "#NUM!", "error: backorder_share is 90"),
        ({"pattern": com_error(2007)}, "#DIV/0!", "error: pattern is #DIV/0!"),
        ({"lost_sale_cost": com_error(2045)}, "#SPILL!", "error: lost_sale_cost is #SPILL!"),
        ({"demand": "x", "price": com_error(2042)}, "#N/A", "error: price is #N/A"),
        ({"demand": 0.0}, "#N/A", "no demand"),
        ({"backorder_share": 0.0, "price": 9.0}, "#N/A", "do not stock"),
    ],
)
def test_one_row_never_spoils_another(call, changes, n, check):
    assert call("INV_OPT_N", *changed(**changes)) == n
    assert call("INV_OPT_N", (THREE, changed(**changes), ONE)) == [[6], [n], [5]]
    assert call("INV_CHECK", *changed(**changes)).startswith(check)


def test_an_array_constant_is_one_row(call):
    assert call("INV_OPT_N", ONE) == 5
    assert call("INV_PROFIT", ONE, "", "", "") == pytest.approx(186.6667)


def test_empty_rows_stay_empty(call):
    assert call("INV_OPT_N", (ONE, (None,) * 10)) == [[5], [""]]


def test_ranges_of_unequal_height(call):
    arguments = changed(demand=((40.0,), (50.0,)), price=((18.0,), (18.0,), (18.0,)))
    assert call("INV_OPT_N", *arguments) == "#VALUE!"
    assert "same height" in call("INV_CHECK", *arguments)
    assert call("INV_OPT_N", (ONE[:9],)) == "#VALUE!"
    assert call("INV_OPT_N", (ONE,), 40.0) == "#VALUE!"


def test_profit_of_a_given_policy(call):
    assert call("INV_PROFIT", (THREE,), 1.0, 6.0) == pytest.approx(230 - 196.889, abs=1e-3)
    assert call("INV_PROFIT", *THREE, 1.0, 6.0) == pytest.approx(230 - 196.889, abs=1e-3)
    mixed = call("INV_PROFIT", (THREE,), ((None,), (7.0,), (1.0,)), ((None,), (6.0,), (None,)))
    assert mixed == [[pytest.approx(44.2222, abs=1e-4)], ["#NUM!"], ["#VALUE!"]]
    assert call("INV_PROFIT", *changed(price=None, backorder_share=1.0)) == "#N/A"


def test_policy_table(call):
    header = ("SKU", *exact.NAMES, "MOQ")
    rows = (header, ("a", *ONE, 300.0), (None,) * 12, ("b", *changed(demand="x"), None))
    names, first, empty, bad = call("INV_POLICY", rows)
    first, bad = dict(zip(names, first, strict=True)), dict(zip(names, bad, strict=True))
    assert (first["opt_m"], first["opt_n"], first["opt_note"]) == (1, 8, "Limited by min_order.")
    assert set(empty) == {""}
    assert (bad["opt_n"], bad["opt_status"]) == ("", "error")
    assert len(call("INV_POLICY", rows[:2])) == 2
    error, (message,) = call("INV_POLICY", (("sku", "demand"), ("a", 1.0)))
    assert error == ["#VALUE!"]
    assert "order_cost" in message


@pytest.mark.parametrize("formula", FORMULAS, ids=lambda formula: formula.name)
def test_every_argument_has_help_that_excel_can_show(server, formula):
    declared = server.call("udfs", "__xlfunc__", formula.name)["args"]
    assert all(10 < len(one["doc"]) < 255 and "Positional" not in one["doc"] for one in declared)
    assert sum(len(one["name"]) + 1 for one in declared) <= 254


def test_called_from_python():
    assert udfs.INV_OPT_N(1, 40, 0.5, 600, 8, 18, 1, 0.9, 10, 2) == 5
    assert udfs.INV_OPT_Q(**exact.EXAMPLE_3) == 232


def test_an_error_cell_as_time_unit_is_named(server):
    rows = (("demand", "order_cost", "unit_cost", "holding_cost"), (40, 600, 8, 1))
    assert '"#N/A"' in server.call("udfs", "INV_POLICY", rows, com_error(2042))[1][0]


def test_min_and_max(server):
    ten = (1, 10, 1e-9, 64, 1, None, 1, 1, 9, 0)
    call = partial(server.call, "udfs")
    assert (call("INV_MIN", *ten, 10**0.5, None), call("INV_MAX", *ten, 10**0.5, None)) == (6, 40)
    spreads = ((10**0.5,), (-1.0,), (None,))
    spilled = call("INV_MAX", (ten,) * 3, spreads, 0.0, *[None] * 9)
    assert [cell for (cell,) in spilled] == [40, "#NUM!", "#VALUE!"]
    header, row = call("INV_POLICY", ((*MODEL_ARGUMENTS, "demand_sd"), (*ten, 10**0.5)), None)
    assert dict(zip(header, row, strict=True))["opt_order_up_to"] == 40


def test_forecast(server):
    rows = (
        (9.0, 11.0, "OOS", 10.0, 14.0, None), (1.0, None, "-", 2.0, 0.0, None),
        (1.0, "lots", 1.0, 1.0, 1.0, None), (None,) * 6,
    )  # fmt: skip
    ahead = xlsolver.forecast([[9, 11, float("nan"), 10, 14], [1, 0, 0, 2, 0]], lead_time=1)
    found = list(map(list, server.call("udfs", "INV_FORECAST", rows, 1.0, None)))
    pairs = [list(pair) for pair in zip(ahead.demand, ahead.demand_sd, strict=True)]
    assert found == [*pairs, ["#VALUE!"] * 2, [""] * 2]
    assert server.call("udfs", "INV_FORECAST", rows, None, "fortnight") == "#VALUE!"
