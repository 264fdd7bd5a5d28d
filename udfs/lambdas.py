"""Compiles lambdas.txt to defined names, in the spelling of the xlsx file."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib.resources import files

from udfs import arguments, formulas
from xlsolver import results
from xlsolver.cycle import cost, optimum, policies
from xlsolver.inputs import checks
from xlsolver.inputs.declared import ALL_INPUTS, MODEL_ARGUMENTS, POLICY_INPUTS, Input

PASSES = 48
"""Each pass at least halves the distance, and a cycle has at most 2³⁰ periods."""

FIELDS = {result.field: place for place, result in enumerate(results.RESULTS, 1)}

# Functions newer than Excel 2007 carry a prefix on disk.
_NEWER = {"LAMBDA", "LET", "MAP", "REDUCE", "SEQUENCE", "HSTACK", "ISOMITTED", "NUMBERVALUE"}
_DEFINITION = re.compile(r"((?:^///.*\n)+)(\w+) = ((?s:.*?));$", re.MULTILINE)
_TOKEN = re.compile(
    r'(?P<kept>"(?:[^"]|"")*"|#[A-Z/]+!?|\d[\d.]*(?:E[-+]\d+)?)|(?P<dropped>//.*|\s+)'
    r"|\[(?P<optional>\w+)\]|(?P<name>[A-Za-z][\w.]*)"
)


@dataclass(frozen=True)
class NamedLambda:
    name: str
    help: str
    formula: str


def named_lambdas(passes: int = PASSES) -> list[NamedLambda]:
    words = _words() | {"PASSES": str(passes)}
    source = files("udfs").joinpath("lambdas.txt").read_text(encoding="utf-8")
    compiled = []
    for definition in _DEFINITION.finditer(source):
        help_text, name, body = (
            re.sub(r"<<([\w ]+)>>", lambda match: words[match[1]], part)
            for part in definition.groups()
        )
        help_text = " ".join(help_text.replace("///", "").split())
        compiled.append(NamedLambda(name, help_text, _TOKEN.sub(_spelled, body)))
    return compiled


def _spelled(token: re.Match[str]) -> str:
    """Parameters are written in lower case in the source, functions and names in capitals."""
    if token["optional"]:
        return f"_xlop.{token['optional']}"
    name = token["name"]
    if not name:
        return token["kept"] or ""
    if name.islower():
        return f"_xlpm.{name}"
    return f"_xlfn.{name}" if name in _NEWER else name


def _literal(value: object) -> str:
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return str(value).upper()


def _words() -> dict[str, str]:
    """What each <<word>> in the source stands for."""
    ten = [ALL_INPUTS[name] for name in MODEL_ARGUMENTS]
    twelve = [*ten, *POLICY_INPUTS.values()]

    def each(pattern: str, inputs: Iterable[Input] = twelve) -> str:
        return ", ".join(
            pattern.format(name=one.name, place=place, share=_literal(one.is_share))
            for place, one in enumerate(inputs, 1)
        )

    def values(value_of: Callable[[Input], object]) -> str:
        return ", ".join(_literal(value_of(one)) for one in twelve)

    words = {
        "arguments": each("{name}", ten),
        "optional arguments": each("[{name}]", ten),
        "given arguments": each('IF(ISOMITTED({name}), "", {name})', ten),
        "unpack inputs": each("{name}, INDEX(inputs, 1, {place})"),
        "each height_of": each("height_of({name})"),
        "each fits": each("fits({name})"),
        "each later unused": each("unused({name})", twelve[3:]),
        "each number": each("XLS_NUMBER({name}, {share})", ten),
        "pick by place": each("IF(place = {place}, pick({name}, 1)") + ")" * len(twelve),
        "place of share": str(MODEL_ARGUMENTS.index("backorder_share") + 1),
        "names": values(lambda one: one.name),
        "required": values(lambda one: one.required),
        "positive": values(lambda one: one.positive),
        "at most one": values(lambda one: one.maximum == 1),
        "whole": values(lambda one: one.is_whole),
        "rules": values(lambda one: one.rule),
        "examples": values(lambda one: one.example),
        "blank messages": values(lambda one: checks.missing_message(one.name) * one.required),
        "hard space": _literal("\xa0"),
    }
    words |= {f"default {one.name}": _literal(one.default) for one in ten}
    words |= {field: str(place) for field, place in FIELDS.items()}
    usage = " Give the ten arguments as cells or columns, or as one range ten columns wide."
    words |= {f"help {formula.name}": formula.help + usage for formula in formulas.FORMULAS}
    for module in (checks, policies, arguments, formulas, cost, optimum, results):
        constants = {n: v for n, v in vars(module).items() if isinstance(v, str | float)}
        words |= {name: _literal(value) for name, value in constants.items() if name.isupper()}
    return words
