"""Pulley tables: teeth against pitch, outside and flange diameters."""

import re

from beltcat.normalise.context import Context
from beltcat.normalise.layout import Layout, Row, folds
from beltcat.normalise.numbers import count_in, is_blank, value_of
from beltcat.normalise.wording import plain
from beltcat.profiles import PITCH_MM, family
from beltcat.records import Record, TypedTable, Value

_DIAMETERS = ("pitch_diameter", "outside_diameter", "flange_diameter")
_FAMILIES = re.compile(r"[A-Z]+(?=(?:[・·/][A-Z]+)*[形型])")
_FARTHEST_SLIDE = 4


def matches(layout: Layout, context: Context) -> bool:
    roles = layout.roles(("teeth", *_DIAMETERS))
    # Tables of minimum teeth also set teeth against pitch diameter.
    is_other_kind = context.kind in ("minimum_teeth", "installation_tensions") or any(layout.roles(["speed"]))
    return "teeth" in roles and "pitch_diameter" in roles and bool(layout.body) and not is_other_kind


def read(table: TypedTable, layout: Layout, context: Context) -> None:
    roles = layout.roles(("teeth", *_DIAMETERS))
    groups = folds(roles)
    table.unread_columns = layout.unread_columns(roles)
    # In a folded table, a slid cell cannot be told from a cell of the next group.
    reach = _FARTHEST_SLIDE if len(groups) == 1 else 0
    for belt in (belt for belt in context.belts if PITCH_MM[belt.profile]):
        for group in groups:
            columns: dict[str, int] = {}
            for index in group:
                if (role := roles[index]) and _applies(layout.labels[index], belt.profile):
                    columns.setdefault(role, index)
            teeth = columns.pop("teeth", None)
            for number, row in enumerate(layout.body):
                if teeth is None or all(is_blank(row[index].text) for index in group):
                    continue
                slid = [_reading(row, columns, shift, teeth) for shift in range(-reach, reach + 1) if shift]
                keys = {"teeth": count_in(row[teeth])}
                table.records.append(Record(*belt, keys, _reading(row, columns, 0, teeth), number, slid_readings=slid))


def _applies(labels: list[str], profile: str) -> bool:
    """Whether a column is for this profile: one table may serve T and AT pulleys, with a column for each."""
    families = _FAMILIES.findall(plain(" ".join(labels)))
    return not families or family(profile) in families


def _reading(row: Row, columns: dict[str, int], shift: int, teeth: int) -> dict[str, Value]:
    cells = {role: row[at] for role, index in columns.items() if 0 <= (at := index + shift) < len(row) and at != teeth}
    return {f"{role}_mm": value_of(cell) for role, cell in cells.items() if not is_blank(cell.text)}
