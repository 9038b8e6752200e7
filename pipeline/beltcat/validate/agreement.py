"""Checks between the tables of one document: power against torque, and a fact printed twice."""

from collections import defaultdict
from collections.abc import Iterator

from beltcat.records import Record, TypedTable, Value
from beltcat.validate.rating_grid import RPM_NM_PER_KW

_CONVERSION_SHARE = 0.002
_CLEARLY_WORSE = 2.0

Printing = tuple[TypedTable, Value]


def check_power_against_torque(tables: list[TypedTable]) -> None:
    """P = T·n/9550. Of two that disagree, the one that clearly fits its own table worse goes; else both do."""
    torques = {_duty(record): (table, record.value) for table, record in _trusted(tables, "torque_ratings")}
    for table, record in _trusted(tables, "power_ratings"):
        if (printing := torques.get(_duty(record))) is None:
            continue
        power, torque = record.value, printing[1]
        kw_per_nm = (record.keys["speed_rpm"] or 0) / RPM_NM_PER_KW
        expected_kw, expected_nm = (torque.number or 0) * kw_per_nm, (power.number or 0) / kw_per_nm
        if power.agrees_with(expected_kw, torque.step * kw_per_nm + _CONVERSION_SHARE * expected_kw):
            power.is_confirmed = torque.is_confirmed = True
            continue
        message = f"Power and torque at {record.keys['speed_rpm']:g} rpm do not meet P = T·n/9550."
        if not _is_clearly_worse(torque, power):
            table.quarantine("power_torque", message, [power], f"{expected_kw:.4g} kW")
        if not _is_clearly_worse(power, torque):
            printing[0].quarantine("power_torque", message, [torque], f"{expected_nm:.4g} N·m")


def check_repeated_facts(tables: list[TypedTable]) -> None:
    """A fact printed twice must be printed alike. Where it is not, and no check can choose, both printings go."""
    facts: dict[object, list[Printing]] = defaultdict(list)
    records = [(table, record) for table in tables for record in table.records]
    for table, record in records:
        for name, value in record.values.items():
            # A flat belt's length has no key but itself.
            if value.trusted is not None and any(key is not None for key in record.keys.values()):
                facts[table.kind, name, record.series, record.profile, *_keys(record)].append((table, value))
    for printings in (printings for printings in facts.values() if len(printings) > 1):
        coarsest = max((value for _, value in printings), key=lambda value: value.step)
        if all(coarsest.agrees_with(value.number or 0) for _, value in printings):
            for _, value in printings:
                value.is_confirmed |= len({table for table, _ in printings}) > 1
            continue
        for table, value in printings:
            others = " | ".join(other.cell.text for _, other in printings if other is not value)
            table.quarantine("agreement", "The document prints this fact again, with another value.", [value], others)


def _keys(record: Record) -> list[tuple[str, float | None]]:
    """What a record is about. A diameter printed beside the teeth adds nothing to them."""
    keys = record.keys | {"pulley_diameter_mm": None} if record.keys.get("teeth") else record.keys
    return sorted(keys.items())


def _duty(record: Record) -> object:
    return record.series, record.profile, *_keys(record)


def _trusted(tables: list[TypedTable], kind: str) -> Iterator[tuple[TypedTable, Record]]:
    for table in (table for table in tables if table.kind == kind):
        yield from ((table, record) for record in table.records if record.value.trusted is not None)


def _is_clearly_worse(value: Value, other: Value) -> bool:
    if value.relative_error is None or other.relative_error is None:
        return False
    return value.relative_error > _CLEARLY_WORSE * other.relative_error
