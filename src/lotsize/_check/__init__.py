"""`check`, `explain` and `report`: the ledger's verdicts on a user's own table.

`public` has the functions that users call. They work in two steps.

1. `study.make_study` turns a model and a table into rows. Each is a `row.Row`, with a `case` to
   solve and the `printed` numbers. Nothing is solved yet.

       layout.py         which part each column plays; options.py has the user's keywords
       inputs.py         columns of inputs; one_at_a_time.py has the sensitivity table
       results.py        columns of results; unmarked_changes.py has changes that look like values
       refusals.py       the mistakes that stop the work
       guesses.py        what we had to guess about the table, and the rows that depend on it

2. `lines.judge_table` judges the rows. `compare.compare(row)` says whether each number holds, once
   every fair allowance is made. To ask "what if?", compare a changed copy of the row, as the folder
   `explain` does.

       row_values.py     a row's quantities under a result, and how finely the solver resolves them
       hidden_digits.py  the search of what rounding hides; rounding.py applies it to a whole table
       pinning.py        the policy that a row's numbers pin down; unprinted_counts.py finds counts
       other_optima.py   whether that policy beats the optimum, ties with it, or is a rival
       row_findings.py   all that is found out about a row; about.py speaks of the whole table

The folder `formula` has `check_formula`, which needs no table.
"""
