"""The table of trials, described once: its columns, measures, axes and keys.

`measures`, `axes` and `units` import no library, so that `--help` can read them.
"""
