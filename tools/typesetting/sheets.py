"""Lay labels and tables down A4 pages."""

from pathlib import Path

from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from beltcat.extract.labels import is_figure
from typesetting.fonts import Fonts
from typesetting.tables import LABEL_SIZE_PT, TEXT_WIDTH_PT, SetTable, Style

LEFT_PT = (A4[0] - TEXT_WIDTH_PT) / 2
TOP_PT, BOTTOM_PT, FOOTER_PT = A4[1] - 36, 52.0, 24.0
LABEL_LEADING_PT = 13.0
GAP_UNDER_LABELS_PT, GAP_UNDER_TABLE_PT = 6.0, 20.0
FEWEST_ROWS_IN_A_PART = 8


class Sheets:
    def __init__(self, path: Path, fonts: Fonts, name: str) -> None:
        # The default initial font is Helvetica, which would be listed in the file and not embedded.
        self.canvas = Canvas(str(path), pagesize=A4, invariant=True, initialFontName="ipaexg.ttf")  # type: ignore[arg-type]
        self.canvas.setTitle(f"{name}: tables typeset from a transcript")
        self.canvas.setAuthor("beltcat")
        self.fonts, self.name, self.y = fonts, name, TOP_PT

    def add_side_by_side(self, tables: list[SetTable], style: Style, gap_pt: float) -> None:
        labels_pt = max(_labels_height_pt(table.labels) for table in tables)
        tables_pt = max(table.height_pt(list(range(len(table.rows)))) for table in tables)
        self._make_room(labels_pt + tables_pt)
        left = LEFT_PT
        for table in tables:
            self._draw_labels(table.labels, left, self.y - labels_pt + _labels_height_pt(table.labels))
            table.draw(self.canvas, left, self.y - labels_pt, list(range(len(table.rows))), style)
            left += table.outer_width_pt + gap_pt
        self.y -= labels_pt + tables_pt + GAP_UNDER_TABLE_PT

    def add_flowing(self, table: SetTable, style: Style) -> None:
        """A long table runs on over pages, with its header repeated."""
        header, body = list(range(table.header_depth)), list(range(table.header_depth, len(table.rows)))
        is_short = len(body) < 2 * FEWEST_ROWS_IN_A_PART or style is Style.BARE
        labels = table.labels
        while True:
            self._make_room(
                _labels_height_pt(labels)
                + table.height_pt(header + body[: None if is_short else FEWEST_ROWS_IN_A_PART])
            )
            self._draw_labels(labels, LEFT_PT, self.y)
            self.y -= _labels_height_pt(labels)
            count = len(body)
            while table.height_pt(header + body[:count]) > self.y - BOTTOM_PT:
                count -= 1
            if count < len(body):
                count = max(min(count, len(body) - FEWEST_ROWS_IN_A_PART), 1)
            table.draw(self.canvas, LEFT_PT, self.y, header + body[:count], style)
            self.y -= table.height_pt(header + body[:count]) + GAP_UNDER_TABLE_PT
            if not (body := body[count:]):
                return
            self._turn_page()
            opens_with_figures = all(is_figure(cell[0]) for cell in table.rows[body[0]] if cell[0])
            labels = [] if opens_with_figures else ["（续表）" if self.fonts.is_chinese else "（続き）"]

    def close(self, labels: list[str]) -> None:
        self._make_room(_labels_height_pt(labels))
        self._draw_labels(labels, LEFT_PT, self.y)
        self._turn_page()
        self.canvas.save()

    def _make_room(self, height_pt: float) -> None:
        if height_pt > self.y - BOTTOM_PT and self.y < TOP_PT:
            self._turn_page()

    def _draw_labels(self, labels: list[str], left: float, top: float) -> None:
        for number, label in enumerate(labels, start=1):
            self.fonts.draw(self.canvas, left, top - number * LABEL_LEADING_PT + 2, label, LABEL_SIZE_PT)

    def _turn_page(self) -> None:
        footer = f"Typeset from a transcript, with its errors. Not the maker's document.  {self.name}, page "
        self.fonts.draw(self.canvas, LEFT_PT, FOOTER_PT, f"{footer}{self.canvas.getPageNumber()}", 7)
        self.canvas.showPage()
        self.y = TOP_PT


def _labels_height_pt(labels: list[str]) -> float:
    return len(labels) * LABEL_LEADING_PT + GAP_UNDER_LABELS_PT if labels else 0.0
