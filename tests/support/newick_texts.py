"""Seeded Newick texts, of which many are odd or damaged, and what comes of reading one.

It uses only the public reader, so that it also runs against a release. To record what one reads:
`python tests/support/newick_texts.py COUNT`, with that release alone on `PYTHONPATH`.
"""

import hashlib
import json
import sys
import tempfile
import warnings
from pathlib import Path
from random import Random

from generators import read_instance

ODD_LABELS = (
    *(
        "",
        "",
        "A",
        "95",
        "0.98",
        "5",
        "a b",
        "d'Ivoire",
        "Côte",
        "Co\u0302te",
        "树",
        "x\xa0y",
        "😀",
    ),
    *("'a,b'", "'(c):1;'", "'it''s'", "''", r"'5\' end'", r"'x\'", '"q r"', '"a""b"', "'[x]'"),
    *("0.98:g__X", "o__X;f__Y", "chr1:100-200", "s[101].1", "[Clostridium]_x", "A/1(H3N2)", "a:b"),
    *("#H1", "x#H1", "a #1", "leaf#1", "node#4", "s_{w}", "a{3}", "\xa0a", "\x1ca", "\u2003'b'"),
)
ODD_LENGTHS = (
    *(
        "",
        "",
        ":",
        ":0",
        ":1.",
        ":.5",
        ":+2",
        ":-1",
        ":-0",
        ":1e-3",
        ":2.5E+2",
        ": 3 ",
        ":1e",
        ":.",
    ),
    *(":1e999", ":1e-999", ":nan", ":0,5", ":0.9:4", ":1::0.3", ":٣", ":0.1234567890123456789012"),
)
GAPS = (" ", "\t", "\n", "\r\n", "\xa0", "[c]", "[&a={1,2},b=(x:1)]", "[90]", "[a[b]]", "[it's]")
DAMAGE = (*"(),:;[]{}'\"\\_ \n.e-7", "")
ENDINGS = (*[";", ";\n"] * 6, "", ";\n(A,B);", "; x")


def newick_file(seed):
    """A file's name and text: Newick, NEXUS, or jplace with either kind of edge number."""
    random = Random(seed)
    kind = random.choice(["nwk", "nwk", "nwk", "nex", "braces", "brackets"])
    oddness = random.choice([0, 0.03, 0.1, 0.3])
    text = _tree(random, oddness, kind) + random.choice(ENDINGS)
    for _ in range(random.choice([0, 0, 0, 0, 0, 1, 1, 3])):
        at = random.randrange(1, len(text))
        text = text[:at] + random.choice(DAMAGE) + text[at + random.randrange(2) :]
    if kind == "nwk":
        return "t.nwk", text
    if kind == "nex":
        taxa = random.choice(["", "translate t1 one, t2 'it''s two', t3 t 3;", "taxlabels a 'b';"])
        return "t.nex", f"#NEXUS\nbegin trees;\n{taxa}\ntree t = [&R] {text}\nend;"
    placements = {"fields": ["edge_num", "distal_length"], "placements": [{"p": [[0, 0]]}]}
    version = 3 if kind == "braces" else 1
    return "t.jplace", json.dumps({"tree": text, "version": version, **placements})


def _tree(random, oddness, kind):
    numbers = iter(range(1000))

    def gap():
        return random.choice(GAPS) if random.random() < oddness / 2 else ""

    def node(inside):
        number = next(numbers)
        label = "" if inside else f"t{number}"
        label = random.choice(ODD_LABELS) if random.random() < oddness else label
        length = f":{gap()}{random.randrange(1, 5000) / 1000}"
        length = random.choice(ODD_LENGTHS) if random.random() < oddness else length
        numbered = {"braces": f"{{{number}}}", "brackets": f"[{number}]"}.get(kind, "")
        return f"{inside}{gap()}{label}{gap()}{length}{gap()}{numbered}{gap()}"

    parts = [node("") for _ in range(random.randint(2, 9))]
    while len(parts) > 1:
        at, width = random.randrange(len(parts) - 1), random.choice([1, 2, 2, 2, 3])
        parts[at : at + width] = [node(f"({gap()}{','.join(parts[at : at + width])})")]
    return parts[0]


def outcome(file):
    """The instance's names and numbers, or else the error, and then the warnings, as text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            read = read_instance(file)
            arrays = (read.edges, read.lengths, read.edge, read.offset, read.probability)
            found = [read.vertex_names.to_list(), read.point_names.to_list()]
            found += [array.tolist() for array in arrays]
            if read.jplace_tree:
                found += [read.jplace_tree.text, read.jplace_tree.edge_numbers.tolist()]
        except ValueError as error:
            found = ["error", str(error)]
    told = json.dumps([*found, [str(warning.message) for warning in caught]])
    return told.replace(str(file), "FILE")


def seeded_outcome(seed, folder):
    name, text = newick_file(seed)
    (folder / name).write_bytes(text.encode())
    return outcome(folder / name)


def digest(told):
    return hashlib.sha256(told.encode()).hexdigest()[:8]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(int(sys.argv[1])):
            print(digest(seeded_outcome(seed, Path(scratch))))
