"""A checksum of a row's inputs, by which the template sees that its results are stale.

The writer of the results stores the stamp. Conditional formatting computes the same sum live, so
the mark needs no macro, keeps Undo working, and follows inputs that are themselves formulas.
Inputs are found by header, so columns may be moved, added or deleted.
"""

import numpy as np

from workbook.loading.settings import FORMAT_VERSION, ORDER_EVERY, Settings
from xlsolver.basics.arrays import Floats
from xlsolver.basics.units import PER_YEAR
from xlsolver.cells.grid import ERROR_TEXTS
from xlsolver.inputs.declared import INPUTS, LEVEL_INPUTS, PAPER_INPUTS
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import squashed

HEADER = "Opt stamp"
# Part of the workbook format: a change would mark every saved row as stale.
_WATCHED = {1: PAPER_INPUTS, 2: LEVEL_INPUTS, 3: LEVEL_INPUTS}
_WEIGHTS = {
    version: {
        INPUTS[name].header: round(1 + (place * 0.6180339887) % 1, 9)
        for place, name in enumerate(names, 1)
    }
    for version, names in _WATCHED.items()
}
_WEIGHTS[3][ORDER_EVERY] = _WEIGHTS[3]["Period"]
_IS_NUMBER, _IS_TEXT, _IS_DEFAULT, _HAS_ERROR = 0.4142, 0.7321, 0.2361, -1.0
# Other texts are faults, and all count alike. "2 weeks" is a value, so each of its letters counts.
_LETTER_WEIGHTS = [round(1 / (place + _IS_NUMBER), 9) for place in range(1, 25)]

DEFINED_NAMES = {
    "xlsolver_inputs": "{" + ",".join(f'"{header}"' for header in _WEIGHTS[FORMAT_VERSION]) + "}",
    "xlsolver_weights": "{" + ",".join(map(str, _WEIGHTS[FORMAT_VERSION].values())) + "}",
}


def is_watched(name: str) -> bool:
    """Whether a change to this input makes the results stale."""
    return name in _WATCHED[FORMAT_VERSION]


def _sum_formula(labels: str, values: str) -> str:
    where = f"{labels},xlsolver_inputs,{values}"
    # In LibreOffice "?*" matches numbers too, so those are taken off again.
    texts = f'COUNTIFS({where},"?*")-COUNTIFS({where},"?*",{values},">-1E+307")'
    numbers = f'SUMIF({where})+{_IS_NUMBER}*COUNTIFS({where},">=0")'
    return f"SUMPRODUCT(({numbers}+{_IS_TEXT}*({texts}))*xlsolver_weights)"


def settings_formula(labels: str, values: str, per_year: str) -> str:
    interval = f'T(IFERROR(INDEX({values},MATCH("{ORDER_EVERY}",{labels},0)),""))'
    return f"{_IS_DEFAULT}*{_sum_formula(labels, values)}+{per_year}+{_letters_formula(interval)}"


def _letters_formula(text: str) -> str:
    count = len(_LETTER_WEIGHTS)
    places = ",".join(map(str, range(1, count + 1)))
    codes = f'_xlfn.UNICODE(MID({text}&REPT(" ",{count}),{{{places}}},1))-{ord(" ")}'
    return f"SUMPRODUCT(({codes})*{{{','.join(map(str, _LETTER_WEIGHTS))}}})"


def _stamp_of_letters(text: str) -> float:
    pairs = zip(text, _LETTER_WEIGHTS, strict=False)
    return sum((ord(letter) - ord(" ")) * weight for letter, weight in pairs)


def stale_formula(headers: str, row: str, stamp: str, settings_stamp: str) -> str:
    live = f"IFERROR({_sum_formula(headers, row)}+{settings_stamp},{_HAS_ERROR:g})"
    return f"AND(COUNTA({row})>0,ABS({live}-N({stamp}))>1E-13*ABS(N({stamp})))"


def stamp_of_settings(settings: Settings) -> float:
    weights = _WEIGHTS[settings.version]
    terms = {name: value + _IS_NUMBER for name, value in settings.defaults.items()}
    if settings.period_unit:
        terms["period"] = _IS_TEXT
    total = sum(weights.get(INPUTS[name].header, 0) * term for name, term in terms.items())
    # An upgraded workbook keeps its label Period, and a formula that reads no letters.
    interval = settings.period_text if settings.period_label == ORDER_EVERY else ""
    return _IS_DEFAULT * total + PER_YEAR[settings.time_unit] + _stamp_of_letters(interval)


def stamp_place(table: SkuTable) -> int | None:
    return next(
        (p for p, text in table.headers.items() if squashed(text) == squashed(HEADER)), None
    )


def stamps(table: SkuTable, settings: Settings) -> Floats:
    total = np.full(len(table), stamp_of_settings(settings))
    has_error = np.zeros(len(table), dtype=bool)
    for place, header in table.headers.items():
        if weight := _WEIGHTS[settings.version].get(header.capitalize()):
            column = table.grid.pick(place, table.rows)
            total += weight * (np.nan_to_num(column.numbers) + _IS_NUMBER * (column.numbers >= 0))
            if column.texts is not None:
                for index in (column.texts != "").nonzero()[0].tolist():
                    has_error[index] |= column.texts[index] in ERROR_TEXTS
                    total[index] += (
                        weight * _IS_TEXT * (column.texts[index] not in ("TRUE", "FALSE"))
                    )
    return np.where(has_error, _HAS_ERROR, total)
