"""Fills the tables of reference.md from the declarations: python -m docs.make_reference"""

import inspect
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import xlsolver
from udfs.formulas import FORMULAS
from workbook.cli import main
from workbook.template.start_sheet import if_blank
from xlsolver.inputs.declared import INPUTS, ITEM_TEXTS, MODEL_ARGUMENTS, Input
from xlsolver.results import ALL_RESULTS, STATUSES

PAGE = Path(__file__).with_name("reference.md")
# The page says once that this is the usual range.
USUAL_RULE = "0 or more"
# By command: the options that take exports into a workbook.
OPTIONS = {"template": ("--empty", "--from"), "import": ("--as", "--counted", "--yes")}


def table(headers: str, rows: Iterable[tuple[object, ...]]) -> str:
    """A Markdown table whose first column holds names."""
    lines = [f"| {headers} |", "|" + "---|" * (headers.count("|") + 1)]
    lines += [f"| `{name}` | {' | '.join(map(str, cells))} |" for name, *cells in rows]
    return "\n".join(lines).replace("{unit}", "time unit")


def arguments_of(names: Iterable[str]) -> str:
    return ", ".join(names).replace(", ".join(MODEL_ARGUMENTS), "the ten")


def summary_of(function: object) -> str:
    return " ".join(inspect.getdoc(function).partition("\n\n")[0].split())


def input_row(declared: Input) -> tuple[object, ...]:
    meaning = f"{declared.symbol}: {declared.help}" if declared.symbol else declared.help
    unit = declared.unit
    if declared.rule != USUAL_RULE:
        unit += f"; {declared.rule}"
    return declared.name, meaning, unit, if_blank(declared)


def option_rows() -> Iterator[tuple[str, str]]:
    for command, flags in OPTIONS.items():
        by_flag = {flag: one for one in main.commands[command].params for flag in one.opts}
        for flag in flags:
            yield f"{command} {flag}", by_flag[flag].help


def tables() -> dict[str, str]:
    public = {name: getattr(xlsolver, name) for name in xlsolver.__all__}
    return {
        "inputs": table(
            "Name | Meaning | Unit; range | If blank",
            (input_row(one) for name, one in INPUTS.items() if name[-1] not in "2345"),
        ),
        "texts": table("Name | Meaning", ITEM_TEXTS.items()),
        "results": table(
            "Column | Meaning | Unit", ((r.name, r.help, r.unit) for r in ALL_RESULTS)
        ),
        "statuses": table("Status | Meaning", STATUSES.items()),
        "formulas": table(
            "Formula | Arguments | Result",
            ((one.name, arguments_of(one.arguments), one.help) for one in FORMULAS),
        ),
        "commands": table(
            "Command | What it does",
            ((name, command.get_short_help_str(100)) for name, command in main.commands.items()),
        ),
        "options": table("Option | What it does", option_rows()),
        "functions": table(
            "Function | What it gives",
            ((name, summary_of(one)) for name, one in public.items() if inspect.isfunction(one)),
        ),
    }


def filled(page: str) -> str:
    made = tables()
    return re.sub(
        r"<!-- (\w+) -->.*?<!-- end -->",
        lambda match: f"<!-- {match[1]} -->\n{made[match[1]]}\n<!-- end -->",
        page,
        flags=re.DOTALL,
    )


if __name__ == "__main__":
    PAGE.write_text(filled(PAGE.read_text("utf-8")), "utf-8", newline="\n")
