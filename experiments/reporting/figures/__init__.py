"""The kinds of figure, each in its own module and listed in `catalogue.py`."""
