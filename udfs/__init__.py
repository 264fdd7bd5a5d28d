"""The worksheet functions, such as INV_OPT_N. `formulas` lists them."""

from collections.abc import Callable
from typing import Any


def __getattr__(name: str) -> Callable[..., Any]:
    # xlwings is slow to import, and building a workbook needs only the declarations.
    if name.startswith("INV_"):
        from udfs.registration import FUNCTIONS

        if name in FUNCTIONS:
            globals().update(FUNCTIONS)
            return FUNCTIONS[name]
    raise AttributeError(f"module 'udfs' has no attribute {name!r}")
