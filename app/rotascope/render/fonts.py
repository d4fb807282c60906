"""Text as Qt shapes it, in pieces that can be cached: each digit alone, and the runs between digits whole."""

import re
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QFontDatabase, QFontMetricsF, QImage, QPainter

from rotascope.picture.lettering import BASELINE, LINE_HEIGHT

# Long runs are cut at a space, so that no piece is wider than the atlas.
_PIECES = re.compile(r"\d|\D{1,24}(?=[\d ]|$)|\D{1,24}", re.DOTALL)


def split(text: str) -> list[str]:
    return _PIECES.findall(text)


@cache
def font(size: int, bold: bool) -> QFont:
    result = QFontDatabase.systemFont(QFontDatabase.SystemFont.GeneralFont)
    result.setFamilies(["DejaVu Sans", result.family()])
    result.setPixelSize(max(size, 1))
    result.setBold(bold)
    result.setFeature(QFont.Tag("tnum"), 1)
    result.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return result


@lru_cache(maxsize=4096)
def advance(piece: str, size: int, bold: bool) -> int:
    """Whole pixels, so that every piece lands on the pixel grid and stays sharp."""
    return round(QFontMetricsF(font(size, bold)).horizontalAdvance(piece))


@lru_cache(maxsize=2048)
def measure(text: str, size: int, bold: bool) -> float:
    return sum([advance(piece, size, bold) for piece in split(text)])


def margin(size: int) -> int:
    """Room round a piece for its halo, and for glyphs that overhang."""
    return size // 6 + 2


def rasterise(piece: str, size: int, bold: bool) -> NDArray[np.uint8]:
    """Shape (height, width, 2): the coverage of the glyphs, and of a halo round them."""
    edge = margin(size)
    width, height = advance(piece, size, bold) + 2 * edge, round(size * LINE_HEIGHT) + 2 * edge
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    painter = QPainter(image)
    painter.setFont(font(size, bold))
    painter.setPen(Qt.GlobalColor.white)
    painter.drawText(QPointF(edge, edge + round(size * BASELINE)), piece)
    painter.end()
    glyphs = (np.frombuffer(image.constBits(), np.uint32).reshape(height, width) >> 24).astype(np.uint8)
    halo = glyphs.copy()
    for _ in range(max(size // 7, 1)):
        halo[1:-1] = np.maximum(np.maximum(halo[:-2], halo[2:]), halo[1:-1])
        halo[:, 1:-1] = np.maximum(np.maximum(halo[:, :-2], halo[:, 2:]), halo[:, 1:-1])
    return np.stack([glyphs, halo], axis=-1)
