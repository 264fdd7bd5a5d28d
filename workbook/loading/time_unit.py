"""Stops the week's jobs after a change of the time unit, which gives old figures a new meaning."""

from workbook.loading.memory import Records
from workbook.loading.sources import Sources
from workbook.side_tables import SKUS
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option

_RECORD = "time unit"


def time_unit_record(time_unit: str) -> Records:
    return {_RECORD: {"unit": time_unit}}


def kept_time_unit(sources: Sources) -> str | None:
    """The one in which the workbook's figures were last used, if it knows."""
    record = sources.memory.get(_RECORD)
    return record["unit"] if record else None


def check_kept_time_unit(sources: Sources) -> None:
    old, new = kept_time_unit(sources), sources.time_unit
    if old in (None, new) or sources.answers[SKUS].get("time-unit") == new:
        return
    raise UserError(
        f"The time unit on Settings was {old}, and is now {new}. No figure has been converted, so"
        f" a lead time of 2 {old}s would be taken for 2 {new}s. Set it back to {old}. Or convert"
        " the lead times, periods, demand and costs on SKUs and Suppliers, and then ",
        Hint(Option.TIME_UNIT, new),
        ".",
    )
