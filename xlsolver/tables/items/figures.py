"""Reads a SKU table's numbers, in the table's own units."""

import numpy as np

from xlsolver.basics.arrays import Floats, add_note, as_texts, blanks, fill_blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Option, Topic
from xlsolver.basics.words import counted, listed, quoted, typed
from xlsolver.cells.numbers import Numbers, Unreadable
from xlsolver.inputs.checks import Cause, Fault
from xlsolver.inputs.declared import ALL_INPUTS, INPUTS, LIMITS, names_in
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.input_units import (
    depends_on_pack_size,
    factor_for,
    is_quantity,
    scaling_of,
)
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.items.source import Source
from xlsolver.tables.layout.amounts import DASHES, OUT_OF_STOCK, Unit
from xlsolver.tables.layout.headers import PRICE_UNIT
from xlsolver.tables.layout.table import OVERLONG, SAY_THE_DECIMAL_MARK

# A cell merged over two SKUs could be each one's figure, or their sum.
ADDITIVE = ("demand", "annual_demand", "on_hand", "on_order")
_DASH_MEANS = dict.fromkeys(ADDITIVE, 0.0) | dict.fromkeys(
    (*LIMITS, "pack_size", *names_in("varies", "supplier", "break")), np.nan
)


def faults_of(name: str, numbers: Numbers, place: int | None = None) -> dict[int, Fault]:
    """The cells of one input that are not numbers of the right kind. Blanks them in `numbers`."""
    unreadable = dict(numbers.unreadable)
    if not ALL_INPUTS[name].is_share:
        hint = ", or head the column holding_rate" if name == "holding_cost" else ""
        for index in (numbers.percent & ~np.isnan(numbers.values)).nonzero()[0].tolist():
            shown = typed(numbers.values[index] * 100)
            words = f"is {shown}%, but is not a percentage. Type a plain number{hint}."
            unreadable[index], numbers.values[index] = Unreadable(Cause.TEXT, words), np.nan
    return {
        index: Fault(name, why.cause, f"{name} {why.words}", why.excel_error, place)
        for index, why in unreadable.items()
    }


def read_figures(table: SkuTable, options: SkuOptions) -> None:
    sources = [source for source in table.sources.values() if source.name in INPUTS]
    _refuse_stale_formulas(table, sources)
    places = {(source.name, place): place for source in sources for place in source.places}
    numbers, units = table.numbers(places, options.decimal)
    table.decimal_mark = next((found.mark for found in numbers.values() if found.mark), "")
    for index in table.overlong().nonzero()[0].tolist():
        table.fail(index, Fault("", Cause.TEXT, OVERLONG))
    packs = {source.name: np.full(len(table), source.in_packs) for source in sources}
    for source in sources:
        run, unknown = [], []
        for place in source.places:
            found = numbers[source.name, place]
            unknown.append(_read_marks(table, source, place, found))
            for index, unit in units.get((source.name, place), {}).items():
                _convert_cell(table, source, place, found, index, unit)
                packs[source.name][index] |= unit.in_packs and source.name != "pack_size"
            _note_faults(table, source.name, place, found, options)
            run.append(found.values)
        _doubt_bare_cells(table, source, units.get((source.name, source.places[0]), {}), run[0])
        if source.percent:
            _read_as_percent(table, source, numbers[source.name, source.places[0]])
        values = run[0]
        if len(run) > 1:
            values = _average(table, source, np.array(run), np.array(unknown), options)
        factor = source.factor(table.time_unit)
        table.given[source.name] = values if factor == 1 else values * factor
    _refuse_merged_sums(table)
    _mend_stand_ins(table)
    _convert_packs(table, packs, options)
    _apply_price_unit(table, options)
    if "holding_rate" in table.given:
        rate = table.given["holding_rate"]
        written_out = numbers["holding_rate", table.sources["holding_rate"].places[0]].percent
        high = (rate > 1) & (rate <= INPUTS["holding_rate"].maximum) & ~written_out
        notes = [f"holding_rate is read as {typed(r * 100)}% a year: check it." for r in rate[high]]
        table.doubt(high, as_texts(notes), "Type it with a % sign.")


def _refuse_stale_formulas(table: SkuTable, sources: list[Source]) -> None:
    for source in sources if table.grid.awaits_calculation else ():
        formulas = table.pick(source.places[0]).formulas
        if formulas is not None and formulas.any():
            raise UserError(
                f"{table.address(int(formulas.argmax()), source.places[0])} is a formula, and has"
                " not been recalculated since xlsolver wrote its estimates. Open the file in"
                " Excel and save it."
            )


def _read_marks(table: SkuTable, source: Source, place: int, numbers: Numbers) -> np.ndarray:
    """Reads dashes. Returns where a period of a run is marked as out of stock."""
    unknown, indices = np.zeros(len(table), dtype=bool), np.array(sorted(numbers.unreadable), int)
    for index, text in zip(indices.tolist(), table.pick(place, indices).labels(), strict=True):
        unknown[index] = len(source.places) > 1 and text.casefold() in OUT_OF_STOCK
        if unknown[index] or (text in DASHES and source.name in _DASH_MEANS):
            numbers.values[index] = np.nan if unknown[index] else _DASH_MEANS[source.name]
            del numbers.unreadable[index]
    return unknown


def _convert_cell(
    table: SkuTable, source: Source, place: int, numbers: Numbers, index: int, unit: Unit
) -> None:
    kind, name = scaling_of(source.name), source.name
    if unit.span.unit and kind in (("rate", "spread") if unit.is_rate else ("duration",)):
        own = factor_for(name, unit.span, table.time_unit)
        numbers.values[index] *= own / source.factor(table.time_unit)
    elif unit.span.unit or not is_quantity(name):
        shown = quoted(table.pick(place, np.array([index])).labels()[0])
        wanted = INPUTS[name].unit.replace("{unit}", table.time_unit)
        numbers.values[index] = np.nan
        numbers.unreadable[index] = Unreadable(Cause.TEXT, f"is {shown}. Type it in {wanted}.")


def _doubt_bare_cells(
    table: SkuTable, source: Source, units: dict[int, Unit], values: Floats
) -> None:
    written = {unit.span.unit for unit in units.values()} - {""}
    if len(written) == 1 and not source.span.unit and table.time_unit not in written:
        bare = values > 0
        bare[list(units)] = False
        finding = f"{source.name} has no unit here, and is read by the {table.time_unit}."
        table.doubt(bare, finding, f"If it is by the {written.pop()} like the others, type that.")


def _note_faults(
    table: SkuTable, name: str, place: int, numbers: Numbers, options: SkuOptions
) -> None:
    for index, fault in faults_of(name, numbers, place).items():
        why = numbers.unreadable.get(index)
        if why and why.undecided and not options.in_excel:
            raise UserError(table.explain(index, [fault]), " ", SAY_THE_DECIMAL_MARK)
        table.fail(index, fault)


def _read_as_percent(table: SkuTable, source: Source, numbers: Numbers) -> None:
    """Under a header with %, a column of 15 and 20 is in percent; one of 0.15 and 0.2 is not."""
    bare = ~numbers.percent & (numbers.values > 0)
    if bare.any() and 2 * (numbers.values[bare] > 1).sum() >= bare.sum():
        small = bare & (numbers.values <= 1)
        notes = [f"{source.name} is read as {typed(v)}%." for v in numbers.values[small]]
        add_note(table.notes, small, as_texts(notes))
        numbers.values[bare] /= 100
        numbers.percent[bare] = True
        table.notices.reading(f"{quoted(source.header)} is read in percent: 20 means 20%.")


def _average(
    table: SkuTable, source: Source, values: Floats, unknown: np.ndarray, options: SkuOptions
) -> Floats:
    """`values` and `unknown` have a row for each period."""
    blank, usual = np.isnan(values) & ~unknown, options.defaults.get(source.name)
    to_come = np.logical_and.accumulate(blank.all(axis=1)[::-1])[::-1] & (usual is None)
    if to_come.any() and not to_come.all():
        empty = listed([table.title(place) for place in np.array(source.places)[to_come].tolist()])
        table.notices.reading(
            f"Left out of the run, as they are empty: {empty}.", topic=Topic.ROWS_LEFT_OUT
        )
    counts = ~unknown & ~to_come[:, np.newaxis]
    unfilled = blank.all(axis=0)
    unfilled[[i for i, found in table.faults.items() if source.name in {f.name for f in found}]] = 1
    if (gaps := (blank & counts)[:, ~unfilled].sum()) > 0:
        table.notices.reading(f"In the run, {counted(gaps, 'blank cell')} read as {usual or 0:g}.")
    with np.errstate(invalid="ignore"):
        mean = (np.where(blank, usual or 0.0, np.nan_to_num(values)) * counts).sum(0) / counts.sum(
            0
        )
    return np.where(unfilled, np.nan, mean)


def _refuse_merged_sums(table: SkuTable) -> None:
    names = {p: n for n in ADDITIVE if n in table.sources for p in table.sources[n].places}
    for area in (area for area in table.grid.merged if area.left in names):
        first, end = np.searchsorted(table.rows, (area.top, area.bottom + 1)).tolist()
        name = names[area.left]
        words = f"{name} is one merged cell, {area.reference}. Give each SKU its own figure."
        for index in range(first, end) if end - first > 1 else ():
            table.fail(index, Fault(name, Cause.TEXT, words, place=area.left))


def _mend_stand_ins(table: SkuTable) -> None:
    """Values by which systems say "none"."""
    for name, is_odd, value, note in (
        ("pack_size", np.equal, np.nan, "pack_size is 0, so single units are ordered."),
        ("on_order", np.less, 0.0, "on_order is negative, and is read as 0."),
    ):
        if name in table.given:
            odd = is_odd(table.given[name], 0)
            table.given[name] = np.where(odd, value, table.given[name])
            add_note(table.notes, odd, note)
            add_note(table.row_doubts, odd, note)


def _convert_packs(table: SkuTable, packs: dict[str, np.ndarray], options: SkuOptions) -> None:
    in_packs = [name for name, rows in packs.items() if rows.any()]
    size = table.given.get("pack_size", blanks(len(table)))
    size = fill_blanks(size, options.defaults.get("pack_size", np.nan))
    counted_in = {name for name in packs if depends_on_pack_size(name)}
    if np.isnan(size).all() and in_packs:
        if set(in_packs) >= counted_in:
            table.notices.reading("All figures are by the pack, and so are the results.")
            return
        raise UserError(
            f"{quoted(table.sources[in_packs[0]].header)} is in packs or cases, but their size is"
            " not known. If it has a column, ",
            Hint.any_header("pack_size"),
            ". If not, ",
            Hint(Option.SET, "NUMBER", "pack_size"),
            ".",
        )
    for name in in_packs:
        rows = packs[name] & ~np.isnan(table.given[name])
        factor = size if is_quantity(name) else 1 / size
        table.given[name] = np.where(rows, table.given[name] * factor, table.given[name])
        for index in np.flatnonzero(rows & np.isnan(size)).tolist():
            words = f"{name} is in packs, but pack_size is blank. Type the pack's size."
            table.fail(index, Fault(name, Cause.TEXT, words))


def _apply_price_unit(table: SkuTable, options: SkuOptions) -> None:
    """SAP quotes a cost for 10, 100 or 1,000 units."""
    if PRICE_UNIT in table.sources and "unit_cost" in table.given:
        source = table.sources[PRICE_UNIT]
        per = np.fmax(table.numbers({0: source.places[0]}, options.decimal)[0][0].values, 1)
        table.given["unit_cost"] = table.given["unit_cost"] / per
        if (per > 1).any():
            table.notices.check(
                f"{quoted(source.header)} is read as the number of units that unit_cost is for,"
                " not as a price. If it is the price, ",
                Hint.header("price", source.header),
                ".",
            )
