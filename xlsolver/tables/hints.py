"""A message names its mend as a flag: add --column sku="Item". This rewords it for other places."""

import re

_FLAG = re.compile(
    r"(?P<verb>[Aa]dd )?--(?P<flag>column|set|where|sheet|decimal|date-order|encoding|time-unit)"
    r' (?P<value>(?:"[^"]*"|[^\s".,]|[.,](?=\S))+)'
)


def _reworded(match: re.Match[str], words: str) -> str:
    return words[0].upper() + words[1:] if match["verb"] == "Add " else words


def for_other_file(message: str, kind: str) -> str:
    """For a file that a command reads beside its main one."""

    def answer(match: re.Match[str]) -> str:
        value = match["value"].replace('"', "")
        return f'{match["verb"] or ""}--answer "{kind}: {match["flag"]} {value}"'

    return _FLAG.sub(answer, message)


def for_workbook(message: str, kind: str) -> str:
    """For the template, which keeps its answers on the Settings sheet."""

    def answer(match: re.Match[str]) -> str:
        line = f"{kind}: {match['flag']} " + match["value"].replace('"', "")
        return _reworded(match, f'type "{line}" under Answers on the Settings sheet')

    return _FLAG.sub(answer, message)


def for_sheet(message: str) -> str:
    """For a planner's own sheet, where only the cells can be changed."""

    def mend(match: re.Match[str]) -> str:
        name, _, value = match["value"].partition("=")
        if match["flag"] == "column" and value == '"HEADER"':
            words = f"head its column {name}"
        elif match["flag"] == "column":
            words = f"change the header {value} to {name}" if value else "give it another header"
        elif match["flag"] == "set":
            words = f"add a column headed {name}"
        else:
            words = "delete those rows" if match["flag"] == "where" else "retype the cells"
        return _reworded(match, words)

    return _FLAG.sub(mend, message)
