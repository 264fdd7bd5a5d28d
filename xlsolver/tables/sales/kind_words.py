"""What the values of a status, a type or a direction say: a sale, no sale, or nothing we know."""

from dataclasses import dataclass

from xlsolver.basics.vocabulary import VOCABULARY, key_of, keys_of


@dataclass(frozen=True, eq=False)
class LineMeaning:
    """What one value says of its lines."""

    # None if that is not known.
    counts: bool | None
    # For lines that do not count: what they are.
    wording: str = ""


SALE = LineMeaning(counts=True)
# A blank, or a word such as "Active". It counts, but does not show that its column sorts lines.
PLAIN = LineMeaning(counts=True)
# It takes an earlier issue back, whatever its sign.
REVERSAL = LineMeaning(counts=True)
UNKNOWN = LineMeaning(counts=None)


def _ledger_keys(entry: str) -> set[str]:
    return set(keys_of(VOCABULARY["ledger"][entry]))


_RECEIPTS = _ledger_keys("receipts")
_TILL_WORDS = {"receipt", "receipts", "received"}
_ISSUES = _ledger_keys("issues")
_ORDERS = _ledger_keys("orders")
_INVOICES = _ledger_keys("invoices")
_ISSUE_CODES = set(VOCABULARY["ledger"]["issue_codes"].split())
_REVERSAL_CODES = {str(int(code) + 1) for code in _ISSUE_CODES}
_OTHER_CODE_STARTS = tuple(VOCABULARY["ledger"]["other_codes"].split())
_CODE_LENGTH = 3
_RECEIPT_CODE = "101"
_NOT_CANCELLED = {"", "no", "n", "false", "0", "nein", "non", "nee", "nao", "nie", "nej"}
_NOT_CANCELLED |= {"null", "none"}


def _meanings_by_key() -> dict[str, LineMeaning]:
    meanings = dict.fromkeys(_ledger_keys("plain") | {""}, PLAIN)
    meanings |= dict.fromkeys(_ledger_keys("sales") | _ISSUES | _ORDERS | _INVOICES, SALE)
    for wording, statuses in VOCABULARY["no_sale"].items():
        meanings |= dict.fromkeys(keys_of(statuses), LineMeaning(counts=False, wording=wording))
    return meanings


_MEANING_OF = _meanings_by_key()
# Each is found by a status that has it, so that the entries can be reworded and reordered.
CANCELLED = _MEANING_OF[key_of("cancelled")]
RETURN = _MEANING_OF[key_of("returned")]
STOCK_MOVEMENT = _MEANING_OF[key_of("goods receipt")]


def meaning_of_word(key: str) -> LineMeaning:
    """What a value says on its own."""
    return _MEANING_OF.get(key, UNKNOWN)


def meanings_of(keys: list[str], role: str) -> list[LineMeaning]:
    """What each value of a column says, in the light of the others.

    The column's `role` is status, movement or cancelled.
    """
    if role == "cancelled":
        return [PLAIN if key in _NOT_CANCELLED else CANCELLED for key in keys]
    meanings = {key: meaning_of_word(key) for key in keys}
    if role == "movement" or are_movement_codes(keys):
        meanings |= {key: _meaning_of_code(key) for key in keys if _is_code(key)}

    others = [meanings[key] for key in keys if key not in _RECEIPTS]
    may_have_other_sales = SALE in others or UNKNOWN in others
    if role == "movement" or not _ISSUES.isdisjoint(keys):
        receipt = STOCK_MOVEMENT
    elif may_have_other_sales:
        # A till's receipt is a sale, and a warehouse's is not.
        receipt = UNKNOWN
    else:
        receipt = STOCK_MOVEMENT if _TILL_WORDS.isdisjoint(keys) else SALE
    meanings |= dict.fromkeys(_RECEIPTS.intersection(keys), receipt)

    if not _INVOICES.isdisjoint(keys):
        meanings |= dict.fromkeys(_ORDERS.intersection(keys), UNKNOWN)
    nothing_is_a_sale = all(meanings[key].counts is False for key in keys if key)
    if nothing_is_a_sale and role != "movement" and "purchase" in keys:
        # A shop's own word for a sale.
        meanings["purchase"] = SALE
    return [meanings[key] for key in keys]


def are_steps_of_a_sale(meanings: list[LineMeaning]) -> bool:
    """Whether values such as "Shipped" and "Cancelled" show a status, whatever their header."""
    return SALE in meanings and (CANCELLED in meanings or RETURN in meanings)


def are_movement_codes(keys: list[str]) -> bool:
    """Whether values are SAP's movement types, whatever their header."""
    all_are_codes = all(_is_code(key) for key in keys if key)
    return all_are_codes and _RECEIPT_CODE in keys and not _ISSUE_CODES.isdisjoint(keys)


def _is_code(key: str) -> bool:
    return key.isdecimal() and len(key) == _CODE_LENGTH


def _meaning_of_code(code: str) -> LineMeaning:
    if code in _ISSUE_CODES:
        return SALE
    if code in _REVERSAL_CODES:
        return REVERSAL
    return STOCK_MOVEMENT if code.startswith(_OTHER_CODE_STARTS) else UNKNOWN
