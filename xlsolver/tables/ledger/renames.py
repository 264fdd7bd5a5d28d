"""Finds SKUs that an export may list under a new name."""

from difflib import SequenceMatcher

import numpy as np

from xlsolver.tables.ledger.blocks import units_in
from xlsolver.tables.ledger.joining import Join

_RECENT_PERIODS = 8
# A SKU that should have sold so many units does not sell none by chance.
_LEAST_EXPECTED = 5
_SHARE_OF_PERIODS = 0.75
_TIMES_APART = 3
_MOST_TO_COMPARE = 200


def likely_renames(join: Join) -> list[tuple[str, str]]:
    """Each steady seller that stops dead, with a SKU that starts at about its rate."""
    ledger, size = join.ledger, len(join.ledger.keys)
    first = join.timeline.period_of(join.days[0])
    earlier = sorted(day for day in ledger.periods if day < first)[-_RECENT_PERIODS:]
    if not earlier:
        return []
    before = np.nan_to_num([ledger.totals(day) for day in earlier])
    blocks = ledger.days if join.is_by_day else ledger.periods
    parts = (part for day in blocks.keys() & set(join.days) for part in blocks[day].parts)
    now = units_in(parts, size)
    expected = before.mean(axis=0) * len(join.days) / len(join.timeline.days_of(first))
    is_steady = ((before > 0).mean(axis=0) >= _SHARE_OF_PERIODS) & (expected >= _LEAST_EXPECTED)
    stopped = np.flatnonzero(is_steady & (now == 0))[:_MOST_TO_COMPARE]
    started = np.flatnonzero(~before.any(axis=0) & (now > 0))[:_MOST_TO_COMPARE].tolist()

    renames = []
    for old in stopped.tolist():
        sku, location = ledger.keys[old]
        alike = [
            new
            for new in started
            if ledger.keys[new][1] == location
            and 1 / _TIMES_APART <= now[new] / expected[old] <= _TIMES_APART
        ]
        if alike:
            likeness = [SequenceMatcher(None, sku, ledger.keys[new][0]).ratio() for new in alike]
            new = alike[int(np.argmax(likeness))]
            started.remove(new)
            renames.append((sku, ledger.keys[new][0]))
    return list(dict.fromkeys(renames))
