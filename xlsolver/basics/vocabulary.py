"""The words of vocabulary.toml, and the plain form in which texts are compared with them."""

import re
import tomllib
from functools import lru_cache
from pathlib import Path
from unicodedata import normalize

VOCABULARY = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
WORDS = {kind: frozenset(words.split()) for kind, words in VOCABULARY["words"].items()}
UNIT_OF = {word: unit for unit, words in VOCABULARY["time_units"].items() for word in words.split()}
CURRENCY_SIGNS = "$¢£¥฿₠-⃀﷼"
_MONTHS = [names.split() for names in VOCABULARY["months"]]


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return re.sub("[\u0300-\u036f]", "", normalize("NFD", text)).replace("ł", "l")


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[str, ...]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unaccented(header)).casefold()
    text = re.sub(f"[{CURRENCY_SIGNS}]", " eur ", text.replace("p.a.", " pa "))
    text = text.replace("%", " percent ").replace("/", " per ").replace("#", " no ")
    words = (VOCABULARY["synonyms"].get(word, word) for word in re.findall(r"[^\W_]+", text))
    return tuple(" ".join(words).split())


def key_of(text: str) -> str:
    return "".join(words_of(text))


def keys_of(phrases: str) -> list[str]:
    return [key_of(phrase) for phrase in phrases.split(",") if phrase.strip()]


@lru_cache(maxsize=4096)
def month_number(word: str) -> int:
    """1 for jan, January or Januar; 0 for a word that starts no month's name, or several."""
    word = unaccented(word).casefold()
    found = [n for n, names in enumerate(_MONTHS, 1) if any(m.startswith(word) for m in names)]
    return found[0] if len(word) > 2 and len(found) == 1 else 0
