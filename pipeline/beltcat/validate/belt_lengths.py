"""The check on stock lengths: length = pitch × teeth."""

from beltcat.profiles import PITCH_MM
from beltcat.records import TypedTable


def check(table: TypedTable) -> None:
    faults = []
    for record in table.records:
        pitch, teeth = PITCH_MM[record.profile], record.keys["teeth"]
        if pitch is None or record.value.trusted is None:
            continue
        if not teeth:
            table.quarantine("placement", "The length has no readable number of teeth.", [record.value])
        elif abs(record.value.trusted - pitch * teeth) < 0.999 * record.value.step:
            record.value.is_confirmed = True
        else:
            faults.append((record, teeth, pitch * teeth))
    if 2 * len(faults) > len(table.records) > 1:
        message = "Most lengths are not pitch × teeth; the profile or the unit may be wrong."
        table.quarantine("belt_length", message, table.values())
    for record, teeth, length_mm in faults:
        message = f"The length of {record.profile} with {teeth:g} teeth is not pitch × teeth."
        table.quarantine("belt_length", message, [record.value], f"{length_mm:g}")
