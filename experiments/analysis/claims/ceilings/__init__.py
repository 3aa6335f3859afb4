"""The ceilings of the shipped claims, each with its derivation from the loops that it bounds."""
