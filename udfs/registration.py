"""Declares the formulas to xlwings."""

from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

from xlwings.conversion import Accessor, Ensure2DStage, Pipeline, ReadValueFromRangeStage

from udfs.formulas import FORMULAS, Formula
from udfs.safe_xlwings import xlwings as xw

_READ_ROWS = Pipeline([ReadValueFromRangeStage({}), Ensure2DStage()])


class _UntouchedRows(Accessor):  # type: ignore[misc]
    """The cells as COM gives them. xlwings' own cleaning is slow, and makes an error a blank."""

    @classmethod
    def reader(cls, options: object) -> Any:
        return _READ_ROWS


def _declare(formula: Formula) -> Callable[..., Any]:
    names = tuple(formula.arguments)
    signature = Signature(
        [Parameter(name, Parameter.POSITIONAL_OR_KEYWORD, default=None) for name in names]
    )

    def call(*arguments: Any, **keywords: Any) -> Any:
        if keywords or len(arguments) != len(names):
            given = signature.bind(*arguments, **keywords).arguments
            arguments = tuple(given.get(name) for name in names)
        return formula.run(*arguments)

    function: Any = call
    function.__name__ = function.__qualname__ = formula.name
    function.__doc__, function.__signature__ = formula.help, signature
    # xlwings would take type hints for converters.
    function.__annotations__ = {}
    for name, help_text in formula.arguments.items():
        function = xw.arg(name, _UntouchedRows, doc=help_text)(function)
    return xw.func(category="xlsolver")(function)


FUNCTIONS = {formula.name: _declare(formula) for formula in FORMULAS}
