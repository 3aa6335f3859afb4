"""Tables as Markdown, in the dialect of GitHub and Pandoc."""

import re

from experiments.reporting import notation
from experiments.reporting.typesetting.text_table import TextTable

_MARKUP = re.compile(r"[\\`*_\[\]<>|$~&^@!]")


def markdown(table: TextTable) -> str:
    def line(cells: list[str]) -> str:
        return f"| {' | '.join(cells)} |"

    rules = ["---:" if side == "r" else ":---" for side in table.alignment]
    lines = [line([*map(_escape, table.header)]), line(rules)]
    for heading, rows in table.sections:
        if heading:
            lines.append(line([f"**{_escape(heading)}**", *[""] * (len(rules) - 1)]))
        lines += [line([*map(_escape, row)]) for row in rows]
    return "\n".join([*lines, "", _escape(table.note), ""])


def _escape(text: str) -> str:
    pieces = " ".join(text.split()).split(notation.FORMULA)
    pieces[::2] = [_MARKUP.sub(r"\\\g<0>", piece) for piece in pieces[::2]]
    pieces[1::2] = [piece.replace("|", r"\|") for piece in pieces[1::2]]
    return "$".join(pieces)
