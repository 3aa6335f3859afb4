"""Experiments in, trial rows out.

`experiment` reads the file, and `plan` lists its trials. The `schedule` sends those that the
`store` lacks to a `bench`, here or on a `cluster`, whose `workers` do the `measuring`. `plug_ins`
finds and loads users' code, and `runner` puts these together.
"""

from experiments.results import Results, read_results
from experiments.running.experiment import Experiment, read_experiment
from experiments.running.runner import run

__all__ = ["Experiment", "Results", "read_experiment", "read_results", "run"]
