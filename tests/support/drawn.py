"""What a figure really draws."""

from itertools import combinations

from matplotlib.text import Text


def lines(figure, gid):
    return [line.get_xydata() for ax in figure.axes for line in ax.lines if line.get_gid() == gid]


def drawn_texts(figure, monkeypatch):
    """Each text that a save draws, with its box."""
    seen, draw = {}, Text.draw

    def recording(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text():
            seen[text] = text.get_window_extent(renderer).frozen()

    with monkeypatch.context() as patch:
        patch.setattr(Text, "draw", recording)
        figure.draw_without_rendering()
    return seen


def require_clean(figure, monkeypatch):
    texts = drawn_texts(figure, monkeypatch)
    assert min(text.get_fontsize() for text in texts) >= 8
    for text, box in texts.items():
        assert all(figure.bbox.padded(0.5).contains(*corner) for corner in box.corners()), text
    for first, second in combinations(texts, 2):
        assert not texts[first].padded(-0.5).overlaps(texts[second]), (first, second)
