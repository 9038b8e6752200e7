"""Look up catalog wording: header words, captions, series, units and profile names."""

import re
import tomllib
import unicodedata
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from beltcat.profiles import PITCH_MM

VOCABULARY: dict[str, Any] = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8"))

# Radicals that NFKC leaves alone, and the dashes and tildes of CJK fonts.
_LOOK_ALIKES = str.maketrans("⻭⻮⻑⻓⻋−‐‑‒–—―〜∼", "歯齿長长车-------~~")
_GARBLED = {"ブーリ": "プーリ", "プーリー": "プーリ"}


class Mention(NamedTuple):
    """A profile named in a text, with the series that its prefix and suffix stand for."""

    profile: str
    series: str | None
    is_series_exact: bool


def plain(text: str) -> str:
    """Words in their usual code points. Not for numbers: NFKC turns 10³ into 103."""
    return unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES)


@cache
def squeezed(text: str) -> str:
    text = "".join(plain(text).split()).casefold()
    for garbled, meant in _GARBLED.items():
        text = text.replace(garbled, meant)
    return text


@cache
def meanings(section: str, text: str) -> tuple[str, ...]:
    """The entries of a vocabulary section that a text holds, longest wording first."""
    rest, found = squeezed(text), []
    for wording, names in _wordings(section):
        if (rest == wording[1:]) if wording.startswith("=") else (wording in rest):
            found += names
            rest = rest.replace(wording.lstrip("="), "\0")
    return tuple(dict.fromkeys(found))


def meaning(section: str, text: str) -> str | None:
    return next(iter(meanings(section, text)), None)


def without(section: str, text: str) -> str:
    """What is left of a text when the wording of a section is taken out."""
    rest = squeezed(text)
    for wording, _ in _wordings(section):
        rest = rest.replace(wording, "")
    return rest


@cache
def _wordings(section: str) -> list[tuple[str, list[str]]]:
    names: dict[str, list[str]] = {}
    for name, wordings in VOCABULARY[section].items():
        for wording in wordings:
            names.setdefault(squeezed(wording), []).append(name)
    return sorted(names.items(), key=lambda item: -len(item[0]))


def unit_in(text: str) -> str | None:
    """The unit that a label names. A unit after a number, as in 7.5 kW, is a quantity and does not count."""
    text = plain(text)
    return next((unit for unit in VOCABULARY["units"] if _unit_pattern(unit).search(text)), None)


@cache
def _unit_pattern(unit: str) -> re.Pattern[str]:
    choices = "|".join(re.escape(plain(spelling)) for spelling in VOCABULARY["units"][unit])
    case = re.IGNORECASE if unit == "kW" else re.NOFLAG
    return re.compile(rf"(?<![A-Za-z\d/])(?<!\d )({choices})(?![A-Za-z/])", case)


def _profile_pattern() -> re.Pattern[str]:
    def spaced(name: str) -> str:
        return re.sub(r"(?<=[A-Z])(?=\d)", " ?", re.escape(name))

    def choices(names: list[str]) -> str:
        return "|".join(map(spaced, sorted(names, key=len, reverse=True)))

    suffixes = [suffix for suffixes in VOCABULARY["suffixes"].values() for suffix in suffixes]
    return re.compile(
        rf"(?<![A-Za-z\d.])(?:(?P<prefix>{choices(list(VOCABULARY['prefixes']))})[- ]?)?"
        rf"(?P<profile>{choices(list(PITCH_MM))})(?: ?(?P<suffix>{choices(suffixes)}))?(?![A-Za-z\d]|\.\d)"
    )


PROFILE = _profile_pattern()


@cache
def profiles_in(text: str) -> tuple[Mention, ...]:
    mentions = []
    for match in PROFILE.finditer(plain(text)):
        series = VOCABULARY["prefixes"].get(match["prefix"]) or None
        is_exact = match["suffix"] in VOCABULARY["suffixes"].get(match["prefix"], ())
        series = f"{series} {match['suffix']}" if is_exact else series
        mentions.append(Mention(match["profile"].replace(" ", ""), series, is_exact))
    return tuple(dict.fromkeys(mentions))


def only_profiles(text: str) -> tuple[Mention, ...]:
    """The profiles of a cell that names nothing else."""
    return () if re.search(r"[^\W形型]", PROFILE.sub("", plain(text))) else profiles_in(text)
