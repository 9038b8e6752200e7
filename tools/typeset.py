"""Typeset a table-only transcript as a PDF, cell for cell, in a mix of the styles that real catalogs use."""

import argparse
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

from beltcat.extract import extract
from typesetting.fonts import Fonts
from typesetting.sheets import Sheets
from typesetting.tables import TEXT_WIDTH_PT, SetTable, Style

STYLES = (Style.GRID, Style.SPARSE, Style.STRIPES, Style.GRID, Style.SPARSE, Style.STRIPES, Style.BARE)
SHELF_GAP_PT = 24
TALLEST_ON_A_SHELF = 52


def shelves(tables: list[SetTable]) -> Iterator[list[SetTable]]:
    """Short, narrow tables with one header stand side by side, up to three across."""
    shelf: list[SetTable] = []
    for table in tables:
        wider = [*shelf, table]
        fits = sum(item.outer_width_pt + SHELF_GAP_PT for item in wider) <= TEXT_WIDTH_PT and len(wider) <= 3
        is_alike = all(item.rows[0] == table.rows[0] and len(item.rows) <= TALLEST_ON_A_SHELF for item in wider)
        if shelf and not (fits and is_alike and len(table.labels) <= 1):
            yield shelf
            shelf = []
        shelf.append(table)
    if shelf:
        yield shelf


def typeset(transcript: Path, out: Path, fonts: Fonts) -> None:
    document = extract(transcript)
    sheets = Sheets(out, fonts, transcript.stem)
    styles = cycle(STYLES)
    for shelf in shelves([SetTable.of(table, fonts) for table in document.tables]):
        style = next(styles) if all(table.reads_without_rules for table in shelf) else Style.GRID
        if style is Style.BARE and not (len(shelf) == 1 and shelf[0].reads_without_ink):
            style = Style.SPARSE
        if len(shelf) > 1:
            sheets.add_side_by_side(shelf, style, SHELF_GAP_PT)
        else:
            sheets.add_flowing(shelf[0], style)
    sheets.close([heading.text for heading in document.closing_headings])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("transcript", type=Path, help="a file of raw/transcripts")
    parser.add_argument("out", type=Path, help="the PDF to write")
    parser.add_argument("--chinese", action="store_true", help="prefer the Chinese font to the Japanese one")
    parser.add_argument("--fonts", type=Path, default=Path("/usr/share/fonts"), help="the folder to find fonts under")
    arguments = parser.parse_args()
    typeset(arguments.transcript, arguments.out, Fonts(arguments.fonts, arguments.chinese))


if __name__ == "__main__":
    main()
