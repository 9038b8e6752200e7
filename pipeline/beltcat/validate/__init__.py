"""Validate: give every value a status, and every fault a finding. Knows belt physics, and no wording."""

from collections import defaultdict

from beltcat.records import Outcome, TypedDocument, TypedTable, Value
from beltcat.validate import agreement, belt_lengths, centre_distances, pulleys, ratings, tension_ratings, width_factors
from beltcat.validate.precision import tighten_short_values
from beltcat.validate.schema_checks import check_schemas

_CHECKS = {
    "pulleys": pulleys.check,
    "belt_lengths": belt_lengths.check,
    "power_ratings": ratings.check,
    "torque_ratings": ratings.check,
    "tension_ratings": tension_ratings.check,
    "centre_distances": centre_distances.check,
}


def validate(document: TypedDocument) -> TypedDocument:
    """Run every check on a document's tables, in place."""
    tables = [table for table in document.tables if table.records]
    reference_widths_mm = _reference_widths_mm(tables)
    for table in tables:
        tighten_short_values(table)
        if table.kind == "width_factors":
            width_factors.check(table, reference_widths_mm)
        else:
            _CHECKS[table.kind or ""](table)
        _check_legible(table)
    agreement.check_power_against_torque(tables)
    agreement.check_repeated_facts(tables)
    check_schemas(document)
    for table in tables:
        _settle_outcome(table)
    return document


def _check_legible(table: TypedTable) -> None:
    rows: dict[int, list[Value]] = defaultdict(list)
    for record in table.records:
        rows[record.row] += [value for value in record.values.values() if value.number is None]
    for values in rows.values():
        table.quarantine("unreadable_cell", "The cell does not hold one readable number.", values)


def _reference_widths_mm(tables: list[TypedTable]) -> dict[width_factors.Belt, float]:
    """The width for which each belt is rated, where the document gives only one."""
    widths = defaultdict(set)
    for record in (record for table in tables for record in table.records):
        if width := record.keys.get("reference_width_mm"):
            widths[record.series, record.profile].add(width)
    return {belt: found.pop() for belt, found in widths.items() if len(found) == 1}


def _settle_outcome(table: TypedTable) -> None:
    values = table.values()
    # A repair whose values all failed later repaired nothing.
    void = {value.repair for value in values} - {value.fault or value.repair for value in values}
    table.findings = [finding for finding in table.findings if finding not in void]
    reasons = []
    if faulty := sum(value.fault is not None for value in values):
        reasons.append(f"Quarantined: {faulty} of its {len(values)} values.")
    if table.unread_columns:
        reasons.append(f"Columns not loaded: {'; '.join(table.unread_columns)}.")
    if reasons:
        table.outcome = Outcome.UNREADABLE if faulty == len(values) > 0 else Outcome.PARTLY_LOADED
        table.reason = " ".join(reasons)
