"""A table of suppliers, and how other files name its lines."""

import pytest

from workbook.side_tables import SIDE_TABLES, SUPPLIERS
from xlsolver.basics.arrays import as_texts
from xlsolver.basics.notices import Level
from xlsolver.cells.grid import Grid
from xlsolver.tables.layout.chooser import LineOptions
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.suppliers import NO_LINE, SupplierTable


def read(text):
    grid = Grid.of([row.split(",") for row in text.split(";")], "")
    return SupplierTable(
        Entries(grid, SIDE_TABLES[SUPPLIERS].layout, LineOptions(), "s.csv"), "day"
    )


def lines_of(table, *names):
    return table.lines_of(as_texts(list(names))).tolist()


def test_a_supplier_is_found_by_name_or_code():
    table = read("No.,Name;V1,Acme Ltd.;V2,Bolt GmbH;007,Bolt Inc")
    assert lines_of(table, "v 2", "ACME  LTD", "Acme", "7") == [1, 0, 0, 2]
    assert lines_of(table, "Bolt", "Acme GmbH", "") == [NO_LINE] * 3


def test_names_stay_human_where_the_code_is_headed_vendor():
    table = read("Vendor,Name;1001,Acme;1002,Bolt")
    assert table.names.tolist() == ["Acme", "Bolt"]
    assert lines_of(table, "1002") == [1]


def test_another_column_serves_if_it_matches_most_names():
    table = read("Supplier,Zork;Acme,AC;Bolt,BO;Core,CO")
    assert lines_of(table, "BO", "AC", "XX") == [1, 0, NO_LINE]
    assert lines_of(table, "BO", "XX", "YY") == [NO_LINE] * 3


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("2W", 14),
        ("14D", 14),
        ("10-14 days", 14),
        ("2 to 3 weeks", 21),
        ("5-10", 10),
        ("1M", 365 / 12),
    ],
)
def test_lead_times_are_read_as_suppliers_quote_them(text, days):
    table = read(f"Supplier,Lead time;Acme,{text}")
    assert table.figures["lead_time"].tolist() == pytest.approx([days])
    assert not table.faults


def test_currencies_rates_and_addresses():
    table = read(
        "Supplier,Currency,FX Rate,Street,City,E-Mail;"
        "A,€,1.1,1 Mill Lane,Leeds,a@example.com;B,usd,0,,,;C,$,,,,;D,Yen (JPY),much,,,"
    )
    assert table.texts["currency"].tolist() == ["EUR", "USD", "$", "JPY"]
    assert table.texts["address"][0] == "1 Mill Lane, Leeds"
    assert table.texts["email"][0] == "a@example.com"
    assert table.figures["exchange_rate"][0] == 1.1
    assert set(table.faults) == {(1, "exchange_rate"), (3, "exchange_rate")}


def test_only_an_unused_column_that_may_be_a_term_gets_a_check():
    table = read(
        "Supplier,Phone,Payment Terms,Zip,Turnaround,Zork;A,5550100,30 days,44101,2 weeks,250"
    )
    checks = [str(one.words) for one in table.entries.notices.of(Level.CHECK)]
    assert [check.split()[0] for check in checks] == ['"Turnaround"', '"Zork"']
