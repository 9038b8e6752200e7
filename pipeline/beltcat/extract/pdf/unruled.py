"""Tables with no ink but their text. Camelot finds their columns; the cell text is read as everywhere else."""

import io
import warnings
from contextlib import suppress
from itertools import groupby, pairwise

import pypdfium2 as pdfium

from beltcat.extract.pdf.banded import spaced_grid
from beltcat.extract.pdf.grid import Area, Grid, figures_in, line_cuts, slice_across, slice_down
from beltcat.extract.pdf.ink import Ink
from beltcat.extract.pdf.lines import Line, around, box_of
from beltcat.printed import Box

_FEWEST_ROWS = 3
_MOST_HEADER_LINES = 3
_WIDEST_ROW_GAP_EM = 1.5
_MARGIN_PT = 2.0


def unruled_grids(document: pdfium.PdfDocument, index: int, ink: Ink, lines: list[Line]) -> list[Grid]:
    grids = []
    for block in _blocks(lines):
        left, top, right, bottom = around(map(box_of, block))
        box = Box(left - _MARGIN_PT, top - _MARGIN_PT, right + _MARGIN_PT, bottom + _MARGIN_PT)
        # Camelot turns sideways pages by its own rules, so its coordinates hold on upright pages only.
        is_upright = ink.frame.turns == ink.shown_frame.turns == 0
        cuts: list[float] = []
        # Camelot parses the page anew and may fail where pdfium did not. The reading by spacing then stands.
        with suppress(Exception):
            cuts = _camelot_cuts(document, index, ink, box) if is_upright else []
        areas = [piece for row in slice_down(Area(box, block), line_cuts(block)) for piece in slice_across(row, cuts)]
        readings = [Grid(areas, "camelot"), spaced_grid(box, block)]
        grids.append(min(readings, key=_misfits))
    return grids


def _misfits(grid: Grid) -> int:
    """How many cells hold several phrases, or a figure that lies across a column boundary."""
    lefts = {area.box.left for area in grid.areas}
    return sum(
        len(line) > 1 or (figures_in(line) > 0 and any(area.box.left < left < area.box.right for left in lefts))
        for area in grid.areas
        for line in area.lines
    )


def _blocks(lines: list[Line]) -> list[list[Line]]:
    """Runs of closely set lines of figures, and the header lines directly above them."""
    paragraphs: list[list[Line]] = [lines[:1]]
    for upper, lower in pairwise(lines):
        if box_of(lower).top - box_of(upper).bottom > _WIDEST_ROW_GAP_EM * lower[0].size_pt:
            paragraphs.append([])
        paragraphs[-1].append(lower)
    blocks = []
    for paragraph in paragraphs:
        above: list[Line] = []
        for are_rows, group in groupby(paragraph, key=_is_row):
            run = list(group)
            if are_rows and len(run) >= _FEWEST_ROWS:
                blocks.append(_header_among(above, run) + run)
                above = []
            else:
                above += run
    return blocks


def _is_row(line: Line) -> bool:
    return len(line) > 1 and figures_in(line) >= min(2, len(line) - 1)


def _header_among(above: list[Line], rows: list[Line]) -> list[Line]:
    """A header has a phrase for most columns; a caption with its unit beside it has two."""
    columns = max(map(len, rows))
    header: list[Line] = []
    for line in reversed(above[-_MOST_HEADER_LINES:]):
        if len(line) < min(columns, 3):
            break
        header.insert(0, line)
    return header


def _camelot_cuts(document: pdfium.PdfDocument, index: int, ink: Ink, box: Box) -> list[float]:
    from camelot.io import read_pdf  # Takes a second to import, and most documents never need it.

    # A copy of the one page spares camelot the parsing of the whole file.
    with pdfium.PdfDocument.new() as single:
        single.import_pages(document, [index])
        single.save(buffer := io.BytesIO())
    corners = (*ink.frame.user_point(box.left, box.top), *ink.frame.user_point(box.right, box.bottom))
    with warnings.catch_warnings(action="ignore"):
        tables = read_pdf(
            io.BytesIO(buffer.getvalue()),
            flavor="stream",
            table_areas=[",".join(map(str, corners))],
            layout_kwargs={"boxes_flow": None},
            suppress_stdout=True,
        )
    cuts = (ink.frame.point(right, 0)[0] for table in tables for _, right in table.cols[:-1])
    return sorted({cut for cut in cuts if box.left < cut < box.right})
