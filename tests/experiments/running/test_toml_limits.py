"""Experiment files that would exhaust the parser, and harmless ones that look like them."""

import tomllib

import pytest

from experiments.running import read_experiment
from tests.support.running import write

NOISE = "[{." * 400


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("sizes = " + "[" * 600 + "]" * 600, "line 2: lists and tables are nested more than 32"),
        ("sizes = " + "{a = " * 600 + "1" + "}" * 600, "line 2: lists and tables are nested"),
        ("a." * 30_000 + "a = 1", "line 2: a key has more than 32 dotted parts"),
        ("[" + "'a' . " * 30_000 + "a]", "line 2: a key has more than 32 dotted parts"),
        ("sizes = " + "9" * 5000, "line 2: a key or number is longer than 256"),
        (f"'{'a' * 5000}' = 1", "line 2: a key or number is longer than 256"),
        ("#" * 2**20, "may have 1,048,576 bytes"),
    ],
    ids=["lists", "tables", "key", "header", "number", "quoted key", "file"],
)
def test_a_file_beyond_a_limit_is_refused_unparsed(tmp_path, monkeypatch, line, cause):
    monkeypatch.delattr(tomllib, "loads")
    with pytest.raises(ValueError, match=rf"a\.toml.*{cause}"):
        read_experiment(write(tmp_path, "a.toml", f"seeds = 1\n{line}\n"))


@pytest.mark.parametrize("quote", ['"', "'", '"""', "'''"])
def test_text_comments_and_long_lists_of_numbers_do_not_count(tmp_path, quote):
    ranges = [step + 0.5 for step in range(100)]
    text = f"# {NOISE}\ndescription = {quote}{NOISE}{quote} # {NOISE}\nranges = {ranges}"
    experiment = read_experiment(write(tmp_path, "a.toml", text))
    assert (experiment.description, experiment.ranges) == (NOISE, ranges)
