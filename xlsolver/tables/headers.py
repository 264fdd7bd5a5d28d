"""What a column's header means."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from xlsolver.cells.numbers import CURRENCY_CODES, CURRENCY_SIGNS
from xlsolver.inputs.declared import INPUTS
from xlsolver.results import RESULTS

SKU_ALIASES = (
    "sku, sku id, sku code, sku no, item no, item id, item code, product id, product code,"
    " product no, part no, part id, article no, article id, material no, stock code"
)
# In falling order of preference, where no stronger header is on the sheet.
WEAK_SKU_ALIASES = (
    "item, product, article, part, material",
    "code, id",
    "item name, product name, name",
)

_UNIT_WORDS = {
    "day": "day days daily",
    "week": "week weeks weekly wk wks",
    "month": "month months monthly mo mth",
    "quarter": "quarter quarters quarterly qtr",
    "year": "year years yearly yr yrs annum annual annually annualised annualized pa",
    "other": "hour hours hourly hr hrs fortnight fortnightly biweekly season seasonal ytd",
}
_UNIT_OF = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
_SYNONYMS = {
    "minimum": "min", "maximum": "max", "number": "no", "nr": "no", "num": "no", "costs": "cost",
    "pct": "percent", "percentage": "percent",
}  # fmt: skip
_SYMBOLS = {one.symbol.casefold(): name for name, one in INPUTS.items() if one.symbol}
_FILLER = r"per (unit|item|piece|order)|units|qty|quantity|pcs|ea|each|avg|average|mean|in|of"


@dataclass(frozen=True)
class Meaning:
    name: str
    # 0 for the input's own name, 1 for a usual header, more for a vague one.
    rank: int = 1
    time_unit: str = ""
    percent: bool = False


def squashed(header: str) -> str:
    """A header without its case, spaces and underscores."""
    return re.sub(r"[\s_\u200b\ufeff]+", "", header.casefold())


def words_of(header: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).casefold().replace("p.a.", " pa ")
    text = re.sub(f"[{CURRENCY_SIGNS}]", " eur ", text)
    text = text.replace("%", " percent ").replace("/", " per ").replace("#", " no ")
    return [_SYNONYMS.get(word, word) for word in re.findall(r"[^\W_]+", text)]


def time_unit_in(header: str) -> str:
    """The time unit that a header names: "" for none, "other" for one that cannot be converted."""
    words = words_of(header)
    units = {_UNIT_OF[word] for word in words if word in _UNIT_OF}
    spans_several = re.search(r"\b\d{1,3} ?(day|week|month|year|wk)s?\b", " ".join(words))
    return "other" if spans_several or len(units) > 1 else "".join(units)


def alias_keys(aliases: str) -> list[str]:
    return ["".join(words_of(alias)) for alias in aliases.split(",") if alias.strip()]


@cache
def _known() -> dict[str, Meaning]:
    known = {key: Meaning("sku") for key in alias_keys(SKU_ALIASES)}
    for rank, aliases in enumerate(WEAK_SKU_ALIASES, 2):
        known |= {key: Meaning("sku", rank) for key in alias_keys(aliases)}
    for name, declared in INPUTS.items():
        known |= {key: Meaning(name) for key in alias_keys(f"{name},{declared.aliases}")}
        known |= {key: Meaning(name, 2) for key in alias_keys(declared.weak_aliases)}
    return known | {symbol: Meaning(name) for symbol, name in _SYMBOLS.items()}


_OWN_NAMES = {squashed(name): name for name in ("sku", *INPUTS)}
RESULT_FIELDS = {squashed(result.name): result.field for result in RESULTS}


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> Meaning | None:
    """The input that a header stands for, if it leaves no doubt."""
    if squashed(header) in _OWN_NAMES:
        return Meaning(_OWN_NAMES[squashed(header)], 0)
    words, time_unit = words_of(header), time_unit_in(header)
    percent, currency = "percent" in words, bool(set(words) & set(CURRENCY_CODES.split()))
    dropped = "|".join([*_UNIT_OF, "percent", *CURRENCY_CODES.split()])
    text = re.sub(rf"\b((per|a|in) )?({dropped})\b", "", " ".join(words))
    meaning = _look_up(text.split())
    if meaning is None:
        return None
    if meaning.name == "sku":
        return None if time_unit or percent or currency else meaning
    if meaning.name == "holding_cost" and percent:
        meaning = replace(meaning, name="holding_rate")
    declared = INPUTS[meaning.name]
    if (percent and not declared.is_share) or (currency and "money" not in declared.unit):
        return None
    if time_unit and not (declared.scales_as or declared.instead_of):
        return None
    return replace(meaning, time_unit=time_unit, percent=percent)


def _look_up(words: list[str]) -> Meaning | None:
    known = _known()
    if "".join(words) in known:
        return known["".join(words)]
    named = " ".join(word for word in words if word not in _SYMBOLS)
    plainer = re.sub(rf"\b({_FILLER})\b", "", named)
    symbol_alone = re.sub(rf"\b({_FILLER})\b", "", " ".join(words))
    for text in (named, plainer, re.sub(r"\bunit\b", "", plainer), symbol_alone):
        meaning = known.get(text.replace(" ", ""))
        if meaning and meaning.rank == 1 and meaning.name != "sku":
            return meaning
    return None
