"""Find a benchmark's size among its parameters: `1000`, `4K`, or the number in `in_1000.txt`."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from experiments.analysis.statistics.size_curve import FEWEST_SIZES
from generators.output.wording import quoted, warn

Parameters: TypeAlias = dict[str, str]

_LIKELY_SIZES = {"n", "m", "size", "length", "count"}
_UNLIKELY_SIZES = {"seed", "threads", "workers", "jobs"}

SUFFIX = r"(?i:[kmgt]i?b?|b)"
_POWER_OF_PREFIX = {"b": 0, "k": 1, "m": 2, "g": 3, "t": 4}
_SUFFIXED = re.compile(rf"([0-9]{{1,15}}(?:\.[0-9]+)?) ?({SUFFIX})")
_POWER = re.compile(r"([0-9]{1,2})(?:\^|\*\*)([0-9]{1,2})")
_DIGITS = r"[0-9]{1,3}(?:[_,][0-9]{3})+(?![0-9])|(?>[0-9]+(?:\.[0-9]+)?(?:e[0-9]+)?)"
_NUMBER = rf"[0-9]{{1,2}}(?:\^|\*\*)[0-9]++|(?:{_DIGITS}){SUFFIX}?"
# Digits that end a word, as in `sha256`, are part of a name, unless the word is like `n` or a file.
_NUMBER_IN_TEXT = re.compile(
    rf"(?:(?<![A-Za-z0-9.])|(?<=[0-9]x)|(?<=(?<![A-Za-z])[nNmM])|(?<=size)|(?<=[A-Za-z]\.))"
    rf"(?:{_NUMBER})(?=x[0-9]|[^A-Za-z0-9]|$)|(?<![0-9.])(?:{_NUMBER})(?=\.[A-Za-z])"
)
_MOST_NUMBERS_IN_TEXT = 4
"""Text with more is the input itself, such as a list to sort."""


def number_in(parameters: Mapping[str, str], name: str, kilo: int = 1000) -> float | None:
    """The parameter's value, if it is a number such as `4000`, `4K`, `4KiB` or `2^12`."""
    text = parameters.get(name, "").strip()
    if suffixed := _SUFFIXED.fullmatch(text):
        suffix = suffixed[2].lower()
        base = 1024 if "i" in suffix else kilo
        return float(suffixed[1]) * base ** _POWER_OF_PREFIX[suffix[0]]
    if power := _POWER.fullmatch(text):
        return float(power[1]) ** int(power[2])
    try:
        number = float(text)
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def is_abbreviated(text: str) -> bool:
    return bool(_SUFFIXED.fullmatch(text.strip()) or _POWER.fullmatch(text.strip()))


def kilo_of(texts: Sequence[str], file: str) -> int:
    """What K stands for in these sizes: 1,024 if they are all powers of two, and else 1,000."""
    matches = [match for text in texts if (match := _SUFFIXED.fullmatch(text.strip()))]
    in_doubt = [match for match in matches if re.fullmatch("(?i)[kmgt]b?", match[2])]
    if not in_doubt:
        return 1000
    numbers = [number_in({"size": text}, "size", 1024) for text in texts]
    is_binary = all(math.log2(number).is_integer() for number in numbers if number)
    kilo = 1024 if is_binary else 1000
    warn(f"{file}: in sizes such as {quoted(in_doubt[0][0])}, K was read as {kilo:,}")
    return kilo


def ranked_sizes(runs: Sequence[Parameters]) -> dict[str, set[float]]:
    """The values of each numeric parameter of one program, the likeliest to be its size first."""
    values = defaultdict(set)
    for parameters in runs:
        for name in parameters:
            if (number := number_in(parameters, name)) is not None:
                values[name].add(number)

    def likelihood(name: str) -> tuple[float, ...]:
        variety = min(len(values[name]), FEWEST_SIZES)
        is_possible = name.lower() not in _UNLIKELY_SIZES
        is_likely = name.lower() in _LIKELY_SIZES
        is_plain = not any(is_abbreviated(parameters.get(name, "")) for parameters in runs)
        return variety, is_possible, is_likely, is_plain, max(values[name])

    return {name: values[name] for name in sorted(values, key=likelihood, reverse=True)}


def has_size(runs: Sequence[Parameters]) -> bool:
    """Whether a parameter that may be a size has enough numbers for a fit."""
    return any(
        len(values) >= FEWEST_SIZES and name.lower() not in _UNLIKELY_SIZES
        for name, values in ranked_sizes(runs).items()
    )


class SplitText(NamedTuple):
    """`in_1000.txt` as the pattern `in_{file}.txt` and the numbers `{"file": "1000"}`."""

    pattern: str
    numbers: Parameters


def split_sizes(texts: Sequence[str], name: str) -> list[SplitText] | None:
    """Each text with its numbers taken out, or `None` if they hold no sizes.

    Consecutive numbers, as in `case_1`, `case_2` and `case_3`, only count the texts.
    """
    most = max(len(_NUMBER_IN_TEXT.findall(text)) for text in texts)
    if most > _MOST_NUMBERS_IN_TEXT:
        return None
    names = [name] if most == 1 else [f"{name}_{place + 1}" for place in range(most)]
    split = [_split(text, names) for text in texts]
    by_pattern = defaultdict(list)
    for each in split:
        by_pattern[each.pattern].append(each.numbers)
    for runs in by_pattern.values():
        for values in ranked_sizes(runs).values():
            if len(values) >= FEWEST_SIZES and max(values) - min(values) >= len(values):
                return split
    return None


def _split(text: str, names: list[str]) -> SplitText:
    unused = iter(names)
    pattern = _NUMBER_IN_TEXT.sub(lambda _: f"{{{next(unused)}}}", text)
    numbers = [re.sub("[_,]", "", number) for number in _NUMBER_IN_TEXT.findall(text)]
    return SplitText(pattern, dict(zip(names, numbers, strict=False)))


def with_sizes_from_text(runs: Sequence[Parameters], file: str) -> list[Parameters]:
    """The runs, with each text parameter that holds sizes split into its numbers and `pattern`."""
    result = [dict(parameters) for parameters in runs]
    for name in dict.fromkeys(name for parameters in runs for name in parameters):
        if all(number_in(parameters, name) is not None for parameters in runs):
            continue
        texts = [parameters.get(name, "") for parameters in runs]
        if split := split_sizes(texts, name):
            example = next(text for text, each in zip(texts, split, strict=True) if each.numbers)
            warn(f"{file}: sizes were read from the numbers in text such as {quoted(example)}")
            for parameters, each in zip(result, split, strict=True):
                parameters.pop(name, None)
                parameters |= {pattern_key(name): each.pattern} | each.numbers
    return result


def pattern_key(name: str) -> str:
    return f"{name} pattern"
