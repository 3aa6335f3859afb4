"""Small cases that are made to break a solver.

`questions` are asked on hard `instances`. The `search` puts them to a `solver_under_test`, and
after `shrinking` the first that it fails, that one goes into a `case_folder`. For an inexact
solver, `climbing` makes further cases from those with the worst ratios.
"""
