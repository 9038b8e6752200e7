"""Embedded fonts, with a fallback for each character that the first lacks."""

import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

JAPANESE = ("ipaexg.ttf", "fonts-ipaexfont-gothic")
CHINESE = ("wqy-microhei.ttc", "fonts-wqy-microhei")
SYMBOLS = ("DejaVuSans.ttf", "fonts-dejavu-core")
UNBREAKABLE = re.compile(r"[!-~±φ※]+|.")


class Fonts:
    def __init__(self, folder: Path, is_chinese: bool) -> None:
        self.is_chinese = is_chinese
        self._names: dict[int, str] = {}
        for file, package in (CHINESE, JAPANESE, SYMBOLS) if is_chinese else (JAPANESE, CHINESE, SYMBOLS):
            if not (path := next(folder.rglob(file), None)):
                raise SystemExit(f"{file} is not under {folder}; on Debian it is in the package {package}")
            font = TTFont(file, str(path))
            pdfmetrics.registerFont(font)
            self._names = dict.fromkeys(vars(font.face)["charToGlyph"], file) | self._names

    def width_pt(self, text: str, size_pt: float) -> float:
        return sum(pdfmetrics.stringWidth(run, name, size_pt) for name, run in self._runs(text))

    def draw(self, canvas: Canvas, x: float, y: float, text: str, size_pt: float) -> None:
        for name, run in self._runs(text):
            canvas.setFont(name, size_pt)
            canvas.drawString(x, y, run)
            x += pdfmetrics.stringWidth(run, name, size_pt)

    def wrap(self, text: str, size_pt: float, width_pt: float) -> list[str]:
        """Break at spaces, and inside a word that is too wide by itself, but never inside a number or a code."""
        lines = [""]
        for word in text.split():
            is_breakable = self.width_pt(word, size_pt) > width_pt
            for index, piece in enumerate(UNBREAKABLE.findall(word) if is_breakable else [word]):
                longer = f"{lines[-1]}{'' if index else ' '}{piece}".lstrip()
                if lines[-1] and self.width_pt(longer, size_pt) > width_pt:
                    lines.append(piece)
                else:
                    lines[-1] = longer
        return lines

    def _runs(self, text: str) -> Iterator[tuple[str, str]]:
        for name, run in groupby(text, key=lambda character: self._names.get(ord(character))):
            characters = "".join(run)
            if name is None:
                raise SystemExit(f"no font has {characters!r}, in {text!r}")
            yield name, characters
