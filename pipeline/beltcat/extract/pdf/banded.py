"""Tables marked only by level rules or stripes: the ink gives the extent, white space the columns."""

from itertools import pairwise
from statistics import median

from beltcat.extract.pdf.grid import Area, Grid, figures_in, line_cuts, slice_down, split_columns
from beltcat.extract.pdf.ink import Glyph
from beltcat.extract.pdf.lines import Line, around, box_of, centre, holds, lines_of
from beltcat.extract.pdf.ruled import is_level, joined, sides_of
from beltcat.printed import Box

_SAME_END_PT = 3.0
_NARROWEST_TABLE_PT = 40.0
_USUAL_SPACING_SLACK = 1.45


def banded_grids(rules: list[Box], fills: list[Box], glyphs: list[Glyph]) -> list[Grid]:
    marks = joined([rule for rule in rules if is_level(rule)] + [side for fill in fills for side in sides_of(fill)[:2]])
    grids = []
    for stack in _stacks(marks):
        span = around(stack)._replace(bottom=float("inf"))
        for box, lines in _blocks(stack, lines_of(glyph for glyph in glyphs if holds(span, glyph.box))):
            grid = spaced_grid(box, lines)
            if grid.is_table() and len({area.box.left for area in grid.areas}) > 1:
                grids.append(grid)
                glyphs = [glyph for glyph in glyphs if not holds(box, glyph.box)]
    return grids


def spaced_grid(box: Box, lines: list[Line]) -> Grid:
    """A row for each line, and a column between each pair of gutters."""
    return Grid(split_columns(slice_down(Area(box, lines), line_cuts(lines))), "spacing")


def _stacks(marks: list[Box]) -> list[list[Box]]:
    """The marks that share their left and right ends, each from the top down; the shortest stack first."""
    stacks: list[list[Box]] = []
    for mark in sorted(marks, key=lambda mark: mark.top):
        if mark.right - mark.left < _NARROWEST_TABLE_PT:
            continue
        for stack in stacks:
            if abs(stack[0].left - mark.left) <= _SAME_END_PT and abs(stack[0].right - mark.right) <= _SAME_END_PT:
                stack.append(mark)
                break
        else:
            stacks.append([mark])
    return sorted((stack for stack in stacks if len(stack) > 1), key=lambda stack: stack[-1].top - stack[0].top)


def _blocks(stack: list[Box], lines: list[Line]) -> list[tuple[Box, list[Line]]]:
    """The tables of a stack: runs of evenly spaced lines, each opened by a mark."""
    marked = [line for line in lines if _middle(line) < stack[-1].top]
    if len(marked) < 2:
        return []
    spacing_pt = median(_middle(lower) - _middle(upper) for upper, lower in pairwise(marked))
    runs = [[lines[0]]]
    for upper, lower in pairwise(lines):
        if _middle(lower) - _middle(upper) <= _USUAL_SPACING_SLACK * spacing_pt:
            runs[-1].append(lower)
        else:
            runs.append([lower])
    blocks = []
    for run in runs:
        top, bottom = _middle(run[0]) - spacing_pt, _middle(run[-1]) + spacing_pt
        marks = [mark for mark in stack if top <= mark.top <= bottom]
        if len(marks) < 2:
            continue
        box = around(marks)
        inside = [line for line in run if box.top < _middle(line) < box.bottom]
        # The last row of a striped table may be unshaded, with no rule beneath it.
        below = next((line for line in run if _middle(line) > box.bottom), None)
        if below and figures_in(below) >= max(2, len(below) // 2):
            inside.append(below)
            box = box._replace(bottom=box_of(below).bottom)
        if 2 * sum(len(line) > 1 for line in inside) > len(inside):
            blocks.append((box, inside))
    return blocks


def _middle(line: Line) -> float:
    return centre(line[0].box)[1]
