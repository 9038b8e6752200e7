"""Join glyphs into phrases, and phrases into lines."""

from collections.abc import Iterable
from typing import NamedTuple

from beltcat.extract.pdf.ink import Glyph
from beltcat.printed import Box

_SAME_LINE_EM = 0.45
_SPACE_EM = 0.18
_PHRASE_GAP_EM = 0.5
_OVERPRINT_EM = 0.12


class Phrase(NamedTuple):
    """Text with no gap wider than a space."""

    text: str
    box: Box
    size_pt: float


Line = list[Phrase]


def lines_of(glyphs: Iterable[Glyph]) -> list[Line]:
    """The phrases of each line, from the top down and from left to right."""
    return [line for row in _by_line(glyphs) if (line := _phrases(row))]


def regroup(phrases: Iterable[Phrase]) -> list[Line]:
    """Arrange phrases into lines without joining any."""
    return [[Phrase(*item) for item in row] for row in _by_line(Glyph(*phrase) for phrase in phrases)]


def text_of(lines: list[Line]) -> str:
    return " ".join(phrase.text for line in lines for phrase in line)


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def box_of(line: Line) -> Box:
    return around(phrase.box for phrase in line)


def centre(box: Box) -> tuple[float, float]:
    return (box.left + box.right) / 2, (box.top + box.bottom) / 2


def holds(outer: Box, inner: Box) -> bool:
    """Whether the centre of `inner` lies in `outer`."""
    x, y = centre(inner)
    return outer.left <= x < outer.right and outer.top <= y < outer.bottom


def _by_line(glyphs: Iterable[Glyph]) -> list[list[Glyph]]:
    rows: list[list[Glyph]] = []
    for glyph in sorted(glyphs, key=lambda glyph: glyph.box.bottom):
        if rows and glyph.box.bottom - rows[-1][0].box.bottom <= _SAME_LINE_EM * glyph.size_pt:
            rows[-1].append(glyph)
        else:
            rows.append([glyph])
    return [sorted(row, key=lambda glyph: glyph.box.left) for row in rows]


def _phrases(row: list[Glyph]) -> Line:
    runs: list[tuple[list[str], list[Glyph]]] = []
    space_pt = 0.0
    for glyph in row:
        if glyph.text.isspace():
            # One printed space widens the gap that a phrase may hold; padding made of spaces does not.
            space_pt = glyph.box.right - glyph.box.left
            continue
        last = runs[-1][1][-1] if runs else None
        gap_pt = glyph.box.left - last.box.right if last else 0.0
        if last is None or gap_pt > max(_PHRASE_GAP_EM * glyph.size_pt, 1.1 * space_pt):
            runs.append(([glyph.text], [glyph]))
        elif glyph.text != last.text or glyph.box.left - last.box.left > _OVERPRINT_EM * glyph.size_pt:
            runs[-1][0].append(" " + glyph.text if gap_pt > _SPACE_EM * glyph.size_pt else glyph.text)
            runs[-1][1].append(glyph)
        space_pt = 0.0
    return [
        Phrase("".join(texts), around(glyph.box for glyph in run), max(glyph.size_pt for glyph in run))
        for texts, run in runs
    ]
