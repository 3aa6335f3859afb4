"""The names that the numbers in a NEXUS tree stand for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from algorithms.kernels.array_types import NONE, Flags
from generators.formats.newick_grammar import COMMENT, QUOTED, unquoted
from generators.formats.text.name_lookup import hashes, look_up, repeated_labels
from generators.formats.text.read_table import tidy_names
from generators.output.wording import counted, quoted, warn

_WORD = re.compile(rf"{COMMENT}|({QUOTED}|,|[^\s,\[]++(?>(?:{COMMENT}[^\s,\[]++)*))")
_QUOTED = re.compile(QUOTED)
_SEVERAL_STATES = re.compile(r"\([^()]*+\)|\{[^{}]*+\}")
_MATRIX_WORD = re.compile(rf"{QUOTED}|(?>(?:[^\s({{]++|{_SEVERAL_STATES.pattern}|\S)+)")
_NUMBER = r"^\d+$"


class Translation(NamedTuple):
    """A name for each key."""

    keys: pl.Series
    names: pl.Series

    def of(self, labels: pl.Series) -> pl.Series:
        """The name for each label, or null where it is no key."""
        row = pl.Series(look_up(hashes(labels), hashes(self.keys)))
        return self.names.gather(row.replace(NONE, None))


@dataclass(frozen=True)
class Taxa:
    """All that a file says of its taxa before its first tree."""

    source: str
    translation: Translation | None
    taxon_lists: list[str]
    """The text of each TAXLABELS command."""
    data_block: Mapping[str, str]
    """The text of each command of the DATA block."""

    def translated(self, labels: pl.Series, is_leaf: Flags) -> tuple[pl.Series, pl.Series | None]:
        """The nodes' labels, with names in place of numbers, and their aliases if any.

        A number that TRANSLATE resolves for an inner node, or a DATA block for a leaf, stays as
        an alias, because location tables and stored solutions may use it.
        """
        if self.translation:
            aliases = self._with_leaves_named(labels, is_leaf, self.translation)
            names = _with_inner_nodes_named(aliases, labels, is_leaf, self.translation)
        elif len(self.taxon_lists) == 1:
            taxa = _names([word for word in words_of(self.taxon_lists[0]) if word != ","])
            return self._with_leaves_named(labels, is_leaf, _numbered(taxa)), None
        else:
            aliases, names = labels, self._named_by_matrix(labels, is_leaf)
        changed = names.ne_missing(aliases)
        if not changed.any():
            return aliases, None
        if len(clashes := names.filter(changed & names.is_in(aliases.implode()))):
            warn(
                f"{self.source}: the taxon {quoted(clashes[0])} is also the label of another "
                "node, so numbers in the tree were kept as names"
            )
            return aliases, None
        return names, aliases

    def _with_leaves_named(
        self, labels: pl.Series, is_leaf: Flags, translation: Translation
    ) -> pl.Series:
        if translation.keys.is_empty():
            return labels
        leaves = labels.filter(is_leaf)
        names = translation.of(leaves)
        unknown = leaves.filter(names.is_null() & leaves.str.contains(_NUMBER))
        if len(unknown):  # else spare the set of all names
            unknown = unknown.filter(~unknown.is_in(translation.names.implode()))
        if len(unknown):
            warn(
                f"{self.source}: no taxon has the number of "
                f"{counted(len(unknown), 'leaf', 'leaves')}, such as {quoted(unknown[0])}, so the "
                "number is the name"
            )
        return labels.clone().scatter(np.flatnonzero(is_leaf), tidy_names(names.fill_null(leaves)))

    def _named_by_matrix(self, labels: pl.Series, is_leaf: Flags) -> pl.Series:
        has_numbers = len(labels) > 1 and labels.filter(is_leaf).str.contains(_NUMBER).any()
        if self.taxon_lists or "matrix" not in self.data_block or not has_numbers:
            return labels
        if taxa := _matrix_taxa(self.data_block):
            return self._with_leaves_named(labels, is_leaf, _numbered(_names(taxa)))
        warn(
            f"{self.source}: the taxa of the MATRIX could not be told from its data, so numbers "
            "in the tree were kept as names. A TAXA block or TRANSLATE would name them"
        )
        return labels


def translation_table(command: str, place: str) -> Translation | None:
    """The entries of a TRANSLATE command, if it has any."""
    written = words_of(command)
    words = _names(written)
    commas = (pl.Series(written, dtype=pl.String) == ",").arg_true().to_numpy().astype(np.int64)
    starts, stops = np.append(0, commas + 1), np.append(commas, len(words))
    starts, stops = starts[starts < stops], stops[starts < stops]
    if not len(starts):
        return None
    keys, names = words.gather(starts), words.gather(np.minimum(starts + 1, stops - 1))
    # A name of several words should have had quotes, but a number among them shows a lost comma.
    odd = np.flatnonzero(stops - starts != 2)
    joined = []
    for entry in odd:
        key, *name = words[int(starts[entry]) : int(stops[entry])]
        if not name or any(word.isdigit() for word in name[1:-1]):
            found = quoted(" ".join([key, *name]))
            raise ValueError(f"{place}: TRANSLATE has {found}, not a key, a name and a comma")
        joined.append(" ".join(name))
    if len(repeated := repeated_labels(keys)):
        raise ValueError(f"{place}: TRANSLATE has {quoted(repeated[0])} twice")
    return Translation(keys, names.scatter(odd, joined) if joined else names)


def words_of(text: str) -> list[str]:
    """The words and commas of a command, with their quotes, and without its comments."""
    if not any(mark in text for mark in "['\""):
        return text.replace(",", " , ").split()
    return [word for word in _WORD.findall(text) if word]


def _names(words: list[str]) -> pl.Series:
    """The words without their quotes. One that only starts with a quote keeps it."""
    names = pl.Series(words, dtype=pl.String)
    may_be_quoted = (names.str.starts_with("'") | names.str.starts_with('"')).arg_true()
    rows = [row for row in may_be_quoted if _QUOTED.fullmatch(words[row])]
    return names.scatter(rows, unquoted(names.gather(rows))) if rows else names


def _numbered(taxa: pl.Series) -> Translation:
    """Without TRANSLATE, a leaf may be a taxon's name or else its number."""
    numbers = pl.int_range(1, len(taxa) + 1, eager=True).cast(pl.String)
    return Translation(pl.concat([taxa, numbers]), pl.concat([taxa, taxa]))


def _with_inner_nodes_named(
    named: pl.Series, labels: pl.Series, is_leaf: Flags, translation: Translation
) -> pl.Series:
    """A taxon is at one node only. So a key that is used again is a support value."""
    inner = np.flatnonzero(~is_leaf & labels.is_not_null().to_numpy())
    names = translation.of(labels.gather(inner))
    if names.is_null().all():
        return named
    names = tidy_names(names)
    is_taxon = names.is_not_null() & names.is_unique() & ~names.is_in(named.implode())
    return named.clone().scatter(inner[is_taxon.to_numpy()], names.filter(is_taxon))


def _matrix_taxa(commands: Mapping[str, str]) -> list[str]:
    """The labels of a MATRIX in their order, or none if it does not fit its DIMENSIONS."""
    settings = f"{commands.get('dimensions', '')} {commands.get('format', '')}"
    settings = re.sub(COMMENT, " ", settings).lower()
    sizes = dict(re.findall(r"\b(ntax|nchar)\s*+=\s*+([0-9]{1,15})", settings))
    if "ntax" not in sizes or re.search(r"\b(?:transpose|nolabels|labels\s*+=\s*+no)", settings):
        return []
    count = int(sizes["ntax"])
    matrix = re.sub(rf"(?<!\S)({QUOTED})|{COMMENT}", r"\1", commands["matrix"])
    lines = [line.strip() for line in matrix.split("\n") if line.strip()]
    firsts = [word[0] for line in lines if (word := _MATRIX_WORD.match(line))]
    is_interleaved = re.search(r"\binterleave(?!d?\s*+=\s*+no)", settings)
    if is_interleaved or len(lines) == count:
        taxa = firsts[:count]
    else:
        has_tokens = re.search(r"\b(?:continuous|tokens)\b", settings) is not None
        taxa = _sequential_taxa(matrix, int(sizes.get("nchar", 0)), has_tokens)
    return taxa if len(taxa) == len(set(taxa)) == count else []


def _sequential_taxa(matrix: str, states: int, has_tokens: bool) -> list[str]:
    """Each label is followed by so many `states`, on any number of lines."""
    taxa, awaited = [], 0
    for word in _MATRIX_WORD.findall(matrix):
        if awaited == 0:
            taxa.append(word)
            awaited = states
        else:
            awaited -= 1 if has_tokens else len(_SEVERAL_STATES.sub("?", word))
    return taxa if awaited == 0 else []
