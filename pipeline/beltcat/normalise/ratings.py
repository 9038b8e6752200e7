"""Power and torque ratings: a row for each speed, and a column for each small pulley."""

import re
from itertools import pairwise, zip_longest

from beltcat.normalise.context import RATING_KINDS, Context
from beltcat.normalise.layout import Layout, Row, header_words_in, units_in
from beltcat.normalise.numbers import count_in, is_blank, number_in, parse_number, value_of
from beltcat.normalise.wording import meanings
from beltcat.printed import Cell
from beltcat.profiles import PITCH_MM
from beltcat.records import Column, Record, Severity, TypedTable
from beltcat.units import RATING_UNITS

_MEASURES = {"power_ratings": "power_kw", "torque_ratings": "torque_nm"}
_DEEPEST_HEADER = 4
_FEWEST_COLUMNS = 3
_LABEL_THEN_NUMBER = re.compile(r"\D+\s(\d+)")


def kind_of(layout: Layout, context: Context) -> str | None:
    """The kind of rating table that this is, if any: by its caption, else by its unit."""
    sizes = _sizes_row(layout)
    if sizes is None or not _header_words(layout, sizes) & {"teeth", "pulley_diameter", "pitch_diameter"}:
        return None
    if context.kind in RATING_KINDS:
        return context.kind
    unit = _unit(layout, sizes, context)
    return next((kind for kind, units in RATING_UNITS.items() if unit in units), None)


def may_be_in_foreign_units(layout: Layout, context: Context) -> bool:
    """Physics can tell W from kW, but not hp from kW or oz·in from N·cm."""
    return context.has_foreign_units and _unit(layout, _sizes_row(layout) or 0, context) is None


def read(table: TypedTable, layout: Layout, context: Context) -> None:
    sizes = _sizes_row(layout)
    if sizes is None or table.kind is None or not context.belts:
        return
    is_toothed = PITCH_MM[context.belts[0].profile] is not None
    header = _from_first_number(layout.rows[sizes])
    rows = [row for row in layout.rows[sizes + 1 :] if any(parse_number(cell.text) for cell in row)]
    diameters = _diameters(rows.pop(0), header) if rows and _is_diameter_row(rows[0]) else []
    for size, diameter in zip_longest(header, diameters):
        if is_toothed:
            table.columns.append(Column({"teeth": count_in(size)}, size, value_of(diameter) if diameter else None))
        else:
            table.columns.append(Column({"pulley_diameter_mm": number_in(size)}, size))
    if is_toothed and "teeth" not in _header_words(layout, sizes):
        message = "The header does not say that its numbers are teeth; they are whole, and are read as teeth."
        table.note("header", Severity.WARNING, message, layout.rows[sizes][:1])
    unit = _unit(layout, sizes, context)
    table.unit = unit if unit in RATING_UNITS[table.kind] else None
    has_label_column = bool(rows) and _speed_in(rows[0][0]) is None
    for number, row in enumerate(rows):
        # The speed of a row moves into the label's column where a transcript ends the merged label early.
        start = int(has_label_column and _speed_in(row[0]) is None)
        keys = {"speed_rpm": _speed_in(row[start]), "reference_width_mm": context.reference_width_mm}
        for slot, cell in enumerate(row[start + 1 :]):
            if not is_blank(cell.text):
                # One table may serve several belts. They share each value, and so its verdict.
                value = value_of(cell)
                value.rescale(RATING_UNITS[table.kind].get(table.unit or "", 1.0))
                table.records += [
                    Record(*belt, dict(keys), {_MEASURES[table.kind]: value}, number, slot) for belt in context.belts
                ]


def header_depth(layout: Layout) -> int | None:
    """The rows down to the pulley sizes and any diameters beneath them; none if the table has no such row."""
    if (sizes := _sizes_row(layout)) is None:
        return None
    below = layout.rows[sizes + 1 : sizes + 2]
    return sizes + 1 + sum(bool(_from_first_number(row)) and _is_diameter_row(row) for row in below)


def _sizes_row(layout: Layout) -> int | None:
    """The header row of rising whole numbers. One of them may be misprinted."""
    for index, row in enumerate(layout.rows[:_DEEPEST_HEADER]):
        counts = [count_in(cell) for cell in _from_first_number(row)]
        rises = sum(low is not None and high is not None and low < high for low, high in pairwise(counts))
        if rises >= max(_FEWEST_COLUMNS - 1, len(counts) - 3) and count_in(row[0]) is None:
            return index
    return None


def _from_first_number(row: Row) -> list[Cell]:
    numbered = [index for index, cell in enumerate(row) if parse_number(cell.text)]
    last = max((index for index, cell in enumerate(row) if not is_blank(cell.text)), default=0)
    return row[numbered[0] : last + 1] if numbered else []


def _header_words(layout: Layout, sizes: int) -> set[str]:
    return header_words_in(layout.rows[: sizes + 2])


def _unit(layout: Layout, sizes: int, context: Context) -> str | None:
    return context.unit or min(units_in(layout.rows[: sizes + 1]), default=None)


def _is_diameter_row(row: Row) -> bool:
    """Diameters have decimals and no speed before them."""
    return _speed_in(row[0]) is None and count_in(_from_first_number(row)[0]) is None


def _diameters(row: Row, header: list[Cell]) -> list[Cell]:
    return _from_first_number(row)[: len(header)]


def _speed_in(cell: Cell) -> float | None:
    """The speed in a cell, also where the label of the column has run into it."""
    if "speed" in meanings("headers", cell.text) and (match := _LABEL_THEN_NUMBER.fullmatch(cell.text)):
        return float(match[1])
    return number_in(cell)
