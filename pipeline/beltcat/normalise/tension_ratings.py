"""Allowable tension for each mm of width: a row for each speed, and a column for each profile."""

from beltcat.normalise.context import Context
from beltcat.normalise.layout import Layout
from beltcat.normalise.numbers import is_blank, number_in, value_of
from beltcat.normalise.wording import only_profiles
from beltcat.records import Record, TypedTable


def matches(layout: Layout, context: Context) -> bool:
    names_profiles = any(labels and only_profiles(labels[-1]) for labels in layout.labels)
    is_per_mm = "N/mm" in {context.unit, *layout.units(layout.header)}
    return layout.roles(["speed"])[0] == "speed" and names_profiles and is_per_mm


def read(table: TypedTable, layout: Layout, context: Context) -> None:
    for index, labels in enumerate(layout.labels):
        for belt in context.belts_named(only_profiles(labels[-1]) if labels else ()):
            table.records += [
                Record(*belt, {"speed_rpm": number_in(row[0])}, {"tension_n_per_mm": value_of(row[index])}, number)
                for number, row in enumerate(layout.body)
                if not is_blank(row[index].text)
            ]
