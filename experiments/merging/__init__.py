"""Several result folders joined into one.

`folders` reads them, and `conflicts` and `answers` find what cannot be pooled. Of the rest,
`joined_experiments`, `settings` and `joined_rows` make one manifest and one table. `merge` puts
these together.
"""
