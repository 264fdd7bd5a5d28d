"""The columns of a table of suppliers that a known header alone does not settle."""

from xlsolver.basics.notices import Hint, Option, Words
from xlsolver.business.suppliers import TERMS
from xlsolver.inputs.lead_time import LEAD_TIMES
from xlsolver.tables.layout.column_naming import choice
from xlsolver.tables.layout.content import Content
from xlsolver.tables.layout.header_units import span_in
from xlsolver.tables.layout.headers import VAGUE, meaning_of
from xlsolver.tables.side.columns import ReadingRules
from xlsolver.tables.side.cues import holds_codes, is_harmless, speaks_of
from xlsolver.tables.side.durations import duration_in
from xlsolver.tables.side.entries import Entries


def _find_columns(entries: Entries) -> None:
    _prefer_names_to_codes(entries)
    _find_lead_time(entries)
    if "address" in entries.places and (rest := entries.chooser.ranks("address_rest")):
        entries.chooser.runs["address"] = tuple(rest)


SUPPLIER_RULES = ReadingRules(find_columns=_find_columns)


def _all_have_digits(content: Content) -> bool:
    return all(any(map(str.isdigit, label)) for label in content.labels[content.filled].tolist())


def _prefer_names_to_codes(entries: Entries) -> None:
    """Some systems head the code "Vendor", and give the name beside it."""
    places = entries.places
    if "supplier" not in places or "supplier" in entries.options.columns:
        return
    if not (
        entries.lacks("supplier_id") and _all_have_digits(entries.lines.content(places["supplier"]))
    ):
        return
    for place, rank in entries.chooser.ranks("supplier").items():
        content = entries.lines.content(place)
        if rank <= VAGUE and not _all_have_digits(content):
            places["supplier_id"] = places["supplier"]
            places["supplier"] = place
            return


def _has_lead_time(entries: Entries) -> bool:
    return any(name in entries.places for name in LEAD_TIMES)


def _find_lead_time(entries: Entries) -> None:
    """By any header that a SKU list may have for it."""
    if _has_lead_time(entries) or not entries.lacks("lead_time"):
        return
    for place in entries.chooser.unused:
        meaning = meaning_of(entries.lines.headers[place])
        if meaning and meaning.name in LEAD_TIMES:
            entries.places["lead_time"] = place
            return


def check_unused_terms(entries: Entries) -> None:
    """A Check for each unused column that may hold a lead time, a minimum or a fee."""
    if entries.is_own_sheet:
        return
    lines = entries.lines
    lacking = [term for term in TERMS if entries.lacks(term)]
    if not _has_lead_time(entries):
        lacking.insert(0, "lead_time")
    for place in entries.chooser.unused:
        content = lines.content(place)
        if not (lacking and _may_be_term(content)):
            continue
        is_time = bool(span_in(content.header).unit) or _holds_durations(content)
        names = ["lead_time"] if is_time else lacking
        ways = [
            Words(f" If it is {name}, ", choice(name, place, lines.headers), ".") for name in names
        ]
        lines.notices.check(
            f"{lines.title(place)} ({lines.samples(place)}) in {entries.name} is not used, but may"
            " be a lead time, a minimum or a fee.",
            *ways,
            " If not, ",
            Hint(Option.IGNORE, content.header, is_text=True),
            ".",
        )


def _holds_durations(content: Content) -> bool:
    durations = [duration_in(label) for label in content.labels[content.filled].tolist()]
    return sum(bool(one and one.span.unit) for one in durations) > len(durations) / 2


def _may_be_term(content: Content) -> bool:
    holds_amounts = content.is_numeric and content.numbers.any()
    if not (holds_amounts or _holds_durations(content)):
        return False
    if speaks_of(content.header, "paperwork", "address"):
        return False
    if speaks_of(content.header, "supplier_terms"):
        return True
    return not (is_harmless(content.header) or holds_codes(content) or content.holds_dates)
