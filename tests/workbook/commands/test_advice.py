"""The cases of ../shared/advice, each of which release f8796c3 got wrong."""

from pathlib import Path

import numpy as np
import pytest

FOLDER = Path(__file__).parents[4] / "shared" / "advice"
pytestmark = pytest.mark.skipif(not FOLDER.exists(), reason="../shared/advice is absent")


class Advice:
    def __init__(self, done):
        self.lines = {row["sku"]: row for row in done.rows if row["action"] != "expedite"}
        self.chased = [row["sku"] for row in done.rows if row["action"] == "expedite"]
        self.ordered = {sku: float(row["quantity"] or 0) for sku, row in self.lines.items()}
        self.told = done.stderr
        self.checks = " ".join(
            line for line in done.stderr.splitlines() if line.startswith("Check")
        )


def paths(words):
    return [FOLDER / word if word.endswith(".csv") else word for word in words.split()]


@pytest.fixture
def order(run):
    def for_files(words, *more):
        return Advice(run("order", *paths(words), *more, "--today=2027-01-04", "-o", "-"))

    return for_files


@pytest.fixture
def events(tmp_path):
    def option(*lines):
        path = tmp_path / "events.csv"
        path.write_text("\n".join(["sku,from,to,event", *lines]))
        return f"--events={path}"

    return option


def test_an_order_due_in_may_is_chased_and_bridged(order, run):
    files = "faroff_skus.csv --sales steady_sales.csv --open-orders faroff_open.csv"
    advice = order(files)
    assert advice.chased == ["A"]
    assert advice.ordered["A"] > 200
    coming = run("schedule", *paths(files), "--start=2027-01-04", "--horizon=26", "-o", "-").rows
    # It sells 40 a week, and 16 weeks lie between the first delivery and 3 May.
    assert max(row["arrival_date"] for row in coming) < "2027-05-03"
    assert sum(float(row["quantity"]) for row in coming) == pytest.approx(16 * 40, abs=40)


def test_a_good_seller_that_stopped_dead_is_asked_about(order, events):
    files = "dead_skus.csv --sales dead_sales.csv"
    checks = order(files).checks
    assert "FAST" in checks and "out of stock" in checks
    marked = order(files, events("FAST,2026-07-06,2027-01-03,out of stock"))
    assert marked.ordered["FAST"] == pytest.approx(430, rel=0.1)


def test_nothing_is_bought_for_a_peak_that_ends_before_it_arrives(order):
    assert order("late_skus.csv --sales late_sales.csv").ordered.get("XMAS", 0) <= 420


def test_kilograms_and_grams_give_the_same_order(order):
    assert order("kg_skus.csv").ordered == {"KG": 2.31, "GRAMS": 2310}


def test_a_minimum_order_of_many_years_is_not_bought(order):
    advice = order("moq_skus.csv")
    assert not any(advice.ordered.values())
    assert "96 years" in advice.checks and "Cancel them, or ask" in advice.checks


def test_what_will_spoil_is_a_cost(order):
    advice = order("fresh_skus.csv")
    assert 50 + advice.ordered["BREAK"] == pytest.approx(117, rel=0.08)
    assert 50 + advice.ordered["TWO_WEEKS"] == pytest.approx(81, rel=0.08)


def test_where_limits_clash_the_nearest_order_is_placed(order):
    advice = order("clash_skus.csv")
    assert advice.ordered == {"FRESH": 40, "PACK": 12, "PACK_OK": 12}
    assert "misses min_fill_rate" in advice.checks and "misses shelf_life" in advice.checks


def test_an_override_scales_the_spread(order):
    advice = order("override_skus.csv --sales override_sales.csv")
    minimum = advice.lines["UP"]["reason"].split("minimum of ")[1].split(";")[0]
    # Five weeks sell 2,000.
    assert float(minimum.replace(",", "")) > 2100
    assert 20 < advice.ordered["DOWN"] < 120


def test_a_new_sku_starts_from_its_typed_demand(order):
    ordered = order("new_skus.csv --sales new_sales.csv").ordered
    assert len(ordered) == 6
    assert all(400 <= quantity <= 550 for quantity in ordered.values())


def test_the_interval_between_orders_is_said_and_can_be_set(order):
    files = "monthly_skus.csv --sales month_sales.csv"
    assert "assumes that you order" in order(files).told
    # With 430 on hand, a run each week orders nothing.
    assert order(files, "--set=period=1 week").ordered == {}
    files = "days_skus.csv --sales month_sales.csv"
    by_the_week = order(files, "--time-unit=week").ordered["A"]
    assert order(files, "--set=period=1 week").ordered["A"] == pytest.approx(by_the_week, rel=0.01)


def test_a_period_that_has_not_ended_is_left_out(order):
    whole = order("days_skus.csv --sales month_sales.csv")
    assert order("days_skus.csv --sales partmonth_sales.csv").ordered == whole.ordered != {}


def test_future_periods_are_no_sales(order):
    ordered = order("plain_skus.csv --sales future0_sales.csv").ordered
    assert ordered == order("plain_skus.csv --sales steady_sales.csv").ordered
    assert ordered["A"] == pytest.approx(341, rel=0.02)


def test_recurring_spikes_are_asked_about(order, events):
    files = "promo_skus.csv --sales promo_sales.csv"
    assert "promotion" in order(files).checks
    weeks, (_, *sold) = (
        line.split(",") for line in (FOLDER / "promo_sales.csv").read_text().split()
    )
    spikes = [week for week, units in zip(weeks[1:], sold, strict=True) if float(units) > 90]
    marked = order(
        files, events(*(f"A,{week},{np.datetime64(week) + 6},promotion" for week in spikes))
    )
    # Steady sales at the base rate would get 270. Unmarked, the spikes get 609.
    assert 220 < marked.ordered["A"] < 330


def test_a_supplier_without_a_lead_time_is_named(order):
    advice = order("nolead_skus.csv --sales steady_sales.csv --suppliers nolead_sup.csv")
    assert "Leaf Ltd" in advice.checks
