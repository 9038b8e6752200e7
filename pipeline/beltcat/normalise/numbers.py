"""Read printed numbers. What cannot be read whole is unreadable, never a different number."""

import re
from typing import NamedTuple

from beltcat.printed import Cell
from beltcat.records import Value

_NARROW = str.maketrans("０１２３４５６７８９．，（）～〜∼", "0123456789.,()~~~")
_BLANK = re.compile(r"[-‐-―−－ー_/\\\s]*")
_DIGITS = r"[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d{0,2}(?:\s\d{3})+|\d+"
_NUMBER = rf"(?P<whole>{_DIGITS})(?:\.(?P<fraction>\d+))?"
_MARK = r"[※*＊]"
_SPELLINGS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf"{_MARK}?\s?[φΦøØ⌀+±]?\s?{_NUMBER}\s?{_MARK}?",
        rf"\({_NUMBER}\)",  # a size that is not standard
        rf"{_NUMBER}\s?(?:\(\s?[\d.]+\s?\)|\{{\s?[\d.]+\s?\}})",  # with a variant, or with the same in kgf
    )
]
_LOST_POINT = re.compile(r"(\d) (\d\d)", re.ASCII)
_BAND = re.compile(r"(?P<low>[^~]*)~(?P<high>[^~]*)")


class Number(NamedTuple):
    value: float
    step: float


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or holds only the dash that says so."""
    return _BLANK.fullmatch(text) is not None


def parse_number(text: str) -> Number | None:
    """The number in a cell and the worth of its last digit.

    >>> parse_number("1 051.56"), parse_number("※410")
    (Number(value=1051.56, step=0.01), Number(value=410.0, step=1.0))
    """
    text = " ".join(text.translate(_NARROW).split())
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(text):
            fraction = match["fraction"] or ""
            whole = re.sub(r"[, ]", "", match["whole"])
            if len(whole) + len(fraction) <= 12:
                return Number(float(f"{whole}.{fraction}"), 10.0 ** -len(fraction))
    return None


def number_in(cell: Cell) -> float | None:
    number = parse_number(cell.text)
    return number.value if number else None


def count_in(cell: Cell) -> float | None:
    """A whole number, such as a count of teeth."""
    number = parse_number(cell.text)
    return number.value if number and number.step == 1 else None


def value_of(cell: Cell) -> Value:
    number = parse_number(cell.text)
    return Value(cell, *number) if number else Value(cell, None)


def factor_of(cell: Cell) -> tuple[Value, bool]:
    """A factor, or the top of a band of factors; and whether a space had to be read as its decimal point."""
    text = cell.text.translate(_NARROW)
    if band := _BAND.fullmatch(text):
        text = band["high"]
    lost_point = _LOST_POINT.fullmatch(text)
    number = parse_number(".".join(lost_point.groups()) if lost_point else text)
    return Value(cell, *number) if number else Value(cell, None), lost_point is not None
