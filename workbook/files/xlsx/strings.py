"""Text as the file format spells it."""

import re

from workbook.files.xlsx.package import Package
from xlsolver.basics.arrays import Texts, as_texts

MAX_CELL_TEXT = 32_767

_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_ESCAPED = re.compile(r"&(amp|lt|gt|quot|apos);|&#(\d{1,7});|&#x(\w{1,6});|_x([0-9A-Fa-f]{4})_")
_NOT_XML = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_RUN = re.compile(r"<(?:\w+:)?t(?:\s[^>]*)?(?<!/)>([^<]*)")
_PHONETIC = re.compile(r"<(?:\w+:)?rPh\b.*?</(?:\w+:)?rPh>", re.DOTALL)
_ITEM_START = re.compile(r"<(?:\w+:)?si[\s/>]")
_PLAIN_ITEM = re.compile(r'<si><t(?: xml:space="preserve")?>([^<]*)</t></si>')
_ASIDE = re.compile(rb"<!\[CDATA\[(.*?)\]\]>|<!--.*?-->", re.DOTALL)


def _character(match: re.Match[str]) -> str:
    if match[1]:
        return _ENTITIES[match[1]]
    return chr(int(match[2]) if match[2] else int(match[3] or match[4], 16))


def unescape(text: str) -> str:
    if "\r" in text:
        # As every XML parser reads a raw line end.
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "&" not in text and "_x" not in text:
        return text
    # Two escapes may be the halves of one letter.
    halves = _ESCAPED.sub(_character, text).encode("utf-16", "surrogatepass")
    return halves.decode("utf-16", "surrogatepass")


def escape_markup(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def escape(text: str) -> str:
    """A cell's text, ready to stand between tags."""
    return escape_markup(_NOT_XML.sub(lambda m: f"_x{ord(m[0]):04X}_", text[:MAX_CELL_TEXT]))


def without_asides(xml: bytes) -> bytes:
    """The same XML with no comments or CDATA, inside which `<` would not start a tag."""
    if b"!" not in xml or b"<!" not in xml:
        return xml
    return _ASIDE.sub(lambda m: escape_markup((m[1] or b"").decode()).encode(), xml)


def rich_text(xml: str) -> str:
    """The text of a string item, whatever runs it is formatted in."""
    if "rPh" in xml:
        xml = _PHONETIC.sub("", xml)
    return unescape("".join(_RUN.findall(xml)))


def shared_strings(package: Package) -> Texts:
    part = package.related(package.workbook_part, "sharedStrings")
    if part is None:
        return as_texts([])
    xml = package.read(part)
    package.check_prolog(xml)
    items = without_asides(xml).decode()
    plain = _PLAIN_ITEM.findall(items)
    if plain and len(plain) == items.count("<si"):
        return as_texts(list(map(unescape, plain)))
    return as_texts(list(map(rich_text, _ITEM_START.split(items)[1:])))
