"""The ledger of sales as records in the Memory: one for its keys, and one for each block."""

import numpy as np

from workbook.loading.memory import Memory, Record, Records
from xlsolver.tables.ledger.blocks import Block, FilePart, Ledger, as_day, no_series

_LEDGER = "sales"
_DAY, _PERIOD = "sales on ", "sales from "
_DATE_ORDER = "date order"


def ledger_in(memory: Memory) -> Ledger:
    head = memory.get(_LEDGER)
    if head is None:
        return Ledger()
    return Ledger(
        period=head["period"],
        keys=tuple(zip(head["skus"], head["locations"], strict=True)),
        days=_blocks_in(memory, _DAY),
        periods=_blocks_in(memory, _PERIOD),
        delivery=head["delivery"],
        has_day_totals=head["has_day_totals"],
    )


def _blocks_in(memory: Memory, prefix: str) -> dict[int, Block]:
    blocks = {}
    for name in memory.names():
        if name.startswith(prefix) and (record := memory.get(name)):
            day = int(np.datetime64(name.removeprefix(prefix)).astype(np.int64))
            blocks[day] = _block_of(record)
    return blocks


def _block_of(record: Record) -> Block:
    ends = np.cumsum(record["lengths"])[:-1]
    columns = (
        np.split(np.cumsum(record["series_steps"], dtype=np.int64), ends),
        np.split(record["quantity"], ends),
        np.split(record["second"].astype(np.int64), ends),
    )
    parts = tuple(FilePart(*fields) for fields in zip(record["sources"], *columns, strict=True))
    unknown = record["unknown"].astype(np.int64)
    return Block(parts, unknown, record["lacks_file"], record["is_from_days"])


def _record_of(block: Block) -> Record:
    parts = block.parts
    series = np.concatenate([no_series(), *(part.series for part in parts)])
    return {
        "sources": [part.source for part in parts],
        "lengths": [len(part.series) for part in parts],
        # Exports list their SKUs in one order, so the steps between them take next to no room.
        "series_steps": np.diff(series, prepend=0).astype("<i4"),
        "quantity": np.concatenate([part.quantity for part in parts]).astype("<f8"),
        "second": np.concatenate([part.second for part in parts]).astype("<i4"),
        "unknown": block.unknown.astype("<i4"),
        "lacks_file": block.lacks_file,
        "is_from_days": block.is_from_days,
    }


def ledger_changes(stored: Ledger, ledger: Ledger) -> Records:
    """The records that turn the stored ledger into this one."""
    records: dict[str, Record | None] = {
        _LEDGER: {
            "period": ledger.period,
            "skus": [sku for sku, _ in ledger.keys],
            "locations": [location for _, location in ledger.keys],
            "delivery": ledger.delivery,
            "has_day_totals": ledger.has_day_totals,
        }
    }
    for prefix, old, new in (
        (_DAY, stored.days, ledger.days),
        (_PERIOD, stored.periods, ledger.periods),
    ):
        for day in sorted({*old, *new}):
            if new.get(day) is not old.get(day):
                records[f"{prefix}{as_day(day)}"] = _record_of(new[day]) if day in new else None
    return records


def date_order_record(order: str) -> Records:
    """`order` is that of the dates in the latest sales, or "" if they show none."""
    return {_DATE_ORDER: {"order": order}} if order else {}


def usual_date_order(memory: Memory) -> str | None:
    record = memory.get(_DATE_ORDER)
    return record["order"] if record else None
