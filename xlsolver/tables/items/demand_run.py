"""Runs of period columns, such as Jan to Dec: as the demand, or as a clue to its time unit."""

from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.basics.units import Span
from xlsolver.cells.numbers import numbers_either_way
from xlsolver.cells.period_labels import runs_in
from xlsolver.tables.items.source import Source, source_at
from xlsolver.tables.layout.runs import sales_run
from xlsolver.tables.layout.table import Table

# Enough rows to rule out chance, without reading a large file twice.
_ROWS_COMPARED = 200
# A stated mean is usually rounded, so it may be off by this share.
_ROUNDING_TOLERANCE = 0.005
# More than this share of the rows must agree. A planner may have typed over the others.
_AGREEING_SHARE = 0.9


def demand_from_run(table: Table, taken: set[int]) -> Source | None:
    """The run of sales among the columns that are not `taken`, as the source of demand."""
    run = sales_run(table, "demand", taken)
    if not run:
        return None
    return source_at(table, "demand", tuple(sorted(run.places)))


def with_span_from_run(table: Table, demand: Source) -> Source:
    """Give a demand column without a time unit that of the run whose mean or sum it is.

    If several runs agree with it, the last one counts.
    """
    if demand.span.unit or len(demand.places) > 1 or table.heading.is_template:
        return demand
    rows = np.arange(min(len(table), _ROWS_COMPARED))
    stated = numbers_either_way(table.pick(demand.places[0], rows))
    for run in runs_in(table.headers, table.heading.banners):
        sales = [numbers_either_way(table.pick(place, rows)) for place in run.places]
        total = np.nansum(sales, axis=0)
        has_sales = total > 0
        run_length = len(run.places)
        # The mean covers one period, and the sum all of them.
        for periods_covered in (1, run_length):
            expected = total * periods_covered / run_length
            if _mostly_agree(stated[has_sales], expected[has_sales]):
                span = Span(run.step.unit, run.step.times * periods_covered)
                demand = replace(demand, span=span, run=run)
    return demand


def _mostly_agree(stated: Floats, expected: Floats) -> bool:
    """Whether nearly all the stated figures are the expected ones, give or take rounding."""
    if not len(stated):
        return False
    agrees = np.isclose(stated, expected, rtol=_ROUNDING_TOLERANCE)
    return bool(agrees.mean() > _AGREEING_SHARE)
