"""Lines of a sales file that are marked as no sale: cancellations, drafts, refunds and receipts."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.vocabulary import VOCABULARY, key_of, keys_of
from xlsolver.basics.words import listed, quoted
from xlsolver.tables.layout.lines import Lines


@dataclass(frozen=True, eq=False)
class _NoSaleReason:
    """Why a line is no sale. There is one for each entry under no_sale in vocabulary.toml."""

    wording: str


def _reasons_by_key() -> dict[str, _NoSaleReason]:
    """The reason that each known status stands for."""
    reasons: dict[str, _NoSaleReason] = {}
    for wording, statuses in VOCABULARY["no_sale"].items():
        reasons |= dict.fromkeys(keys_of(statuses), _NoSaleReason(wording))
    return reasons


_REASON_OF = _reasons_by_key()
# Each is found by a status that has it, so that the entries can be reworded and reordered.
_CANCELLED = _REASON_OF[key_of("cancelled")]
_STOCK_MOVEMENT = _REASON_OF[key_of("goods receipt")]

_LEDGER_RECEIPTS = set(keys_of(VOCABULARY["ledger"]["receipts"]))
_LEDGER_ISSUES = set(keys_of(VOCABULARY["ledger"]["issues"]))
_MOVEMENT_CODES = set(VOCABULARY["ledger"]["movements"].split())
_NOT_CANCELLED = {"", "no", "n", "false", "0", "nein", "non", "null", "none"}

# A column with this many different values is free text, whatever its header says.
_TOO_MANY_STATUSES = 500
# This keeps the message short.
_STATUSES_LISTED = 3


def drop_marked(lines: Lines, markers: dict[int, str]) -> bool:
    """Leave out the lines that are marked as no sale. Returns whether any were receipts.

    `markers` gives the role of each column that marks lines: status, movement or cancelled.
    """
    dropped_receipts = False
    for place, role in markers.items():
        labels, codes = lines.coded(place)
        if role == "status" and len(labels) >= _TOO_MANY_STATUSES:
            continue
        reasons = _reasons_for([key_of(label) for label in labels.tolist()], role)
        for reason in dict.fromkeys(reasons):
            if reason is None:
                continue
            label_has_reason = np.array([other is reason for other in reasons])
            marked = label_has_reason[codes]
            if reason is _STOCK_MOVEMENT and (marked & lines.sound).any():
                dropped_receipts = True
            evidence = lines.title(place)
            if role != "cancelled":
                statuses = [quoted(label) for label in labels[label_has_reason]]
                evidence += f" is {listed(statuses, _STATUSES_LISTED)}"
            lines.leave_out(marked, f"{reason.wording} ({evidence})")
    return dropped_receipts


def _reasons_for(keys: list[str], role: str) -> list[_NoSaleReason | None]:
    """For each value of a column with this role: why its lines are no sale, or None if they are."""
    if role == "cancelled":
        return [None if key in _NOT_CANCELLED else _CANCELLED for key in keys]
    if role == "movement":
        return _ledger_reasons(keys, _LEDGER_RECEIPTS | _MOVEMENT_CODES)
    if not _LEDGER_ISSUES.isdisjoint(keys):
        return _ledger_reasons(keys, _LEDGER_RECEIPTS)

    reasons = [_REASON_OF.get(key) for key in keys]
    nothing_is_a_sale = all(key in _REASON_OF for key in keys if key)
    if nothing_is_a_sale and "purchase" in keys:
        # A shop's own word for a sale.
        reasons = [None if key == "purchase" else _REASON_OF.get(key) for key in keys]
    return reasons


def _ledger_reasons(keys: list[str], movements: set[str]) -> list[_NoSaleReason | None]:
    """The reasons in a stock ledger, where the `movements` are no sales either."""
    return [_STOCK_MOVEMENT if key in movements else _REASON_OF.get(key) for key in keys]
