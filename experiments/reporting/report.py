"""Everything that is derived from the trials of a result folder."""

import gc
import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image

from experiments.analysis.study import Study
from experiments.owned_files import PAGE, PAPER, REPORT_FILES, replace_report
from experiments.reporting import style
from experiments.reporting.catalogue import figure_kind
from experiments.reporting.contents import ReportFigure, report_figures, report_tables
from experiments.reporting.drawing.panels import Canvas
from experiments.reporting.page import Picture, page
from experiments.reporting.paper import paper_files
from experiments.results import MANIFEST, read_results
from generators.output.safe_writing import PathLike, csv_bytes


def write_report(folder: PathLike) -> Path:
    """Rebuild the fits, verdicts, figures, tables and page from the stored trials.

    Files of an earlier report are replaced or removed, but only once all the new ones are ready.
    Other files stay. Returns the path of the page.
    """
    folder = Path(folder)
    study = Study.of(read_results(folder))
    with _seldom_collecting():
        paper = paper_files(study, folder / MANIFEST)
        pictures = [_picture(figure) for figure in report_figures(study)]
    tables = report_tables(study)
    files = {f"{PAPER}/{name}": content for name, content in paper.items()}
    for name in REPORT_FILES:
        if name != PAGE:
            files[name] = csv_bytes(getattr(study, name.removesuffix(".csv")))
    for table in tables:
        files |= {f"tables/{name}.tex": source.encode() for name, source in table.pages.items()}
    for picture in pictures:
        stem = f"figures/{picture.figure.name}"
        files[f"{stem}.pdf"] = picture.pdf
        files[f"{stem}.png"] = picture.png
        files[f"{stem}.csv"] = csv_bytes(picture.figure.numbers)
    files[PAGE] = page(study, pictures, tables, list(paper)).encode()
    replace_report(folder, files)
    return folder / PAGE


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Drawing makes so many small objects that collecting them takes a tenth of its time."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _picture(figure: ReportFigure) -> Picture:
    drawn = figure_kind(figure.kind).draw(figure.numbers, Canvas())
    png = _with_palette(style.render(drawn, "png", pil_kwargs={"compress_level": 0}))
    inches = drawn.get_figwidth(), drawn.get_figheight()
    return Picture(figure, style.render(drawn, "pdf"), png, inches)


def _with_palette(png: bytes) -> bytes:
    """Return a PNG a third of the size: our figures have few colours, and the page repeats each."""
    image, buffer = Image.open(io.BytesIO(png)), io.BytesIO()
    reduced = image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
    reduced.save(buffer, "png", dpi=image.info["dpi"])
    return buffer.getvalue()
