"""The parameters of one pytest test's cases, from its `params` and from the ids in brackets.

pytest-benchmark stores only how a parameter prints. So the id may be all that gives the size of an
input, or that tells two programs apart.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from experiments.analysis.imported.benchmark_files.sizes import (
    Parameters,
    has_size,
    number_in,
    ranked_sizes,
    with_sizes_from_text,
)
from experiments.analysis.imported.benchmark_files.tool import by_position
from generators.output.wording import quoted, warn

_ADDRESS = re.compile(r"(?: at | ?@ ?|,? id=)0x[0-9A-Fa-f]+|\b0x[0-9A-Fa-f]{9,}| id='[0-9]+'")
# A hyphen separates, but for the signs in `-1` and `1e-05`.
_BETWEEN_WORDS = re.compile(r"(?<=[^-=])(?<![0-9]e)-|[,;] ?(?=[A-Za-z_]\w*=)")
_OBJECT_OR_LIST = ("UNSERIALIZABLE[", "[", "{")


class PytestCase(NamedTuple):
    id: str
    params: Parameters
    """As stored, with the memory addresses of objects."""


def readable(value: str) -> str:
    """`UNSERIALIZABLE[<function pack at 0x7f10>]` as `pack`. No memory address is left."""
    value = re.sub(r"(?s)^UNSERIALIZABLE\[(.*)\]$", r"\1", value)
    return re.sub(r"^<function (\S+)>$", r"\1", _ADDRESS.sub("", value))


def parameters_of(cases: Sequence[PytestCase], test: str, file: str) -> list[Parameters]:
    """For each case, its size and whatever else sets it apart from the others."""
    runs = [{name: readable(value) for name, value in case.params.items()} for case in cases]
    if not has_size(runs):
        runs = _with_hidden_size(runs, cases, file)
    size = next(iter(ranked_sizes(runs)), None)
    if size is None:
        return runs
    sizes = [parameters.get(size, "") for parameters in runs]
    objects = [name for name in _names_of_objects(cases) if number_in(runs[0], name) is None]
    for name in objects:
        if not _recurring([parameters.get(name) for parameters in runs], sizes):
            for parameters in runs:  # it is the input, made anew for each size
                parameters.pop(name, None)

    if objects or _has_lookalikes(runs, cases):
        _add_if_telling(runs, size, "id", _words_of_ids(cases, runs, sizes))
    is_one_session = len({case.id for case in cases}) == len(cases)
    for name in objects if is_one_session else ():
        stored = [case.params.get(name) for case in cases]
        if _recurring(stored, sizes):
            _add_if_telling(runs, size, f"{name} number", _numbered(stored))
    if _has_lookalikes(runs, cases):
        warn(f"{file}: cases of {quoted(test)} print alike, so they were told apart by their order")
        _add_if_telling(runs, size, "case", _turns(runs, cases))
    return runs


def _with_hidden_size(
    runs: list[Parameters], cases: Sequence[PytestCase], file: str
) -> list[Parameters]:
    """A size is a number in the id; or else in a parameter's text; or else in a word of the id."""
    from_ids = [_from_id(case.id, parameters) for case, parameters in zip(cases, runs, strict=True)]
    if has_size(from_ids):
        return from_ids
    for source in (runs, from_ids):
        if (split := with_sizes_from_text(source, file)) != source:
            return split
    most_values = max(map(len, ranked_sizes(runs).values()), default=0)
    return runs if most_values > 1 or not ranked_sizes(from_ids) else from_ids


def _from_id(case_id: str, parameters: Parameters) -> Parameters:
    """The numeric parameters, and the id's other words: `n=50` as `n`, and the rest by position."""
    numeric = {
        name: value for name, value in parameters.items() if number_in(parameters, name) is not None
    }
    repeated = Counter(numeric.values())
    found = {}
    for name, word in reversed(by_position(_words(case_id)).items()):
        if named := re.fullmatch(r"([A-Za-z_]\w*) ?[=:] ?([^=:]+)", word):
            name, word = named.groups()
        if repeated[word]:
            repeated[word] -= 1
        else:
            found[name] = word
    return dict(reversed(found.items())) | numeric


def _words(case_id: str) -> list[str]:
    return [word for word in _BETWEEN_WORDS.split(readable(case_id)) if word]


def _names_of_objects(cases: Sequence[PytestCase]) -> list[str]:
    stored = [item for case in cases for item in case.params.items()]
    return list(dict.fromkeys(name for name, value in stored if value.startswith(_OBJECT_OR_LIST)))


def _recurring(values: Sequence[Hashable], sizes: Sequence[str]) -> set[Hashable]:
    """The values that stand beside more than one size, as the name of a program does."""
    sizes_of = defaultdict(set)
    for value, size in zip(values, sizes, strict=True):
        sizes_of[value].add(size)
    return {value for value, own in sizes_of.items() if len(own) > 1}


def _words_of_ids(
    cases: Sequence[PytestCase], runs: list[Parameters], sizes: list[str]
) -> list[str]:
    """For each case, the words of its id that could name a program: `brisk` in `100-brisk`."""
    words = []
    for case, parameters, size in zip(cases, runs, sizes, strict=True):
        own_size = rf"(?<![0-9]){re.escape(size)}(?![0-9])"
        unexplained = [word for word in _words(case.id) if word not in parameters.values()]
        words.append([re.sub(own_size, "", word).strip("_") for word in unexplained])
    beside = [size for own, size in zip(words, sizes, strict=True) for _ in own]
    recurring = _recurring([word for own in words for word in own], beside) - {""}
    return ["-".join(word for word in own if word in recurring) for own in words]


def _numbered(values: Sequence[Hashable]) -> list[str]:
    number = {value: place for place, value in enumerate(dict.fromkeys(values), start=1)}
    return [str(number[value]) for value in values]


def _turns(runs: list[Parameters], cases: Sequence[PytestCase]) -> list[str]:
    """For each case, its place among the ids that have the same parameters."""
    ids: dict[frozenset, dict[str, int]] = defaultdict(dict)
    turns = []
    for parameters, case in zip(runs, cases, strict=True):
        alike = ids[frozenset(parameters.items())]
        turns.append(str(alike.setdefault(case.id, len(alike) + 1)))
    return turns


def _has_lookalikes(runs: list[Parameters], cases: Sequence[PytestCase]) -> bool:
    return set(_turns(runs, cases)) != {"1"}


def _add_if_telling(runs: list[Parameters], size: str, name: str, labels: list[str]) -> None:
    """Add the labels as a parameter, if they divide a series that the other parameters do not."""
    series = [frozenset(item for item in each.items() if item[0] != size) for each in runs]
    if len(set(zip(series, labels, strict=True))) > len(set(series)):
        for parameters, label in zip(runs, labels, strict=True):
            # A bare number could be mistaken for the size.
            parameters[name] = f"#{label}" if label.isdigit() else label
