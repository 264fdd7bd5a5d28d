"""An open order is one that is still coming, in our own units."""

import pytest

from tests.support import books

HEADERS = "sku,supplier,unit_cost,price,order_cost,holding_rate,lead_time,demand,on_hand,pack_size"
DUE = "2026-12-22"


@pytest.fixture
def order(run, write):
    def order(open_orders, *options, skus="A", pack_size="", demand=70, status=0):
        rows = [f"{sku},Acme,10,20,20,25%,2,{demand},20,{pack_size}" for sku in skus]
        items = write("\n".join([HEADERS, *rows]))
        orders = write(open_orders, "po.csv")
        options = ("--open-orders", orders, "--today=2026-12-21", "-o", "-", *options)
        done = run("order", items, *options, status=status)
        done.ordered = sum(float(row["quantity"] or 0) for row in done.rows)
        return done

    return order


@pytest.mark.parametrize(
    ("text", "ordered"),
    [
        (f"PO Status,SKU,Qty,ETA,State\nCancelled,A,500,{DUE},Ohio\nDraft,A,500,{DUE},Ohio", 330),
        ("SKU,Quantity,Expected Delivery,Actual Delivery\nA,500,2026-06-02,2026-06-03", 330),
        (f"ETA,SKU,QuantityOrdered,QuantityCancelled,QuantityReceived\n{DUE},A,500,500,0", 330),
        (f"sku,quantity,UOM,Conversion Factor,due_date\nA,20,Box,24,{DUE}", 0),
    ],
)
def test_an_export_gives_the_right_order_at_once(order, text, ordered):
    done = order(text)
    assert done.ordered == ordered
    assert "Check" not in done.stderr


def test_cases_need_the_pack_size(order):
    cases = f"sku,Quantity (cases),due_date\nA,20,{DUE}"
    assert order(cases, pack_size=24).ordered == 0
    refused = order(cases + f"\nB,0,{DUE}", skus="AB", status=1)
    assert "is in cases or boxes, but it has no pack_size" in refused.stderr
    assert [row["sku"] for row in refused.rows if row["quantity"]] == ["B"]


def test_an_unknown_status_is_asked_about_and_the_answer_is_taken(order):
    text = f"sku,qty,due,Status\nA,500,{DUE},Parked\nA,10,{DUE},Open"
    assert '"Parked" (1 line)' in order(text, status=2).stderr
    assert order(text, "--answer=open orders: exclude Status=Parked").ordered == 320
    assert order(text, "--answer=open orders: include Status=Parked").ordered == 0


def test_a_template_keeps_packs_as_packs(run, write, tmp_path):
    items = write(f"{HEADERS}\nA,Acme,10,20,20,25%,2,70,20,24")
    cases = write(f"sku,qty,uom,due\nA,20,Case,{DUE}", "po.csv")
    book = tmp_path / "plan.xlsm"
    run("template", book, "--from", items, "--open-orders", cases)
    assert books.audit(book) == []
    done = run("order", book, "--today=2026-12-21", "-o", "-")
    assert not any(row["quantity"] for row in done.rows)


@pytest.mark.parametrize(
    ("quantities", "demand", "is_checked"),
    [
        ((9000, 12000, 8000), 70, True),
        ((92090000,), 70, True),
        ((1, 2, 3), 700, True),
        ((300, 500, 200), 70, False),
        ((300, 50000, 200), 70, False),
        ((9000,), 70, False),
        ((10, 12, 20), 0.05, False),
    ],
)
def test_orders_out_of_all_size_with_demand_get_a_check(order, quantities, demand, is_checked):
    rows = [f"{sku},{units},{DUE}" for sku, units in zip("ABC", quantities, strict=False)]
    done = order("\n".join(["sku,qty,due", *rows]), skus="ABC", demand=demand)
    assert ("out of all size" in done.stderr) == is_checked
