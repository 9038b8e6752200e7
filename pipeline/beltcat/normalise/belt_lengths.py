"""Lists of stock lengths: length against teeth, or for flat belts a mark under each profile."""

from beltcat.normalise.context import Context
from beltcat.normalise.layout import Layout, folds
from beltcat.normalise.numbers import count_in, is_blank, value_of
from beltcat.normalise.wording import meaning, profiles_in
from beltcat.records import Record, TypedTable

_ROLES = ("teeth", "length", "designation")


def matches(layout: Layout, context: Context) -> bool:
    roles = layout.roles(_ROLES)
    return "length" in roles and ("teeth" in roles or _has_marks(layout))


def read(table: TypedTable, layout: Layout, context: Context) -> None:
    roles = layout.roles(_ROLES)
    for group in folds(roles):
        columns = {roles[index]: index for index in reversed(group)}
        if "length" not in columns:
            continue
        for number, row in enumerate(layout.body):
            length = row[columns["length"]]
            if "teeth" in columns:
                if all(is_blank(row[index].text) for index in (columns["length"], columns["teeth"])):
                    continue
                keys = {"teeth": count_in(row[columns["teeth"]])}
                named = profiles_in(row[columns["designation"]].text) if "designation" in columns else ()
                belts = context.belts or context.belts_named(named)
                contradicts = named and not {belt.profile for belt in belts} & {mention.profile for mention in named}
            else:
                keys, contradicts = {"teeth": None}, False
                marked = [index for index in group if meaning("markers", row[index].text) == "available"]
                belts = [belt for i in marked for belt in context.belts_named(layout.profiles[i])]
            records = [Record(*belt, dict(keys), {"length_mm": value_of(length)}, number) for belt in belts]
            table.records += records
            if contradicts:
                message = f"The designation names {named[0].profile}, and the heading another profile."
                table.quarantine("designation", message, (record.values["length_mm"] for record in records))


def _has_marks(layout: Layout) -> bool:
    marked = {i for row in layout.body for i, cell in enumerate(row) if meaning("markers", cell.text) == "available"}
    return bool(marked) and all(layout.profiles[index] for index in marked)
