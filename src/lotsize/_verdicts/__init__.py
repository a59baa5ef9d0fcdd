"""A printed number, and the rules that judge it. Nothing here knows a paper or a user's table.

`study` says what the judge must be told. `judge` gives each cell a `standing` (is it right?) and a
`verdict` (how did it arise?). `printed` has the rule by which a number agrees, and `policy` reads
the policy of a row.
"""
