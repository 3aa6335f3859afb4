"""The first tree of a NEXUS file (Maddison, Swofford and Maddison 1997)."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from generators.formats.named_instance import NamedTree
from generators.formats.newick import parse_newick
from generators.formats.newick_grammar import COMMENT, QUOTED, unquoted
from generators.formats.text.decoding import Source
from generators.formats.text.lenient_json import collector_paused
from generators.output.wording import quoted, warn

_QUOTED_WORD = rf"(?<![^\s(),;=\]])(?:{QUOTED})"  # the apostrophe in d'Ivoire opens nothing
_COMMAND = re.compile(
    rf"(?>(?:\s++|{COMMENT}|(?i:#NEXUS))*)(?P<word>[A-Za-z]*+)"
    rf"""(?P<rest>(?>(?:[^;\['"]++|{COMMENT}|{_QUOTED_WORD}|['"])*))(?P<end>;?)"""
)
_OPAQUE = re.compile(f"{COMMENT}|{_QUOTED_WORD}")
_WORD = re.compile(rf"{COMMENT}|({QUOTED}|,|[^\s,\[]++(?>(?:{COMMENT}[^\s,\[]++)*))")


class _Command(NamedTuple):
    word: str
    start: int
    """Where the text after the word starts."""
    stop: int


def read_nexus(source: Source) -> NamedTree:
    text = source.data.decode()
    blocks: list[str] = []
    taxa: list[list[str]] = []
    translation: dict[str, str] = {}
    trees: list[_Command] = []
    for command in _commands(text, source):
        rest = text[command.start : command.stop]
        if command.word == "begin":
            blocks.append("".join(_words(rest)[:1]).upper())
        elif command.word in ("tree", "utree") and blocks[-1:] == ["TREES"]:
            trees.append(command)
        elif command.word == "taxlabels" and not trees:
            taxa.append([_name(word) for word in _words(rest) if word != ","])
        elif command.word == "translate" and blocks[-1:] == ["TREES"] and not trees:
            translation = _translation(_words(rest), _place(source, text, command.start))
    if not trees:
        found = f"; its blocks are {', '.join(map(quoted, blocks[:10]))}" * bool(blocks)
        raise ValueError(f"{source.name} is a NEXUS file with no tree in a TREES block{found}")
    if not translation and len(taxa) == 1:
        translation = _numbered(taxa[0])
    return _first_tree(text, source, trees, translation)


def _commands(text: str, source: Source) -> Iterator[_Command]:
    at, tree, unclosed = 0, None, 0
    while at < len(text) and (match := _COMMAND.match(text, at)):
        at = match.end()
        if not match["end"] and at < len(text):
            raise ValueError(f"{_place(source, text, at)}: the comment here is never closed")
        command = _Command(match["word"].lower(), match.start("rest"), at - len(match["end"]))
        if tree or command.word in ("tree", "utree"):
            # A semicolon within a tree's brackets is part of a name.
            bare = _OPAQUE.sub("", match[0])
            unclosed = unclosed * bool(tree) + bare.count("(") - bare.count(")")
            command = (tree or command)._replace(stop=command.stop)
            tree = command if unclosed > 0 and at < len(text) else None
        if not tree:
            yield command


def _first_tree(
    text: str, source: Source, trees: list[_Command], translation: dict[str, str]
) -> NamedTree:
    _, start, stop = trees[0]
    shape = _OPAQUE.sub(lambda part: " " * len(part[0]), text[start:stop])
    if (equals := shape.find("=")) < 0:
        raise ValueError(f"{_place(source, text, start)}: a tree needs '=' after its name")
    if len(trees) > 1:
        name = " ".join(_words(text[start : start + equals])).lstrip("* ")
        warn(
            f"{source.name} has {len(trees):,} trees, and only the first, {quoted(name)}, was "
            "read. If they are samples from a chain, give their summary tree instead"
        )
    start += equals + 1
    # Blanks in place of what comes before keep the lines and columns of messages right.
    margin = "\n" * text.count("\n", 0, start) + " " * (start - text.rfind("\n", 0, start) - 1)
    with collector_paused():
        return parse_newick(f"{margin}{text[start:stop]};", source.name, "none", translation)


def _translation(words: list[str], place: str) -> dict[str, str]:
    entries: list[list[str]] = [[]]
    for word in words:
        if word == ",":
            entries.append([])
        else:
            entries[-1].append(_name(word))
    names: dict[str, str] = {}
    for key, *name in filter(None, entries):
        if not name or any(word.isdigit() for word in name[1:-1]):
            found = quoted(" ".join([key, *name]))
            raise ValueError(f"{place}: TRANSLATE has {found}, not a key, a name and a comma")
        if key in names:
            raise ValueError(f"{place}: TRANSLATE has {quoted(key)} twice")
        names[key] = " ".join(name)
    return names


def _numbered(taxa: list[str]) -> dict[str, str]:
    """Without TRANSLATE, a leaf may be a taxon's name or else its number."""
    numbered = {str(number): taxon for number, taxon in enumerate(taxa, start=1)}
    return numbered | {taxon: taxon for taxon in taxa}


def _words(text: str) -> list[str]:
    return [word for word in _WORD.findall(text) if word]


def _name(word: str) -> str:
    return unquoted(word) if re.fullmatch(QUOTED, word) else word


def _place(source: Source, text: str, at: int) -> str:
    return source.place(len(text[:at].encode()))
