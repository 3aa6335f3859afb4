"""The first tree of a NEXUS file (Maddison, Swofford and Maddison 1997)."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from generators.formats.named_instance import NamedTree
from generators.formats.newick import parse_newick
from generators.formats.newick_grammar import COMMENT, QUOTED
from generators.formats.newick_start import blanked_before
from generators.formats.nexus_taxa import Taxa, translation_table, words_of
from generators.formats.text.decoding import Source
from generators.output.wording import quoted, warn

# The apostrophe in d'Ivoire opens nothing.
_QUOTED_WORD = rf"(?<![^\s(),;=\]])(?:{QUOTED})"
_COMMAND = re.compile(
    rf"(?>(?:\s++|{COMMENT}|(?i:#NEXUS))*)(?P<word>[A-Za-z]*+)"
    rf"""(?P<rest>(?>(?:[^;\['"]++|{COMMENT}|{_QUOTED_WORD}|['"])*))(?P<end>;?)"""
)
_OPAQUE = re.compile(f"{COMMENT}|{_QUOTED_WORD}")
_UP_TO_EQUALS = re.compile(rf"""(?>(?:[^=\['"]++|{COMMENT}|{_QUOTED_WORD}|[\['"])*)=""")


class _Command(NamedTuple):
    word: str
    start: int
    """Where the text after the word starts."""
    stop: int


def read_nexus(source: Source) -> NamedTree:
    text = source.data.decode()
    blocks: list[str] = []
    taxon_lists: list[str] = []
    data_block: dict[str, str] = {}
    translation = None
    trees: list[_Command] = []
    for command in _commands(text, source):
        rest = text[command.start : command.stop]
        block = blocks[-1] if blocks else ""
        if command.word == "begin":
            blocks.append("".join(words_of(rest)[:1]).upper())
        elif command.word in ("tree", "utree") and block == "TREES":
            trees.append(command)
        elif command.word == "taxlabels" and not trees:
            taxon_lists.append(rest)
        elif command.word == "translate" and block == "TREES" and not trees:
            translation = translation_table(rest, _place(source, text, command.start))
        elif block in ("DATA", "CHARACTERS") and not trees:
            data_block.setdefault(command.word, rest)
    if not trees:
        found = f"; its blocks are {', '.join(map(quoted, blocks[:10]))}" if blocks else ""
        raise ValueError(f"{source.name} is a NEXUS file with no tree in a TREES block{found}")
    taxa = Taxa(source.name, translation, taxon_lists, data_block)
    return parse_newick(_first_tree(text, source, trees), source.name, "none", taxa.translated)


def _commands(text: str, source: Source) -> Iterator[_Command]:
    at, tree, unclosed = 0, None, 0
    while at < len(text) and (match := _COMMAND.match(text, at)):
        at = match.end()
        if not match["end"] and at < len(text):
            raise ValueError(f"{_place(source, text, at)}: the comment here is never closed")
        command = _Command(match["word"].lower(), match.start("rest"), at - len(match["end"]))
        if tree or command.word in ("tree", "utree"):
            # A semicolon within a tree's brackets is part of a name.
            unclosed = (unclosed if tree else 0) + _unclosed_brackets(match[0])
            command = (tree or command)._replace(stop=command.stop)
            tree = command if unclosed > 0 and at < len(text) else None
        if not tree:
            yield command


def _unclosed_brackets(command: str) -> int:
    """How many more brackets are opened than closed, outside comments and quotes."""
    last_mark = max(command.rfind(mark) for mark in "]'\"")  # often that of `[&R]`
    bare = _OPAQUE.sub("", command[: last_mark + 1]) + command[last_mark + 1 :]
    return bare.count("(") - bare.count(")")


def _first_tree(text: str, source: Source, trees: list[_Command]) -> str:
    """Its Newick text, at the line and column where it stands."""
    _, start, stop = trees[0]
    if not (heading := _UP_TO_EQUALS.match(text[start:stop])):
        raise ValueError(f"{_place(source, text, start)}: a tree needs '=' after its name")
    if len(trees) > 1:
        name = " ".join(words_of(heading[0][:-1])).lstrip("* ")
        warn(
            f"{source.name} has {len(trees):,} trees, and only the first, {quoted(name)}, was "
            "read. If they are samples from a chain, give their summary tree instead"
        )
    return blanked_before(text[:stop], start + heading.end()) + ";"


def _place(source: Source, text: str, at: int) -> str:
    return source.place(len(text[:at].encode()))
