"""Curves, laws and trends: arrays in, estimates out. Nothing here knows of trials."""
