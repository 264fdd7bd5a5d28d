"""Guesses the code page of a text that is not Unicode."""

import re

WESTERN = "cp1252"
NAMES = {
    WESTERN: "Windows-1252 (Western European)",
    "cp1251": "cp1251 (Cyrillic)",
    "cp932": "cp932 (Japanese)",
    "cp949": "cp949 (Korean)",
    "gbk": "gbk (Chinese)",
}
_SAMPLE_BYTES = 2**20
_CYRILLIC_WORD = re.compile("[А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]+|№")
_VOWEL = re.compile("[аеёиоуыэюяіїє]", re.IGNORECASE)


def _in_common_use(text: str, encoding: str, first: int, last: int) -> float:
    """The share of letters in the rows of a code page that hold the everyday ones."""
    codes = [letter.encode(encoding) for letter in re.findall("[^\0-\x7f]", text)]
    common = [
        len(c) == 2 and first <= c[0] <= last and (encoding == "cp932" or c[1] > 0xA0)
        for c in codes
    ]
    return sum(common) / max(len(codes), 1)


def guess_encoding(data: bytes) -> str:
    sample = b"\n".join(re.findall(rb"[^\n]*[\x80-\xff][^\n]*", data[:_SAMPLE_BYTES])[:2000])
    high = len(re.findall(rb"[\x80-\xff]", sample))
    # A Western accent stands alone among plain letters.
    if (
        sum(map(len, re.findall(rb"[\x80-\xff]{2,}|(?:[\x81-\x83][\x40-\x7e]){2,}", sample)))
        <= high / 2
    ):
        return WESTERN
    texts = {}
    for name in list(NAMES)[1:]:
        try:
            if (text := sample.decode(name)).encode(name) == sample:
                texts[name] = text
        except UnicodeError:
            continue
    scores = {}
    if "cp1251" in texts:
        words = re.findall("[^\0-\x7f]+", texts["cp1251"])
        sound = [
            w for w in words if _CYRILLIC_WORD.fullmatch(w) and (len(w) < 4 or _VOWEL.search(w))
        ]
        scores["cp1251"] = len("".join(sound)) / high
    if "cp949" in texts:
        scores["cp949"] = _in_common_use(texts["cp949"], "cp949", 0xB0, 0xC8)
    if "cp932" in texts:
        scores["cp932"] = _in_common_use(texts["cp932"], "cp932", 0x81, 0x98)
    if "gbk" in texts:
        scores["gbk"] = _in_common_use(texts["gbk"], "gbk", 0xA1, 0xD7)
    best = max(scores, key=scores.__getitem__, default=WESTERN)
    return best if scores.get(best, 0) > 0.8 else WESTERN
