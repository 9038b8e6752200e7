"""Find the tables of one page, in reading order, and give each the text above it."""

from dataclasses import dataclass, field

import pypdfium2 as pdfium

from beltcat.extract.pdf.banded import banded_grids
from beltcat.extract.pdf.grid import Grid
from beltcat.extract.pdf.ink import Glyph, read_ink
from beltcat.extract.pdf.lines import Line, Phrase, box_of, centre, holds, lines_of, regroup, text_of
from beltcat.extract.pdf.ruled import ruled_grids
from beltcat.extract.pdf.unruled import unruled_grids
from beltcat.printed import Box, Cell

_FOOTER_SHARE = 0.05


@dataclass
class PageTable:
    rows: list[list[Cell]]
    engine: str
    box: Box
    text_above: list[str] = field(default_factory=list)


@dataclass
class Page:
    number: int
    tables: list[PageTable]
    text_below: list[str]
    is_picture: bool


def read_page(document: pdfium.PdfDocument, index: int) -> Page:
    pdf_page = document[index]
    ink = read_ink(pdf_page)
    pdf_page.close()
    grids = ruled_grids(ink.rules, ink.glyphs)
    loose = _outside(ink.glyphs, grids)
    boxes = [grid.box for grid in grids]
    rules, fills = ([mark for mark in marks if not _near(mark, boxes)] for marks in (ink.rules, ink.fills))
    grids += banded_grids(rules, fills, loose)
    grids += unruled_grids(document, index, ink, lines_of(_outside(loose, grids)))
    tables = _in_reading_order([PageTable(grid.rows(index + 1, ink), grid.engine, grid.box) for grid in grids])
    footer_pt = ink.frame.height_pt * (1 - _FOOTER_SHARE)
    lines = [line for line in lines_of(_outside(loose, grids)) if box_of(line).top < footer_pt]
    return Page(index + 1, tables, _share_out(lines, tables), ink.has_drawing and not ink.glyphs)


def _outside(glyphs: list[Glyph], grids: list[Grid]) -> list[Glyph]:
    for box in (grid.box for grid in grids):
        glyphs = [glyph for glyph in glyphs if not holds(box, glyph.box)]
    return glyphs


def _near(mark: Box, boxes: list[Box]) -> bool:
    return any(holds(Box(box.left - 2, box.top - 2, box.right + 2, box.bottom + 2), mark) for box in boxes)


def _in_reading_order(tables: list[PageTable]) -> list[PageTable]:
    """Tables that share some height form a shelf. Shelves read downwards, and each from left to right."""
    shelves: list[list[PageTable]] = []
    for table in sorted(tables, key=lambda table: table.box.top):
        if shelves and table.box.top < max(other.box.bottom for other in shelves[-1]) - 1:
            shelves[-1].append(table)
        else:
            shelves.append([table])
    return [table for shelf in shelves for table in sorted(shelf, key=lambda table: round(table.box.left / 20))]


def _share_out(lines: list[Line], tables: list[PageTable]) -> list[str]:
    """Give each phrase to the next table beneath it, and return the text that has none."""
    shares: list[list[Phrase]] = [[] for _ in range(len(tables) + 1)]
    for phrase in (phrase for line in lines for phrase in line):
        shares[_owner(phrase.box, [table.box for table in tables])].append(phrase)
    *above, below = ([text_of([line]) for line in regroup(share)] for share in shares)
    for table, text in zip(tables, above, strict=True):
        table.text_above = text
    return below


def _owner(phrase: Box, tables: list[Box]) -> int:
    beneath = [table for table in tables if table.top >= centre(phrase)[1]]
    if not beneath:
        return len(tables)
    first = min(beneath, key=lambda table: table.top)
    shelf = [table for table in beneath if table.top < first.bottom]
    nearest = min(shelf, key=lambda table: (max(table.left - phrase.left - 2, phrase.left - table.right, 0), table.top))
    return tables.index(nearest)
