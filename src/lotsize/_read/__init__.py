"""One reader for every table: a list of items or a printed table, in a file or as pasted text.

    source ──▶ a Grid of cells ──▶ a Table of named columns ──▶ solve_table, or check

Four rules take the place of special cases.

1. A number is read with its unit, or not at all: `numbers`, `units` and `values`.
2. Whatever names an input is used or refused: `names`, `statements` and `strays`.
3. A row has the header's shape, or is invalid: `header`, `body`, `shape` and `totals`.
4. What was not judged is said first. That is the work of the report, in `_check`.

`source` is the way in. `text` and the folder `workbook` make a grid of any file, and the folder
`printed` adds the forms that only papers have.
"""
