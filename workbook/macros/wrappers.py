"""The VBA form of the worksheet functions, generated from their declarations."""

from udfs.formulas import FORMULAS, Formula
from xlsolver.cells.grid import EXCEL_ERRORS

_NOTICE = '\' xlsolver writes this module, and "xlsolver upgrade" replaces it.'


def vba_text(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def error_cases() -> str:
    """The Select Case lines that turn an error's text into the real error."""
    return "\n".join(
        f"        Case {vba_text(text)}: WithRealError = CVErr({number})"
        for number, text in EXCEL_ERRORS.items()
    )


def _wrapper(formula: Formula) -> str:
    declared = ", ".join(f"Optional {name} As Variant" for name in formula.arguments)
    passed = ", _\n        ".join(f"PlainArgument({name})" for name in formula.arguments)
    return (
        f"Public Function {formula.name}({declared}) As Variant\n"
        f"Attribute {formula.name}.VB_Description = {vba_text(formula.help)}\n"
        f"    {formula.name} = CallFormula({vba_text(formula.name)}, Array( _\n        {passed}))\n"
        "End Function\n"
    )


def functions_module() -> str:
    head = f'Attribute VB_Name = "xlsolver_functions"\n{_NOTICE}\nOption Explicit\n'
    return "\n".join([head, *map(_wrapper, FORMULAS)])


def wizard_help() -> str:
    """Statements that give each function and argument its help in Excel's function wizard."""
    statements = []
    for formula in FORMULAS:
        helps = ", _\n        ".join(map(vba_text, formula.arguments.values()))
        statements.append(
            f"    Application.MacroOptions Macro:={vba_text(formula.name)}, _\n"
            f"        Description:={vba_text(formula.help)}, _\n"
            f'        Category:="xlsolver", ArgumentDescriptions:=Array( _\n        {helps})'
        )
    return "\n".join(statements)
