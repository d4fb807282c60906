"""A picture's plots in pyqtgraph, for the window and for exports alike."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QMouseEvent
from PySide6.QtWidgets import QFrame

from rotascope.picture.picture import Curve, Plot
from rotascope.picture.theme import Ink, Theme
from rotascope.render.fonts import font

_TEXT_SIZE = 11
# In place of a suffix: the axis holds powers of ten.
_LOG = "log"


class PlotView(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    """Plots side by side. Only what has changed since the last call is handed to pyqtgraph."""

    def __init__(self, theme: Theme, scale: float = 1.0, transparent: bool = False) -> None:
        super().__init__()
        self.theme, self._scale = theme, scale
        self._panes: list[_Pane] = []
        self._held: _Pane | None = None
        self.dragged: Callable[[Plot, float], None] = lambda _plot, _x: None
        self.released: Callable[[], None] = lambda: None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setBackground(None if transparent else theme.hex[Ink.BACKGROUND])
        self.ci.setContentsMargins(4 * scale, 0, 12 * scale, 2 * scale)

    def show_plots(self, plots: Sequence[Plot]) -> None:
        if len(plots) != len(self._panes):
            self.ci.clear()
            self._held = None
            self._panes = [
                _Pane(
                    self.ci.addPlot(enableMenu=False, axisItems={side: _Axis(side) for side in ("left", "bottom")}),
                    self.theme,
                    self._scale,
                )
                for _ in plots
            ]
        for pane, plot in zip(self._panes, plots, strict=True):
            pane.show(plot)

    def settle(self) -> None:
        """Do now what the event loop would do before painting, for a caller that paints the scene itself."""
        self.ci.layout.activate()
        for pane in self._panes:
            pane.item.layout.activate()
        self.scene().prepareForPaint()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = self.mapToScene(event.position().toPoint())
        self._held = next((pane for pane in self._panes if pane.item.sceneBoundingRect().contains(at)), None)
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held and self._held.plot:
            box = self._held.item.vb
            x = box.mapSceneToView(self.mapToScene(event.position().toPoint())).x()
            self.dragged(self._held.plot, float(np.clip(x, *box.viewRange()[0])))

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        self._held = None
        self.released()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)


class _Axis(pg.AxisItem):  # type: ignore[misc]
    """Ticks with a true minus sign and a unit, on multiples of 45° where they are degrees."""

    suffix, in_degrees = "", False

    def tickSpacing(self, low: float, high: float, pixels: float) -> Any:
        most = max(pixels / (self.style["tickFont"].pixelSize() * (2 if self.orientation == "left" else 7)), 2)
        least = abs(high - low) / most
        if self.in_degrees and 20 < least <= 360:
            return [(next(step for step in (45, 90, 180, 360) if step >= least), 0)]
        decade = 10.0 ** np.floor(np.log10(least or 1))
        return [(max(next(decade * n for n in (1, 2, 5, 10) if decade * n >= least), self.suffix == _LOG), 0)]

    def tickStrings(self, values: list[float], _scale: float, _spacing: float) -> list[str]:
        texts = [
            f"1e{value:.0f}" if self.suffix == _LOG else f"{value:z.8g}{self.suffix}" for value in np.round(values, 9)
        ]
        return [text.replace("-", "−") for text in texts]


class _Pane:
    def __init__(self, item: Any, theme: Theme, scale: float) -> None:
        self.item, self._theme, self._scale = item, theme, scale
        self.plot: Plot | None = None
        self._lines: list[Any] = []
        self._heading, self._ranges = "", (0.0, 0.0, 0.0, 0.0)
        item.hideButtons()
        item.setMouseEnabled(False, False)
        item.vb.disableAutoRange()
        text = font(round(_TEXT_SIZE * scale), False)
        for side in ("left", "bottom"):
            axis = item.getAxis(side)
            axis.setPen(self._pen(Ink.BORDER, 1))
            axis.setTickPen(self._pen(Ink.GRID, 1))
            axis.setTextPen(theme.hex[Ink.MUTED])
            axis.setStyle(tickFont=text, maxTickLevel=0, tickLength=round(-4 * scale), tickTextOffset=round(4 * scale))
        item.getAxis("left").setWidth(44 * scale)
        item.getAxis("bottom").setHeight(21 * scale)
        item.titleLabel.item.setFont(text)
        self._marks = pg.PlotCurveItem(pen=self._pen(Ink.WARNING, 1, alpha=0.45), connect="pairs")
        self._cursor = pg.InfiniteLine(pen=self._pen(Ink.TEXT, 1.5))
        self._cursor.setZValue(1)
        item.addItem(self._marks, ignoreBounds=True)
        item.addItem(self._cursor, ignoreBounds=True)

    def show(self, plot: Plot) -> None:
        before, self.plot = self.plot, plot
        if before is None or before.curves is not plot.curves or before.marks != plot.marks:
            self._show_curves(plot, before.curves if before else ())
        self._cursor.setPos(plot.cursor)

    def _show_curves(self, plot: Plot, before: Sequence[Curve]) -> None:
        while len(self._lines) > len(plot.curves):
            self.item.removeItem(self._lines.pop())
        while len(self._lines) < len(plot.curves):
            self._lines.append(pg.PlotCurveItem())
            self._lines[-1].setSegmentedLineMode("on")
            self.item.addItem(self._lines[-1], ignoreBounds=True)
        heights = [np.log10(curve.y) if plot.log_y else curve.y for curve in plot.curves]
        for index, (line, curve, y) in enumerate(zip(self._lines, plot.curves, heights, strict=True)):
            if index >= len(before) or before[index] is not curve:
                pen = self._pen(curve.ink, 1 if curve.dashed else 1.8, curve.dashed)
                line.setData(curve.x, y, pen=pen, connect="finite", antialias=True)
        self._show_ranges(plot, heights)
        low, high = self._ranges[2:]
        if plot.marks or self._marks.xData is not None:
            self._marks.setData(np.repeat(plot.marks, 2), np.tile([low, high], len(plot.marks)), connect="pairs")
        self._show_heading(plot)

    def _show_ranges(self, plot: Plot, heights: list[Any]) -> None:
        left, right = min(curve.x[0] for curve in plot.curves), max(curve.x[-1] for curve in plot.curves)
        finite = np.concatenate(heights)
        finite = finite[np.isfinite(finite)]
        low, high = plot.y_range or (_rounded_out(finite.min(), finite.max()) if len(finite) else (0.0, 1.0))
        ranges = (float(left), float(max(right, left + 1e-6)), low, high)
        if ranges != self._ranges:
            self._ranges = ranges
            left_axis, bottom = self.item.getAxis("left"), self.item.getAxis("bottom")
            left_axis.suffix, left_axis.in_degrees = _LOG if plot.log_y else "", "(°)" in plot.title
            bottom.suffix, bottom.in_degrees = plot.x_unit, plot.x_unit == "°"
            self.item.vb.setRange(xRange=ranges[:2], yRange=ranges[2:], padding=0.012)

    def _show_heading(self, plot: Plot) -> None:
        """The title, with the curves' names in their colours for a legend."""
        words = [(plot.title, Ink.MUTED), *((c.name, c.ink) for c in plot.curves)]
        heading = " &nbsp; ".join(
            f'<span style="color:{self._theme.hex[ink]}">{escape(text)}</span>' for text, ink in words
        )
        if heading != self._heading:
            self._heading = heading
            self.item.setTitle(heading, size=f"{round(_TEXT_SIZE * self._scale)}px", justify="left")
            # A long heading must not force its plot wider than its share.
            self.item.titleLabel._sizeHint = {}
            self.item.titleLabel.updateMin = lambda: None
            self.item.titleLabel.setMinimumSize(0, 0)
            self.item.titleLabel.setMaximumHeight(24 * self._scale)
            self.item.layout.setRowFixedHeight(0, 24 * self._scale)

    def _pen(self, ink: Ink, width: float, dashed: bool = False, alpha: float = 1.0) -> Any:
        colour = QColor(self._theme.hex[ink])
        colour.setAlphaF(alpha)
        return pg.mkPen(
            colour, width=width * self._scale, style=Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        )


def _rounded_out(low: float, high: float) -> tuple[float, float]:
    """Limits that move in steps, so that the axis holds still through small changes."""
    step = 2.0 ** np.floor(np.log2(max(high - low, 1e-3 * abs(high), 1e-9) / 8))
    return float((np.ceil(low / step - 0.2) - 1) * step), float((np.floor(high / step + 0.2) + 1) * step)
