"""What is drawn on a PDF page: glyphs, rules and fills, turned so that most of the text is upright."""

import ctypes
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from beltcat.printed import Box

_THICKEST_RULE_PT = 2.5
_ASCENT_EM, _DESCENT_EM = 0.8, 0.2
_PALEST_FILL = 250
_PDFIUM_HYPHENS = (0x02, 0xFFFE)

Point = tuple[float, float]


class Glyph(NamedTuple):
    text: str
    box: Box
    size_pt: float


@dataclass(frozen=True)
class Frame:
    """Coordinates of a page after `turns` quarter turns clockwise, from its top left corner."""

    bounds: tuple[float, float, float, float]
    turns: int

    def point(self, x: float, y: float) -> Point:
        """From PDF user space."""
        left, bottom, right, top = self.bounds
        return ((x - left, top - y), (y - bottom, x - left), (right - x, y - bottom), (top - y, right - x))[self.turns]

    def user_point(self, x: float, y: float) -> Point:
        """Back to PDF user space."""
        left, bottom, right, top = self.bounds
        return ((x + left, top - y), (y + left, x + bottom), (right - x, y + bottom), (right - y, top - x))[self.turns]

    def box(self, corner: Point, opposite: Point) -> Box:
        """The box between two corners in PDF user space."""
        (x0, y0), (x1, y1) = self.point(*corner), self.point(*opposite)
        return Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))

    @property
    def height_pt(self) -> float:
        left, bottom, right, top = self.bounds
        return right - left if self.turns % 2 else top - bottom


@dataclass
class Ink:
    frame: Frame
    shown_frame: Frame
    glyphs: list[Glyph]
    rules: list[Box]
    fills: list[Box]
    has_drawing: bool

    def as_shown(self, box: Box) -> Box:
        """The box on the page as a viewer shows it."""
        corners = [self.frame.user_point(box.left, box.top), self.frame.user_point(box.right, box.bottom)]
        return Box(*(round(side, 2) for side in self.shown_frame.box(*corners)))


class _Character(NamedTuple):
    text: str
    corners: list[Point]
    origin: Point
    size_pt: float
    turns: int


def read_ink(page: pdfium.PdfPage) -> Ink:
    characters = list(_characters(page))
    shown = Frame(page.get_bbox(), page.get_rotation() // 90)
    directions = Counter(character.turns for character in characters)
    frame = Frame(shown.bounds, directions.most_common(1)[0][0]) if characters else shown
    rules: list[Box] = []
    fills: list[Box] = []
    for path, matrix in _paths(page):
        _add_path(path, matrix, frame, rules, fills)
    return Ink(frame, shown, _glyphs(characters, frame), rules, fills, raw.FPDFPage_CountObjects(page) > 0)


def _characters(page: pdfium.PdfPage) -> Iterator[_Character]:
    text_page = page.get_textpage()
    handle = text_page.raw
    rect, matrix, x, y = raw.FS_RECTF(), raw.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    for index in range(text_page.count_chars()):
        code = raw.FPDFText_GetUnicode(handle, index)
        # A glyph with no meaning must stay visible: without it, 2.6 could read as 26.
        text = "-" if code in _PDFIUM_HYPHENS else chr(code) if 0 < code < 0xD800 or 0xDFFF < code < 0x110000 else "�"
        if text.isspace() and raw.FPDFText_IsGenerated(handle, index):
            continue
        raw.FPDFText_GetLooseCharBox(handle, index, rect)
        raw.FPDFText_GetMatrix(handle, index, matrix)
        raw.FPDFText_GetCharOrigin(handle, index, x, y)
        size_pt = abs(raw.FPDFText_GetFontSize(handle, index)) * math.hypot(matrix.c, matrix.d)
        turns = round(math.atan2(matrix.b, matrix.a) / (math.pi / 2)) % 4
        yield _Character(text, [(rect.left, rect.bottom), (rect.right, rect.top)], (x.value, y.value), size_pt, turns)
    text_page.close()


def _glyphs(characters: list[_Character], frame: Frame) -> list[Glyph]:
    glyphs = []
    for character in characters:
        box = frame.box(*character.corners)
        if character.turns == frame.turns:
            # Fonts disagree about their height, so take it from the baseline.
            baseline = frame.point(*character.origin)[1]
            size = character.size_pt
            box = Box(box.left, baseline - _ASCENT_EM * size, box.right, baseline + _DESCENT_EM * size)
        glyphs.append(Glyph(character.text, box, character.size_pt))
    return glyphs


def _paths(page: pdfium.PdfPage) -> Iterator[tuple[Any, pdfium.PdfMatrix]]:
    for path in page.get_objects(filter=[raw.FPDF_PAGEOBJ_PATH]):
        matrix, form = path.get_matrix(), path.container
        while form is not None:
            matrix, form = matrix.multiply(form.get_matrix()), form.container
        yield path.raw, matrix


def _add_path(path: Any, matrix: pdfium.PdfMatrix, frame: Frame, rules: list[Box], fills: list[Box]) -> None:
    fill_mode, is_stroked = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, fill_mode, is_stroked)
    for points in _subpaths(path, matrix):
        if is_stroked.value:
            rules += [side for ends in pairwise(points) if _is_rule(side := frame.box(*ends))]
        if fill_mode.value:
            xs, ys = zip(*points, strict=True)
            box = frame.box((min(xs), min(ys)), (max(xs), max(ys)))
            if _is_rule(box):
                rules.append(box)
            elif _is_tinted(path):
                fills.append(box)


def _subpaths(path: Any, matrix: pdfium.PdfMatrix) -> list[list[Point]]:
    subpaths: list[list[Point]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not subpaths or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            subpaths.append([])
        subpaths[-1].append(matrix.on_point(x.value, y.value))
        if raw.FPDFPathSegment_GetClose(segment):
            subpaths[-1].append(subpaths[-1][0])
    return subpaths


def _is_rule(box: Box) -> bool:
    thin, long = sorted((box.right - box.left, box.bottom - box.top))
    return thin <= _THICKEST_RULE_PT < long


def _is_tinted(path: Any) -> bool:
    red, green, blue, alpha = (ctypes.c_uint() for _ in range(4))
    raw.FPDFPageObj_GetFillColor(path, red, green, blue, alpha)
    return alpha.value > 0 and min(red.value, green.value, blue.value) < _PALEST_FILL
