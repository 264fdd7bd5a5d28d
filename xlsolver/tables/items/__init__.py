"""A table of one SKU a row. Start at `reading.read_table`, which calls these steps in order.

1. Which column is which: mapping, with candidates, demand_run and missing_columns.
2. Which rows are SKUs: row_choice, with rows and totals.
3. What the cells hold: labels, then figures, with cell_units, run_average and packs.
4. What is blank, or hard to believe: defaults and doubts.

A business's export takes the same steps, and more: see the package `exports`.

A `columns.SkuOptions` goes in, and a `sku_table.SkuTable` comes out. A "place" is a column's
number on the sheet, and an "index" is a row's position among the table's rows.
"""
