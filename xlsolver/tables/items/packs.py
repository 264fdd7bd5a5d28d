"""Converts figures that are given for several units at once to single units."""

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, blanks, fill_blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option
from xlsolver.basics.words import quoted
from xlsolver.inputs.checks import Cause, Fault
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.input_units import depends_on_pack_size, is_quantity
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.layout.headers import PRICE_UNIT


def convert_packs(table: SkuTable, rows_in_packs: dict[str, Flags], options: SkuOptions) -> None:
    """Convert each input on its `rows_in_packs`. If all is by the pack, no size is needed."""
    names_in_packs = [name for name, rows in rows_in_packs.items() if rows.any()]
    if not names_in_packs:
        return
    pack_size = table.given.get("pack_size", blanks(len(table)))
    pack_size = fill_blanks(pack_size, options.defaults.get("pack_size", np.nan))
    if not np.isnan(pack_size).all():
        for name in names_in_packs:
            _convert_input(table, name, rows_in_packs[name], pack_size)
        return
    could_be_in_packs = {name for name in rows_in_packs if depends_on_pack_size(name)}
    if could_be_in_packs.issubset(names_in_packs):
        table.notices.reading("All figures are by the pack, and so are the results.")
        return
    header = table.sources[names_in_packs[0]].header
    raise UserError(
        f"{quoted(header)} is in packs or cases, but their size is not known. If it has a column, ",
        Hint.any_header("pack_size"),
        ". If not, ",
        Hint(Option.SET, "NUMBER", "pack_size"),
        ".",
    )


def _convert_input(table: SkuTable, name: str, in_packs: Flags, pack_size: Floats) -> None:
    """Multiply a quantity by the pack's size, or divide a cost. A row without a size fails."""
    given = table.given[name]
    to_convert = in_packs & ~np.isnan(given)
    factor = pack_size if is_quantity(name) else 1 / pack_size
    table.given[name] = np.where(to_convert, given * factor, given)
    for index in np.flatnonzero(to_convert & np.isnan(pack_size)).tolist():
        words = f"{name} is in packs, but pack_size is blank. Type the pack's size."
        table.fail(index, Fault(name, Cause.TEXT, words))


def apply_price_unit(table: SkuTable, options: SkuOptions) -> None:
    """Divide unit_cost by the price unit, as SAP quotes a cost for 10, 100 or 1,000 units."""
    if PRICE_UNIT not in table.sources or "unit_cost" not in table.given:
        return
    source = table.sources[PRICE_UNIT]
    numbers, _ = table.numbers({PRICE_UNIT: source.places[0]}, options.decimal)
    # A blank or 0 means one unit.
    units_priced = np.fmax(numbers[PRICE_UNIT].values, 1)
    table.given["unit_cost"] = table.given["unit_cost"] / units_priced
    if (units_priced > 1).any():
        table.notices.check(
            f"{quoted(source.header)} is read as the number of units that unit_cost is for,"
            " not as a price. If it is the price, ",
            Hint.header("price", source.header),
            ".",
        )
