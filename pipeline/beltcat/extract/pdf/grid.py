"""Refine the areas that a page's ink marks out into rows and columns."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from beltcat.extract.labels import is_figure
from beltcat.extract.pdf.ink import Ink
from beltcat.extract.pdf.lines import Line, Phrase, around, box_of, centre, regroup, text_of
from beltcat.printed import Box, Cell

_DEEPEST_HEADER = 3


class Area(NamedTuple):
    box: Box
    lines: list[Line]


@dataclass
class Grid:
    """The cells of one table on one page, and the engine that found them."""

    areas: list[Area]
    engine: str

    @property
    def box(self) -> Box:
        return around(area.box for area in self.areas)

    def is_table(self) -> bool:
        return sum(bool(area.lines) for area in self.areas) >= 3

    def rows(self, page: int, ink: Ink) -> list[list[Cell]]:
        xs = sorted({side for area in self.areas for side in (area.box.left, area.box.right)})
        ys = sorted({side for area in self.areas for side in (area.box.top, area.box.bottom)})
        rows = [[Cell("", column, page=page) for column in range(1, len(xs))] for _ in ys[1:]]
        for box, lines in self.areas:
            row, column = ys.index(box.top), xs.index(box.left)
            spans = ys.index(box.bottom) - row, xs.index(box.right) - column
            rows[row][column] = Cell(text_of(lines), column + 1, None, page, ink.as_shown(box), *spans)
        return rows


def split_rows(areas: list[Area]) -> list[Area]:
    """Part the rows of figures that share a ruled band, as where only every fifth row has a rule."""
    bands = defaultdict(list)
    for area in areas:
        bands[area.box.top, area.box.bottom].append(area)
    result = []
    for band in bands.values():
        singles = sum(len(area.lines) == 1 and figures_in(area.lines[0]) > 0 for area in band)
        if sum(map(_stacked_figures, band)) > max(singles, 1):
            stacked = [area for area in band if _stacked_figures(area)]
            cuts = line_cuts(regroup(phrase for area in stacked for line in area.lines for phrase in line))
            result += [piece for area in band for piece in slice_down(area, cuts)]
        else:
            result += band
    return result


def split_columns(areas: list[Area]) -> list[Area]:
    """Part the columns that only white space separates."""
    strips = defaultdict(list)
    for area in areas:
        strips[area.box.left, area.box.right].append(area)
    sides = {side for ends in strips for side in ends}
    result = []
    for strip in strips.values():
        lines = [line for area in strip for line in area.lines]
        cuts = _gutters(lines, sides) if 2 * sum(len(line) > 1 for line in lines) > len(lines) else []
        sides.update(cuts)
        result += [piece for area in strip for piece in slice_across(area, cuts)]
    return result


def line_cuts(lines: list[Line]) -> list[float]:
    return [(centre(box_of(upper))[1] + centre(box_of(lower))[1]) / 2 for upper, lower in pairwise(lines)]


def slice_down(area: Area, cuts: list[float]) -> list[Area]:
    sides = [area.box.top, *cuts, area.box.bottom]
    pieces = [Area(area.box._replace(top=top, bottom=bottom), []) for top, bottom in pairwise(sides)]
    for line in area.lines:
        pieces[bisect_right(cuts, centre(box_of(line))[1])].lines.append(line)
    return pieces


def slice_across(area: Area, cuts: list[float]) -> list[Area]:
    """Slice at the cuts that pass between phrases. A phrase that crosses a cut makes a merged cell."""
    phrases = [phrase for line in area.lines for phrase in line]
    cuts = [cut for cut in cuts if not any(phrase.box.left < cut < phrase.box.right for phrase in phrases)]
    if not cuts:
        return [area]
    contents: list[list[Phrase]] = [[] for _ in range(len(cuts) + 1)]
    for phrase in phrases:
        contents[bisect_right(cuts, phrase.box.left)].append(phrase)
    sides = pairwise([area.box.left, *cuts, area.box.right])
    return [
        Area(area.box._replace(left=left, right=right), regroup(content))
        for (left, right), content in zip(sides, contents, strict=True)
    ]


def figures_in(line: Line) -> int:
    return sum(is_figure(phrase.text) for phrase in line)


def _stacked_figures(area: Area) -> int:
    """How many columns of the area hold figures on two lines or more."""
    counts = sorted((figures_in(line) for line in area.lines), reverse=True)
    return counts[1] if len(counts) > 1 else 0


def _gutters(lines: list[Line], sides: set[float]) -> list[float]:
    """Where to cut: in each gap that runs through all the lines of figures."""
    body = [line for line in lines if len(line) > 1 and 2 * figures_in(line) >= len(line)]
    if len(body) < 2:
        body = [line for line in lines if len(line) > 1] if len(lines) > 2 else []
    if not body:
        return []
    columns = _covered([phrase for line in body for phrase in line])
    # A header over no figures is a column too.
    loose = [phrase for line in lines for phrase in line if not _touches(phrase, columns) and len(line) > 1]
    columns = _without_splinters(sorted(columns + _covered(loose)), lines)
    everything = _covered([phrase for line in lines for phrase in line if _touches(phrase, columns) == 1])
    return [_cut_between(left[1], right[0], everything, sides) for left, right in pairwise(columns)]


def _without_splinters(columns: list[tuple[float, float]], lines: list[Line]) -> list[tuple[float, float]]:
    """Centred words or headers and right-aligned figures are one column, if no line has both."""
    body = lines[min(_DEEPEST_HEADER, len(lines) // 2) :]

    def has_figures(column: tuple[float, float]) -> bool:
        return any(is_figure(phrase.text) and _touches(phrase, [column]) for line in body for phrase in line)

    def are_both_used(line: Line, pair: list[tuple[float, float]]) -> bool:
        alone = [phrase for phrase in line if _touches(phrase, pair) == 1]
        return all(any(_touches(phrase, [column]) for phrase in alone) for column in pair)

    joined = columns[:1]
    for column in columns[1:]:
        pair = [joined[-1], column]
        if any(are_both_used(line, pair) for line in lines) or all(map(has_figures, pair)):
            joined.append(column)
        else:
            joined[-1] = (joined[-1][0], column[1])
    return joined


def _touches(phrase: Phrase, columns: list[tuple[float, float]]) -> int:
    return sum(phrase.box.left < right and left < phrase.box.right for left, right in columns)


def _cut_between(start: float, end: float, covered: list[tuple[float, float]], sides: set[float]) -> float:
    """A cell side that other rows have in the gap; else its middle, clear of headers wider than their figures."""
    if shared := sorted(side for side in sides if start < side < end):
        return shared[0]
    gaps = [(max(left[1], start), min(right[0], end)) for left, right in pairwise(covered)]
    start, end = next(((low, high) for low, high in gaps if low < high), (start, end))
    return (start + end) / 2


def _covered(phrases: list[Phrase]) -> list[tuple[float, float]]:
    """The stretches of the x axis that the phrases cover."""
    spans: list[tuple[float, float]] = []
    for left, right in sorted((phrase.box.left, phrase.box.right) for phrase in phrases):
        if spans and left <= spans[-1][1]:
            spans[-1] = (spans[-1][0], max(spans[-1][1], right))
        else:
            spans.append((left, right))
    return spans
