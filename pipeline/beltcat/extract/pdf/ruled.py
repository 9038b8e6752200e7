"""Tables whose rules cross, found with pdfplumber's table geometry."""

from bisect import bisect_right
from typing import Any

from pdfplumber.table import edges_to_intersections, intersections_to_cells, merge_edges

from beltcat.extract.pdf.grid import Area, Grid, split_columns, split_rows
from beltcat.extract.pdf.ink import Glyph
from beltcat.extract.pdf.lines import around, centre, holds, lines_of
from beltcat.printed import Box

_TOUCH_PT = 1.5


def ruled_grids(rules: list[Box], glyphs: list[Glyph]) -> list[Grid]:
    grids: list[Grid] = []
    # Smallest first, so that a frame around the page does not claim the text of the tables within it.
    for network in sorted(_networks(joined(rules)), key=lambda network: _size(around(network))):
        box = around(network)
        if any(holds(box, grid.box) for grid in grids):
            continue
        # Many tables leave their sides open.
        edges = _merged([*network, *sides_of(box)])
        cells = [Box(*cell) for cell in intersections_to_cells(edges_to_intersections(edges, _TOUCH_PT, _TOUCH_PT))]
        areas = _filled(cells, [glyph for glyph in glyphs if holds(box, glyph.box)])
        grid = Grid(split_columns(split_rows(areas)), "pdfplumber")
        if grid.is_table():
            grids.append(grid)
    return grids


def joined(rules: list[Box]) -> list[Box]:
    """The rules with no thickness, and with the pieces of each joined."""
    return [Box(edge["x0"], edge["top"], edge["x1"], edge["bottom"]) for edge in _merged(rules)]


def is_level(rule: Box) -> bool:
    return rule.right - rule.left > rule.bottom - rule.top


def sides_of(box: Box) -> list[Box]:
    """The top, bottom, left and right sides."""
    left, top, right, bottom = box
    return [box._replace(bottom=top), box._replace(top=bottom), box._replace(right=left), box._replace(left=right)]


def _size(box: Box) -> float:
    return (box.right - box.left) * (box.bottom - box.top)


def _merged(rules: list[Box]) -> list[dict[str, Any]]:
    edges = []
    for rule in rules:
        x, y = centre(rule)
        level = is_level(rule)
        left, top, right, bottom = (rule.left, y, rule.right, y) if level else (x, rule.top, x, rule.bottom)
        edge = {"x0": left, "top": top, "x1": right, "bottom": bottom, "width": right - left, "height": bottom - top}
        edges.append(edge | {"orientation": "h" if level else "v", "doctop": top})
    return merge_edges(edges, _TOUCH_PT, _TOUCH_PT, _TOUCH_PT, _TOUCH_PT)


def _networks(rules: list[Box]) -> list[list[Box]]:
    """The sets of rules that touch one another and hold at least two level rules and an upright one."""
    level = [rule for rule in rules if is_level(rule)]
    networks: list[set[Box]] = []
    for upright in (rule for rule in rules if not is_level(rule)):
        network = {upright} | {
            rule
            for rule in level
            if rule.left - _TOUCH_PT <= upright.left <= rule.right + _TOUCH_PT
            and upright.top - _TOUCH_PT <= rule.top <= upright.bottom + _TOUCH_PT
        }
        touched = [other for other in networks if other & network]
        networks = [other for other in networks if not other & network] + [network.union(*touched)]
    return [sorted(network) for network in networks if sum(map(is_level, network)) >= 2]


def _filled(cells: list[Box], glyphs: list[Glyph]) -> list[Area]:
    xs = sorted({side for cell in cells for side in (cell.left, cell.right)})
    ys = sorted({side for cell in cells for side in (cell.top, cell.bottom)})
    owners = {
        (column, row): cell
        for cell in sorted(cells, key=_size, reverse=True)
        for column in range(xs.index(cell.left), xs.index(cell.right))
        for row in range(ys.index(cell.top), ys.index(cell.bottom))
    }
    contents: dict[Box, list[Glyph]] = {cell: [] for cell in cells}
    for glyph in glyphs:
        x, y = centre(glyph.box)
        column, row = bisect_right(xs, x) - 1, bisect_right(ys, y) - 1
        if 0 <= column < len(xs) - 1 and 0 <= row < len(ys) - 1:
            # Broken rules can leave a position that no closed cell covers. Its text still counts.
            owner = owners.get((column, row), Box(xs[column], ys[row], xs[column + 1], ys[row + 1]))
            contents.setdefault(owner, []).append(glyph)
    return [Area(cell, lines_of(content)) for cell, content in contents.items()]
