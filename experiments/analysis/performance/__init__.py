"""How solvers perform: tables that are made from trials."""
