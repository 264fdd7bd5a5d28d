"""Reads the table of suppliers, whose terms fill the blanks of their SKUs."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from workbook.loading.sources import Sources
from workbook.side_tables import SUPPLIERS
from xlsolver.basics.arrays import Columns, Floats, Ints, all_blank, blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint, Notices
from xlsolver.basics.words import listed, quoted, typed
from xlsolver.business.suppliers import TERMS
from xlsolver.inputs.checks import Cause, Fault, Faults, add_faults
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.side.suppliers import NO_LINE, SupplierTable


def read_suppliers(sources: Sources, time_unit: str) -> SupplierTable | None:
    entries = sources.entries(SUPPLIERS)
    if entries is None:
        return None
    with sources.reading(SUPPLIERS):
        return SupplierTable(entries, time_unit)


def with_suppliers(
    table: SkuTable, sources: Sources, used: Collection[str], notices: Notices
) -> SkuTable:
    """The table with each supplier's name as it is listed, and with these of its inputs."""
    suppliers = read_suppliers(sources, table.time_unit)
    if suppliers is None:
        return table
    if "supplier" not in table.texts and sources.exports_of(SUPPLIERS):
        raise UserError("No column names each SKU's supplier. ", Hint.any_header("supplier"), ".")
    if set(used) == {"exchange_rate"} and all_blank(suppliers.figures["exchange_rate"]):
        return table
    notices += sources.notices_of(SUPPLIERS, suppliers.entries)
    named = table.suppliers
    lines = suppliers.lines_of(named)
    is_listed = lines != NO_LINE
    unlisted = [quoted(name) for name in dict.fromkeys(named[~is_listed]) if name]
    if unlisted and len(suppliers.entries):
        notices.check(f"Not in {suppliers.entries.name}: {listed(unlisted, 5)}.")
    if not is_listed.any():
        return table

    terms = {
        name: np.where(is_listed, values[lines], np.nan)
        for name, values in suppliers.figures.items()
        if name in used
    }
    texts = {
        "supplier": np.where(is_listed, suppliers.names[lines], named),
        "order_days": np.where(is_listed, suppliers.order_days[lines], ""),
    }
    for name in ("currency", "address", "email"):
        if any(of_supplier := np.where(is_listed, suppliers.texts[name][lines], "")):
            of_sku = table.texts.get(name, of_supplier)
            texts[name] = np.where(of_sku == "", of_supplier, of_sku)
    faults = add_faults(table.faults, _disagreements(table, terms, suppliers.entries.name))
    faults = add_faults(faults, _unclear_terms(suppliers, lines, used))
    return replace(table, columns=_filled(table, terms), texts=table.texts | texts, faults=faults)


def _stated(table: SkuTable, name: str) -> Floats:
    return table.given.get(name, blanks(len(table)))


def _filled(table: SkuTable, terms: Columns) -> Columns:
    """A SKU's own figure wins over its supplier's, and that over a default."""
    columns = dict(table.columns)
    for name, of_supplier in terms.items():
        is_filled = np.isnan(_stated(table, name)) & ~np.isnan(of_supplier)
        if name == "lead_time":
            is_filled &= np.isnan(_stated(table, "lead_time_days"))
            if "lead_time_days" in columns:
                columns["lead_time_days"] = np.where(is_filled, np.nan, columns["lead_time_days"])
        columns[name] = np.where(is_filled, of_supplier, columns.get(name, blanks(len(table))))
    return columns


def _disagreements(table: SkuTable, terms: Columns, where: str) -> Faults:
    """A lead time may differ from SKU to SKU, but a supplier has one fee and one minimum."""
    faults: Faults = {}
    for name in (name for name in terms if name in TERMS):
        of_sku, of_supplier = _stated(table, name), terms[name]
        for row in np.flatnonzero(np.abs(of_sku - of_supplier) > 0).tolist():
            words = f"{name} is {typed(of_sku[row])}, but {typed(of_supplier[row])} in {where}."
            faults.setdefault(row, []).append(Fault(name, Cause.RANGE, f"{words} Keep one."))
    return faults


def _unclear_terms(suppliers: SupplierTable, lines: Ints, used: Collection[str]) -> Faults:
    faults: Faults = {}
    for (line, name), words in suppliers.faults.items():
        if name not in used:
            continue
        cell = suppliers.entries.located(words)
        fault = Fault("", Cause.TEXT, f"its supplier's terms are unclear. {cell}")
        for row in np.flatnonzero(lines == line).tolist():
            faults.setdefault(row, []).append(fault)
    return faults
