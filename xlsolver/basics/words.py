"""Numbers, texts and lists as they read in a message."""

from collections.abc import Iterable, Sequence


def typed(value: float) -> str:
    """An input as the planner typed it."""
    return f"{value:.15g}"


def rounded(value: float) -> str:
    """A computed amount: two decimals at most, but never 0 for something small."""
    if 0 < abs(value) < 0.1:
        return f"{value:.2g}"
    return f"{value + 0.0:,.2f}".rstrip("0").rstrip(".")


def counted(count: float, noun: str) -> str:
    return f"{rounded(count)} {noun}" + ("" if count == 1 else "s")


def listed(items: Sequence[str], most: int = 20) -> str:
    """'a, b and c', with a count in place of the items beyond `most`."""
    if len(items) > most:
        return f"{', '.join(items[:most])} and {len(items) - most:,} more"
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def quoted(text: str) -> str:
    """A cell's text, short and printable."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:61])
    return f'"{shown[:57]}..."' if len(text) > 60 else f'"{shown}"'


def quoted_list(names: Iterable[str], most: int = 20) -> str:
    """Such as: "A", "B" and 3 more."""
    return listed([quoted(name) for name in names], most)


def capitalised(words: str) -> str:
    """With a capital first letter, and the rest as it is."""
    return words[:1].upper() + words[1:]


def as_sentence(clause: str) -> str:
    return f"{capitalised(clause)}." if clause else ""
