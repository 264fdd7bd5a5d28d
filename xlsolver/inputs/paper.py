"""The paper's ten inputs for a list of SKUs."""

from typing import NamedTuple

import numpy as np

from xlsolver.basics.arrays import Columns, Flags, Floats, Ints, blanks, fill_blanks
from xlsolver.basics.units import PER_YEAR
from xlsolver.inputs.declared import INPUTS, MODEL_ARGUMENTS


class PaperInputs(NamedTuple):
    """The model's ten inputs, with defaults and conversions applied."""

    period: Floats
    demand: Floats
    pattern: Floats
    order_cost: Floats
    unit_cost: Floats
    price: Floats
    holding_cost: Floats
    backorder_share: Floats
    backorder_cost: Floats
    lost_sale_cost: Floats

    @classmethod
    def from_columns(cls, columns: Columns, size: int, time_unit: str) -> "PaperInputs":
        values = {}
        for name in MODEL_ARGUMENTS:
            column = columns[name] if name in columns else blanks(size)
            default = INPUTS[name].default
            values[name] = column if default is None else fill_blanks(column, default)
        if "annual_demand" in columns:
            converted = columns["annual_demand"] / PER_YEAR[time_unit]
            values["demand"] = fill_blanks(values["demand"], converted)
        if "demand_override" in columns:
            values["demand"] = fill_blanks(columns["demand_override"], values["demand"])
        if "holding_rate" in columns:
            converted = columns["holding_rate"] * values["unit_cost"] / PER_YEAR[time_unit]
            values["holding_cost"] = fill_blanks(values["holding_cost"], converted)
        return cls(**values)

    def take(self, rows: Ints | Flags) -> "PaperInputs":
        return PaperInputs(*[column[rows] for column in self])

    @property
    def may_run_out(self) -> Flags:
        return self.backorder_share >= 0

    @property
    def waiting_share(self) -> Floats:
        """ρ, taken as 0 where no stock-outs are planned."""
        return np.fmax(self.backorder_share, 0.0)
