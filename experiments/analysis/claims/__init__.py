"""Shipped and users' claims, their ceilings, and their verdicts."""
