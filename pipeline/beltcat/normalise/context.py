"""Follow a document's headings, to know what belt and what kind of figures each table is about."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from beltcat.normalise.wording import PROFILE, Mention, meaning, meanings, plain, profiles_in, unit_in, without
from beltcat.printed import Heading

RATING_KINDS = ("power_ratings", "torque_ratings")

_GEOMETRIC_KINDS = ("pulleys", "belt_lengths")
_NUMBERED = re.compile(r"^\W*(表|Table) ?\d+([-.]\d+)*", re.IGNORECASE)
_EXAMPLE = re.compile(r"^\W*(例|Example) ?:", re.IGNORECASE)
_BARE_NUMBER = re.compile(r"(?<![\w.])\d+(?![\d.]| ?(mm|m\b|歯|~))")
_BRACKETED = re.compile(r"\([^()]*\)")
_UNIT_NOTE = re.compile(r"\([^()]*\)|(?:単位|单位|單位|units?\b|\bin\b).*|\b(?:kW|W|N.?c?m)$", re.IGNORECASE)
_LONE_LETTER = re.compile(
    r"(^\W*|\d-|[/、,] ?|[.\d] |[^\x00-\x7f] ?)[LH] ?($|[/、,形型的の幅]|\((ピッチ|ベルト幅|节距))"
)
_UNKNOWN_PROFILE = re.compile(r"^\W*(表 ?[\d-]+\.? )?[A-Z\d][A-Z\d.-]{1,7} ?([形型的]|\((ピッチ|节距))")
_WIDTH = r"(\d+(?:\.\d+)?) ?mm"
_REFERENCE_WIDTH = re.compile(
    rf"{_WIDTH} ?(?:幅|[宽寬]|wide|(?:belt )?width)|(?:幅|[宽寬]度?|width)(?:[\d ]*\(|[ 每:=]*){_WIDTH}", re.IGNORECASE
)


class Belt(NamedTuple):
    series: str
    profile: str


@dataclass(frozen=True)
class Context:
    """What the headings so far say.

    `section` is the product line of a heading that names nothing else, and outlasts changes of profile.
    `series`, `material`, `unit`, `reference_width_mm` and `kinds_read` belong to the profiles in `mentions`.
    `has_foreign_units` says that some heading has named a unit that beltcat does not convert.
    """

    default_series: str
    section: tuple[str, ...] = ()
    mentions: tuple[Mention, ...] = ()
    series: tuple[str, ...] = ()
    material: tuple[str, ...] = ()
    kind: str | None = None
    unit: str | None = None
    reference_width_mm: float | None = None
    kinds_read: frozenset[str] = frozenset()
    has_foreign_units: bool = False
    is_example: bool = False
    rating_caption: Heading | None = field(default=None, compare=False)

    @property
    def belts(self) -> list[Belt]:
        return self.belts_named(self.mentions, self.series, self.material)

    def belts_named(
        self, mentions: tuple[Mention, ...], series: tuple[str, ...] = (), material: tuple[str, ...] = ()
    ) -> list[Belt]:
        """The belts for some profiles, each in the most specific series that is known for it."""
        belts = []
        for mention in mentions:
            named = (mention.series,) if mention.series else ()
            known = (named if mention.is_series_exact else ()) or series or self.section or material or named
            belts += [Belt(name, mention.profile) for name in known or (self.default_series,)]
        return list(dict.fromkeys(belts))

    def after(self, heading: Heading) -> "Context":
        text = plain(heading.text)
        markers = meanings("markers", text)
        if "example" in markers or _EXAMPLE.match(text):
            return replace(self, is_example=True)
        if "cross_reference" in markers:
            return self
        context = self._with_kind(text)._with_belt(text)
        if context.kind in RATING_KINDS and _kind_of(text) and _profiles_headed(text):
            context = replace(context, rating_caption=heading)
        if unit := unit_in(" ".join(_UNIT_NOTE.findall(text))):
            context = replace(context, unit=unit, has_foreign_units=self.has_foreign_units or unit == "other")
        if width := _REFERENCE_WIDTH.search(text):
            context = replace(context, reference_width_mm=float(width[1] or width[2]))
        return context

    def after_table(self, kind: str) -> "Context":
        return replace(self, kinds_read=self.kinds_read | {kind})

    def _with_kind(self, text: str) -> "Context":
        kind, is_numbered = _kind_of(text), _NUMBERED.match(text)
        if not kind and not is_numbered:
            return self
        context = replace(self, kind=kind, is_example=False, unit=None)
        # Geometry confirms the belt of a pulley or a length. Other tables must not inherit one that has gone by:
        # a second caption of one kind, or a numbered table about something else, ends the belt's section.
        is_repeat = kind in self.kinds_read and kind not in _GEOMETRIC_KINDS
        is_aside = kind is None and bool(re.search(r"\w", _NUMBERED.sub("", text)))
        return context._about() if is_repeat or is_aside else context

    def _with_belt(self, text: str) -> "Context":
        series = meanings("series", text)
        if mentions := _profiles_headed(text):
            kind = self.kind if self.kind in RATING_KINDS or _kind_of(text) else None
            return replace(self._about(mentions, series, meanings("materials", text)), kind=kind)
        if series and (len(series) > 1 or not re.search(r"\w", _BRACKETED.sub("", without("series", text)))):
            return replace(self._about(), section=series if len(series) == 1 else ())
        return self._about() if _UNKNOWN_PROFILE.match(text) else self

    def _about(
        self, mentions: tuple[Mention, ...] = (), series: tuple[str, ...] = (), material: tuple[str, ...] = ()
    ) -> "Context":
        fresh = replace(self, unit=None, reference_width_mm=None, kinds_read=frozenset())
        return replace(fresh, mentions=mentions, series=series, material=material)


def _kind_of(text: str) -> str | None:
    """The kind of table that a caption announces. A remark that only speaks of such a table announces none."""
    kind = meaning("captions", text)
    if kind is None or _NUMBERED.match(text) or _profiles_headed(text):
        return kind
    remainder = re.sub(r"\W|\d|表|一覧|table|s$", "", _BRACKETED.sub("", without("captions", text)))
    return kind if len(remainder) <= 2 or _UNKNOWN_PROFILE.match(text) else None


def _profiles_headed(text: str) -> tuple[Mention, ...]:
    """The profiles that a heading is about. An order code such as KP 20 T10-15 BF is about none."""
    rest = PROFILE.sub(" ", _BRACKETED.sub(" ", _NUMBERED.sub(" ", text)))
    if len(_BARE_NUMBER.findall(rest)) > 1:
        return ()
    mentions = profiles_in(text)
    # L and H are also symbols in formulas and drawings.
    is_symbol = all(len(mention.profile) == 1 for mention in mentions) and not _LONE_LETTER.search(text)
    return () if is_symbol else mentions
