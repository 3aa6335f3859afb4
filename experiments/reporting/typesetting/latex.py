"""Tables as booktabs `tabular`s that pdflatex compiles with no other package."""

import re
import unicodedata

from experiments.reporting import notation, venues
from experiments.reporting.labels import Labels
from experiments.reporting.typesetting.text_table import Formula, TextTable, VerdictCell

_LINES_PER_PAGE = 52
"""With a caption, so many fit the text block of the plain article class."""
ARTICLE = venues.Venue(345 * venues.POINT, 345 * venues.POINT, 550 * venues.POINT, 8, "")

DOLLAR = r"\ensuremath{\mathdollar}"
"""LaTeX's own comes from a font that many installations have only as Type 3."""

_GAP = 7 * venues.POINT
# In ems of Computer Modern at 8 pt, which is wider than the fonts of the other venues.
_NARROW, _WIDE = dict.fromkeys(" .,:;|[]ijlf'", 0.3), dict.fromkeys("MWmw+−±%…≤≥>", 0.93)
_EMS = _NARROW | dict.fromkeys("rst()-²³", 0.42) | _WIDE
_CODE_POINT_EMS = 4.5
_SYMBOLS = {
    **{letter: "\\" + letter for letter in "#$%&_{}"},
    **{letter: "{" + letter + "}" for letter in "[]*"},  # would be arguments of the \\ before them
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "'": "{'}",
    "`": r"\`{}",
    **{
        "–": r"\textendash{}",
        "—": r"\textemdash{}",
        "…": r"\dots{}",
        "‘": "{`}",
        "’": "{'}",
        "“": "{``}",
        "”": "{''}",
    },
    **{"ß": r"\ss{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ı": r"\i{}"},
    **{"ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}"},
    **{"×": r"$\times$", "−": "$-$", "±": r"$\pm$", "≤": r"$\le$", "≥": r"$\ge$", "µ": r"$\mu$"},
    **{"λ": r"$\lambda$", "Λ": r"$\Lambda$", "≈": r"$\approx$", "√": r"$\surd$"},
    "·": r"$\cdot$",
    "∞": r"$\infty$",
}
_GREEK = "αβγδεζηθικμνξπρστυφχψωΓΔΘΞΠΣΦΨΩ"
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)


def escape(text: str) -> str:
    """Return text that typesets as itself. What the standard fonts lack becomes its code point."""
    pieces = re.split(
        f"({notation.RAISED}+)", unicodedata.normalize("NFC", re.sub(r"\s+", " ", text))
    )
    pieces[::2] = ["".join(map(_letter, piece)) for piece in pieces[::2]]
    pieces[1::2] = [f"${notation.as_power(piece)}$" for piece in pieces[1::2]]
    # Hyphens in a row would join into a dash.
    return re.sub("-(?=-)", "-{}", "".join(pieces))


def _letter(letter: str) -> str:
    if letter in _SYMBOLS:
        return _SYMBOLS[letter]
    if letter.isascii() and letter.isprintable():
        return letter
    if letter in _GREEK:
        name = unicodedata.name(letter).split()[-1]
        return f"$\\{name.title() if letter.isupper() else name.lower()}$"
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if not (marks and base.isascii() and base.isalpha() and set(marks) <= set(_ACCENTS)):
        return "{" + notation.code_point(letter) + "}"
    for mark in marks:
        base = f"\\{_ACCENTS[mark]}{{{base}}}"
    return base


def _cell(cell: str) -> str:
    if isinstance(cell, Formula):
        return f"${cell.tex}$"
    if isinstance(cell, VerdictCell) and cell.severity != "good":
        return rf"\textbf{{{cell}}}"
    pieces = cell.split(notation.FORMULA)
    pieces[::2] = map(escape, pieces[::2])
    return "$".join(pieces).replace("$$", "${}$")


def inches_needed(table: TextTable, type_size: float) -> float:
    """Return an estimate that errs on the wide side."""

    def ems(cell: str) -> float:
        letters = sum(_EMS.get(letter, 0.8 if letter.isupper() else 0.56) for letter in cell)
        letters += _CODE_POINT_EMS * escape(cell).count("{[U+") if not cell.isascii() else 0
        return letters * (1.15 if isinstance(cell, VerdictCell) and cell.severity != "good" else 1)

    widest = [max(map(ems, column)) for column in zip(table.header, *table.rows, strict=True)]
    return sum(widest) * type_size * venues.POINT + _GAP * (len(widest) - 1)


def height(table: TextTable, type_size: float) -> float:
    """Return about how many inches it takes, with a caption."""
    lines = len(table.rows) + 1.5 * len(table.sections) + 5
    return lines * (type_size + 1.5) * venues.POINT


def fits_article(table: TextTable) -> bool:
    return inches_needed(table, ARTICLE.type_size) <= ARTICLE.full


def article_pages(table: TextTable) -> list[str]:
    """Return the LaTeX of each page that a table takes in the plain article class."""
    table = fitted(table.for_a_paper(Labels()), ARTICLE.full, ARTICLE.type_size)
    return [latex(page) for page in table.pages(_LINES_PER_PAGE)]


def fitted(table: TextTable, inches: float, type_size: float) -> TextTable:
    """Return the table without as many of its optional columns as must go."""
    while table.optional and inches_needed(table, type_size) > inches:
        table = table.without(table.optional[:1])
    return table


def latex(table: TextTable, page: venues.Venue = ARTICLE, inches: float | None = None) -> str:
    """Return the table with no float, so that a manuscript can give it its own caption and label.

    If it comes out wider than the line or than `inches`, TeX scales it down, given graphicx.
    """
    longest = int((inches or page.full) / venues.POINT / page.type_size / 0.62)

    def line(cells: list[str]) -> str:
        return " & ".join(map(_cell, cells)) + r" \\"

    def across(text: str) -> str:
        text = _cell(notation.shortened(text, longest))
        return rf"\multicolumn{{{len(table.header)}}}{{@{{}}l@{{}}}}{{\emph{{{text}}}}} \\"

    size = f"{{{page.type_size:g}}}{{{page.type_size + 1.5:g}}}"
    width = r"\linewidth" if inches is None else f"{inches / venues.POINT:.2f}pt"
    lines = [
        f"% {_cell(table.title)}",
        f"% {_cell(table.note)}",
        r"% Needs \usepackage{booktabs}.",
        rf"\begingroup\fontsize{size}\selectfont\def\${{{DOLLAR}}}%",
        r"\setlength{\tabcolsep}{3.5pt}\setlength{\abovetopsep}{3pt}%",
        rf"\setbox0\hbox{{\begin{{tabular}}{{@{{}}{table.alignment}@{{}}}}",
        r"\toprule",
        line(table.header),
    ]
    for heading, rows in table.sections:
        lines.append(r"\midrule")
        if heading:
            lines.append(across(heading))
        lines += map(line, rows)
    lines += [
        r"\bottomrule",
        r"\end{tabular}}%",
        rf"\leavevmode\ifdefined\resizebox\ifdim\wd0>{width}",
        rf"\setbox0\hbox{{\resizebox{{{width}}}{{!}}{{\box0}}}}\fi\fi\box0",
        r"\endgroup",
    ]
    return "\n".join(lines) + "\n"
