"""What a business's export of items, stock or prices holds beyond a plain table of SKUs.

1. Which column is which: mapping, with stock, statuses, demand and questions.
2. What the cells hold: cells, with stock, statuses, currencies and dates.
3. What was not understood: unexplained.

The steps share an `export.ItemExport`. Nothing here crosses rows or files, or knows today's date.
"""
