"""Fills the tables of reference.md from the declarations: python -m docs.make_reference"""

import inspect
import re
from collections.abc import Iterable
from pathlib import Path

import xlsolver
from udfs.formulas import FORMULAS
from workbook.cli import main
from workbook.template.start_sheet import if_blank
from xlsolver.inputs.declared import INPUTS, MODEL_ARGUMENTS
from xlsolver.results import ALL_RESULTS, STATUSES

PAGE = Path(__file__).with_name("reference.md")


def table(headers: str, rows: Iterable[tuple[object, ...]]) -> str:
    """A Markdown table whose first column holds names."""
    lines = [f"| {headers} |", "|" + "---|" * (headers.count("|") + 1)]
    lines += [f"| `{name}` | {' | '.join(map(str, cells))} |" for name, *cells in rows]
    return "\n".join(lines).replace("{unit}", "time unit")


def arguments_of(names: Iterable[str]) -> str:
    return ", ".join(names).replace(", ".join(MODEL_ARGUMENTS), "the ten")


def summary_of(function: object) -> str:
    return " ".join(inspect.getdoc(function).partition("\n\n")[0].split())


def tables() -> dict[str, str]:
    public = {name: getattr(xlsolver, name) for name in xlsolver.__all__}
    return {
        "inputs": table(
            "Name | Symbol | Meaning | Unit | Must be | If blank",
            (
                (n, i.symbol, i.help, i.unit, i.rule, if_blank(i))
                for n, i in INPUTS.items()
                if n[-1] not in "2345"
            ),
        ),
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
