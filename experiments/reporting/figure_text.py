"""A figure's text, rewritten for fonts and formats that cannot show it as it is.

Everything is drawn as plain Unicode. The journals' fonts lack raised digits, PGF hands its text
to TeX, and a label may hold a formula. In each case users' text must still come out as typed.
"""

import re
from collections.abc import Callable

from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.text import Text
from matplotlib.ticker import FixedFormatter, FixedLocator, FuncFormatter

from experiments.reporting import notation, style, venues
from experiments.reporting.typesetting.latex import DOLLAR, escape

# matplotlib's Computer Modern has TeX's layout: other signs in the places of these, and no Unicode.
_NOT_IN_COMPUTER_MODERN = re.compile(r'[<>{}\\"~^]|[^\0-\x7f]')
_AS_FORMULAS = {"|": "|", "_": r"\_", "µ": r"\mu", "≤": r"{\leq}", "−": "{-}", "×": r"{\times}"}
_FOR_FONT = {
    venues.TIMES: re.compile(f"({notation.RAISED}+)"),
    venues.COMPUTER_MODERN: re.compile(f"({notation.RAISED}+|[{''.join(_AS_FORMULAS)}])"),
}


def for_matplotlib(artist: Artist, font: str | None = None) -> None:
    """Set the formulas in labels, and as formulas whatever `font` lacks."""

    def rewrite(text: Text) -> None:
        pieces = _pieces(text, _FOR_FONT.get(font or ""))
        if font in _FOR_FONT:
            text.set(fontfamily=_fonts_for("".join(pieces[::2]), font), linespacing=1.2)
        if len(pieces) > 1:
            pieces[::2] = [piece.replace("$", r"\$") for piece in pieces[::2]]
            text.set(text="$".join(pieces), parse_math=True)

    _rewrite_all(artist, rewrite)


def _fonts_for(plain: str, font: str) -> list[str]:
    """Beside a formula, matplotlib looks only in the first font, so that must have every letter."""
    if font == venues.COMPUTER_MODERN and not _NOT_IN_COMPUTER_MODERN.search(plain):
        return [font]
    in_times = all(style.has_letter(venues.TIMES, letter) for letter in plain)
    return [venues.TIMES if in_times else venues.SANS]


def for_tex(artist: Artist) -> None:
    """Text as LaTeX source, in the font of the document that takes it."""

    def rewrite(text: Text) -> None:
        pieces = _pieces(text, None)
        pieces[::2] = ["\n".join(map(escape, piece.split("\n"))) for piece in pieces[::2]]
        source = "$".join(pieces).replace(r"\$", DOLLAR).replace("$$", "${}$")
        text.set(text=source, parse_math=False, fontfamily="serif")

    _rewrite_all(artist, rewrite)


def _pieces(text: Text, lacking: re.Pattern[str] | None) -> list[str]:
    """Plain text and formulas in turn."""
    source = text.get_text()
    if text.get_parse_math() and len(notation.DOLLAR.findall(source)) % 2 == 0:
        source = notation.with_formulas(source)
    pieces = []
    for index, piece in enumerate(source.split(notation.FORMULA)):
        if index % 2 or not lacking:
            pieces.append(piece)
        else:
            parts = lacking.split(piece)
            parts[1::2] = [
                _AS_FORMULAS.get(part) or notation.as_power(part) for part in parts[1::2]
            ]
            pieces += parts
    return pieces


def _rewrite_all(artist: Artist, rewrite: Callable[[Text], None]) -> None:
    # Tick labels are made afresh at each draw, so their formatter must repeat the new text.
    ticks = {
        axis: axis.get_majorticklabels()
        for axis in artist.findobj(Axis)
        if isinstance(axis.get_major_locator(), FixedLocator)
        and isinstance(axis.get_major_formatter(), FuncFormatter | FixedFormatter)
    }
    for text in dict.fromkeys(artist.findobj(Text)):
        rewrite(text)
    for axis, labels in ticks.items():
        if labels:
            axis.set_major_formatter(FixedFormatter([label.get_text() for label in labels]))
