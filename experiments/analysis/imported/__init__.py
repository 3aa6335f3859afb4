"""Other tools' measurements, read for `treecover fit`."""
