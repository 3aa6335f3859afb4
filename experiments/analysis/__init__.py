"""Fits, verdicts and comparisons: frames in, frames out."""

from experiments.analysis.claims.points import claim_points
from experiments.analysis.performance.comparison import compare
from experiments.analysis.performance.fits import fitted_values, law_name
from experiments.analysis.statistics.laws import fit_law
from experiments.analysis.study import Analysis, analyse

__all__ = ["Analysis", "analyse", "claim_points", "compare", "fit_law", "fitted_values", "law_name"]
