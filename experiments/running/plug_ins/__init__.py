"""Users' code: which files it stands on, and how it gets into a worker."""
