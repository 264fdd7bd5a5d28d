"""Which columns of open orders sort the lines into kinds, by their values as much as by header."""

from collections import Counter
from enum import Enum, auto

import numpy as np

from xlsolver.basics.arrays import Texts
from xlsolver.basics.notices import Hint, Option
from xlsolver.basics.vocabulary import key_of
from xlsolver.tables.layout.column_naming import choice
from xlsolver.tables.layout.headers import roles_of, squashed
from xlsolver.tables.side.cues import is_harmless, names_number, speaks_of
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.order_statuses import (
    NO,
    NO_ITEMS,
    REGIONS,
    YES,
    Fate,
    fate_of,
    is_blank,
    is_flag_header,
)

# A status has a few short values. A longer value with a digit, such as "INV7", is a code.
_MOST_KINDS = 8
_LONGEST_KIND = 30
_LONGEST_KIND_WITH_DIGIT = 2
# A column describes the SKU or the supplier if a status would agree with them as rarely as this.
_RARE_CHANCE = 0.05


class _Evidence(Enum):
    NO_STATUS = auto()
    # Too little to stop for, but too much to pass over.
    DOUBTFUL = auto()
    STATUS = auto()


def find_status_columns(entries: Entries) -> None:
    """Make each one a marker, and give a Check for those that are in doubt."""
    chooser = entries.chooser
    answered = {squashed(answer.header) for answer in entries.options.kinds}
    for place in chooser.unused:
        header = entries.lines.headers[place]
        if squashed(header) in answered:
            evidence = _Evidence.STATUS
        elif entries.options.columns.get("status") == "":
            evidence = _Evidence.NO_STATUS
        else:
            evidence = _evidence(entries, place)
        if evidence is _Evidence.STATUS:
            chooser.markers[place] = "status"
        elif evidence is _Evidence.DOUBTFUL:
            _check(entries, place)


def status_places(entries: Entries) -> list[int]:
    named_by_user = [entries.places["status"]] if "status" in entries.places else []
    return [*named_by_user, *entries.chooser.markers]


def _evidence(entries: Entries, place: int) -> _Evidence:
    header = entries.lines.headers[place]
    values = [value for value in entries.lines.coded(place)[0].tolist() if not is_blank(value)]
    if not values or _is_about_paperwork(entries, header):
        return _Evidence.NO_STATUS
    if entries.is_own_sheet:
        # The planner's other columns there are the planner's own business.
        return _Evidence.STATUS if speaks_of(header, "status") else _Evidence.NO_STATUS
    are_flags = {key_of(value) for value in values} <= YES | NO
    if speaks_of(header, "status") or (are_flags and is_flag_header(header)):
        content = entries.lines.content(place)
        return _Evidence.NO_STATUS if content.holds_dates else _Evidence.STATUS

    fates = _telling_fates(header, values)
    ends_lines = any(fate is not Fate.COMING for fate in fates)
    if is_harmless(header):
        if not ends_lines:
            return _Evidence.NO_STATUS
        sorts_lines = Fate.COMING in fates or speaks_of(header, "kind")
        return _Evidence.STATUS if sorts_lines and len(fates) == len(values) else _Evidence.DOUBTFUL
    if len(fates) >= len(values) / 2 or (ends_lines and len(values) <= _MOST_KINDS):
        return _Evidence.STATUS
    if _is_part_of_address(entries, header, values) or speaks_of(header, "item"):
        return _Evidence.NO_STATUS
    if speaks_of(header, "kind"):
        chance = _chance_of_agreeing(entries, place, "sku")
        describes_sku = chance is not None and chance <= _RARE_CHANCE
        return _Evidence.NO_STATUS if describes_sku else _Evidence.STATUS
    return _evidence_of_unknown_words(entries, place, values)


def _telling_fates(header: str, values: list[str]) -> list[Fate]:
    """Those of the known values. "Freight" is a type of line only where types are meant."""
    lists_types = speaks_of(header, "kind") or any(speaks_of(value, "item") for value in values)
    if is_harmless(header) or not lists_types:
        values = [value for value in values if key_of(value) not in NO_ITEMS]
    return [fate for value in values if (fate := fate_of(value))]


def _is_about_paperwork(entries: Entries, header: str) -> bool:
    """Goods may be billed before they come, so billing counts only where receipts are not shown."""
    if speaks_of(header, "paperwork"):
        return True
    if not speaks_of(header, "billing"):
        return False
    has_receipt_status = any(
        speaks_of(other, "status") and speaks_of(other, "receiving")
        for other in entries.lines.headers.values()
    )
    return has_receipt_status or "received" in entries.places or "received_date" in entries.places


def _is_part_of_address(entries: Entries, header: str, values: list[str]) -> bool:
    if "state" not in key_of(header):
        return False
    if any(key_of(value) in REGIONS for value in values):
        return True
    others = entries.lines.headers.values()
    return any(speaks_of(other, "address", "status") for other in others)


def _looks_like_kind(value: str) -> bool:
    if any(map(str.isdigit, value)):
        return len(value) <= _LONGEST_KIND_WITH_DIGIT and not value.isdigit()
    return len(value) <= _LONGEST_KIND


def _are_companies(values: list[str]) -> bool:
    """Whether half or more have a legal form beside a name. A bare "CO" may be a status."""
    names = [value for value in values if " " in value and speaks_of(value, "legal_forms")]
    return len(names) >= len(values) / 2


def _evidence_of_unknown_words(entries: Entries, place: int, values: list[str]) -> _Evidence:
    header = entries.lines.headers[place]
    # Until the SKUs have a column, this may be it.
    if roles_of(header, "open_orders") or "sku" not in entries.places:
        return _Evidence.NO_STATUS
    if len(values) > _MOST_KINDS or not all(map(_looks_like_kind, values)):
        return _Evidence.NO_STATUS
    if names_number(header) or _are_companies(values):
        return _Evidence.NO_STATUS
    cells = entries.texts_at(place)[entries.texts("sku") != ""]
    kind_count = len(set(cells.tolist()))
    if kind_count <= 1:
        return _Evidence.NO_STATUS

    chances = [_chance_of_agreeing(entries, place, name) for name in ("sku", "supplier")]
    best_chance = min((chance for chance in chances if chance is not None), default=None)
    if best_chance is not None and best_chance <= _RARE_CHANCE:
        return _Evidence.NO_STATUS
    if best_chance is not None and best_chance < 1:
        return _Evidence.DOUBTFUL
    is_repeated = kind_count < len(cells)
    differs_within_a_sku = chances[0] is None
    return _Evidence.STATUS if is_repeated or differs_within_a_sku else _Evidence.DOUBTFUL


def _chance_of_agreeing(entries: Entries, place: int, name: str) -> float | None:
    """How likely a status is to be the same for each SKU, or supplier. None if this one is not."""
    owners = entries.texts(name)
    is_owned = owners != ""
    if not is_owned.any():
        return None
    values = entries.texts_at(place)[is_owned]
    owners = owners[is_owned]
    owner_count = len(set(owners.tolist()))
    if len(set(zip(owners, values, strict=True))) > owner_count:
        return None
    # The lines of one order share a status anyway, so each order is one piece of evidence.
    references: Texts = entries.texts("reference")[is_owned]
    orders = np.where(references == "", np.arange(len(references)), references)
    repeats = len(set(zip(owners, orders, strict=True))) - owner_count
    chance_of_a_pair = sum((count / len(values)) ** 2 for count in Counter(values).values())
    return float(chance_of_a_pair**repeats)


def _check(entries: Entries, place: int) -> None:
    lines = entries.lines
    lines.notices.check(
        f"{lines.title(place)} ({lines.samples(place)}) in {entries.name} is not used. If it says"
        " which lines are still coming, ",
        choice("status", place, lines.headers),
        ". If not, ",
        Hint(Option.IGNORE, lines.headers[place], is_text=True),
        ".",
    )
