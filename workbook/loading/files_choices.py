"""The drop-down lists of the sheet Files: what a planner may pick, and what each pick means."""

from collections.abc import Iterable
from dataclasses import dataclass

from workbook.side_tables import OPEN_ORDERS, SALES, SIDE_TABLES, SKUS, STOCK_COUNT, SUPPLIERS
from xlsolver.basics.notices import Option
from xlsolver.basics.units import TIME_UNITS
from xlsolver.inputs.declared import INPUTS, ITEM_COLUMNS, ITEM_TEXTS, LABELS, header_of
from xlsolver.tables.sales import columns as sales_columns

ASKED = "?"
NOT_USED = "not used"
# Unlike a column that is only not used, this one is never asked about.
IGNORED = "ignored"
COUNTS = "counts"
DOES_NOT_COUNT = "does not count"
APPLIES = "applies"

# Where a name alone would not be a planner's word.
_ROLE_WORDS = {
    "sku": "SKU",
    "supplier_sku": "Supplier's SKU",
    "order": "Order number",
    "min_order": "Min order quantity",
    "price": "Selling price",
}


@dataclass(frozen=True)
class DropDown:
    # Its defined name in the workbook.
    name: str
    # By the words that the planner picks: what an option calls that.
    meanings: dict[str, str]

    def words_for(self, meaning: str) -> str:
        """Empty for a meaning that is not on the list."""
        return next((words for words, one in self.meanings.items() if one == meaning), "")

    def spelled(self, typed: str) -> str:
        """The choice that was typed, in whatever capitals. "" if it is none."""
        return next((words for words in self.meanings if words.casefold() == typed.casefold()), "")


@dataclass(frozen=True)
class WholeFileQuestion:
    title: str
    option: Option
    choices: DropDown
    # For SET: the input that it is about.
    name: str = ""

    def option_text(self, meaning: str) -> str:
        return f"{self.name}={meaning}" if self.name else meaning


def role_words(role: str) -> str:
    return _ROLE_WORDS.get(role, header_of(role))


def _drop_down(subject: str, meanings: dict[str, str]) -> DropDown:
    return DropDown(f"xlsolver_list_{subject.replace(' ', '_')}", meanings)


def _roles(kind: str, roles: Iterable[str]) -> DropDown:
    meanings = {NOT_USED: "", IGNORED: ""} | {role_words(role): role for role in roles}
    return _drop_down(kind, meanings)


_KINDS_WITH_SHEETS = [kind for kind, table in SIDE_TABLES.items() if table.has_sheet]
_OTHER_KINDS = [
    kind
    for kind in dict.fromkeys((SALES, OPEN_ORDERS, SUPPLIERS, *_KINDS_WITH_SHEETS))
    if kind != STOCK_COUNT
]
FILE_KINDS = _drop_down(
    "kinds", {"items": SKUS, "stock": STOCK_COUNT} | {kind: kind for kind in _OTHER_KINDS}
)

# Of some sixty roles, those that most exports have come first.
_USUAL_ITEM_ROLES = ("description", "on_hand", "unit_cost", "price", "lead_time_days", "min_order")
_ITEM_ROLES = _roles(SKUS, (*LABELS, *_USUAL_ITEM_ROLES, *ITEM_TEXTS, *ITEM_COLUMNS, *INPUTS))
ROLES = {kind: _roles(kind, table.layout.names) for kind, table in SIDE_TABLES.items()} | {
    SKUS: _ITEM_ROLES,
    STOCK_COUNT: _ITEM_ROLES,
    SALES: _roles(SALES, sales_columns.NAMES),
}
"""By kind of table."""

VERDICTS = _drop_down(
    "verdicts", {COUNTS: Option.INCLUDE.value, DOES_NOT_COUNT: Option.EXCLUDE.value}
)
SWITCH = _drop_down("switch", {APPLIES: APPLIES, "does not apply": ""})
WHOLE_FILE_QUESTIONS = (
    WholeFileQuestion(
        "Dates",
        Option.DATE_ORDER,
        _drop_down("dates", {"day first": "dmy", "month first": "mdy", "year first": "ymd"}),
    ),
    WholeFileQuestion(
        "Decimal mark",
        Option.DECIMAL,
        _drop_down("decimals", {"decimal point": "point", "decimal comma": "comma"}),
    ),
    WholeFileQuestion(
        "Sign of sales",
        Option.SET,
        _drop_down("signs", {"sales are positive": "positive", "sales are negative": "negative"}),
        name="sales",
    ),
    WholeFileQuestion(
        "Time unit",
        Option.TIME_UNIT,
        _drop_down("time units", {f"by the {unit}": unit for unit in TIME_UNITS}),
    ),
)

DROP_DOWNS = {
    one.name: one
    for one in (
        FILE_KINDS,
        *ROLES.values(),
        VERDICTS,
        SWITCH,
        *(question.choices for question in WHOLE_FILE_QUESTIONS),
    )
}
"""By defined name."""
