"""Says what is not ordered, and what had to be assumed."""

import numpy as np

from workbook.loading.interval import interval_words
from workbook.wording import SETTINGS
from xlsolver.basics.notices import Hint, Notices, Option, Topic, Words
from xlsolver.basics.words import counted, listed, quoted
from xlsolver.business.assumptions import USUAL_CYCLE_WEEKS, USUAL_HOLDING_RATE, lacks_holding_cost
from xlsolver.business.business import Business
from xlsolver.business.items import Items

_SKUS_NAMED = 5


def tell_of_gaps(items: Items, notices: Notices) -> None:
    _tell_not_ordered(items, notices)
    _tell_assumed_costs(items, notices)
    _doubt_lead_times(items, notices)


def tell_of_interval(business: Business, notices: Notices) -> None:
    interval = interval_words(business)
    example = "2 weeks" if interval == "1 week" else "1 week"
    notices.remark(
        f"This order assumes that you order again in {interval}; to change that, ",
        Hint(Option.SET, example, "period", table=SETTINGS, is_text=True),
        ".",
        topic=Topic.ORDER_INTERVAL,
    )


def _tell_not_ordered(items: Items, notices: Notices) -> None:
    reasons = np.where(items.text("replaced_by") != "", "replaced", items.text("discontinued"))
    for reason in filter(None, dict.fromkeys(reasons.tolist())):
        names = items.keys.names()[reasons == reason]
        notices.remark_on(f"Not ordered, as {reason}", names, _SKUS_NAMED)


def _tell_assumed_costs(items: Items, notices: Notices) -> None:
    is_planned = ~items.is_discontinued
    sentences = []
    if count := (is_planned & lacks_holding_cost(items)).sum():
        sentences.append(
            Words(
                f"Holding stock is assumed to cost {USUAL_HOLDING_RATE:.0%} a year for"
                f" {counted(count, 'SKU')}; to change that, ",
                Hint(Option.SET, "PERCENT%", "holding_rate", table=SETTINGS),
                ".",
            )
        )
    is_unknown = np.isnan(items.figure("order_cost")) & np.isnan(items.figure("usual_cycle"))
    if count := (is_planned & is_unknown).sum():
        sentences.append(
            Words(
                f"With no order cost, {USUAL_CYCLE_WEEKS} weeks is assumed to be the best time"
                f" between orders for {counted(count, 'SKU')}; to change that, ",
                Hint(Option.SET, "NUMBER", "usual_cycle", table=SETTINGS),
                ".",
            )
        )
    if sentences:
        notices.remark(Words.joined(" ", sentences), topic=Topic.ASSUMED)


def _doubt_lead_times(items: Items, notices: Notices) -> None:
    has_none = np.isnan(items.figure("lead_time")) & np.isnan(items.figure("lead_time_days"))
    has_none &= ~items.is_discontinued
    if not has_none.any():
        return
    suppliers = items.text("supplier")
    whose = [quoted(name) for name in dict.fromkeys(suppliers[has_none].tolist()) if name]
    if (without_supplier := has_none & (suppliers == "")).any() and not without_supplier.all():
        whose += [quoted(name) for name in items.keys.names()[without_supplier]]
    for_whom = f" for {listed(whose, _SKUS_NAMED)}" if whose else ""
    notices.check(f"No lead time is given{for_whom}, so goods are taken to arrive at once.")
