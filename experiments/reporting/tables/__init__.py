"""The kinds of table, each in its own module and listed in `catalogue.py`."""
