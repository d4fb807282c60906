"""From a slider's mouse event to the finished frame, in each lab, and Python's share of that."""

import functools
import statistics
import sys
import time

import pyqtgraph as pg
from PySide6.QtOpenGL import QOpenGLWindow
from PySide6.QtOpenGLWidgets import QOpenGLWidget
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from benchmarks.driver import VIEWPORT, Drag, Frames, lab_window, show_lab
from benchmarks.report import at_most, medians, ms, row
from rotascope.labs.registry import LABS
from rotascope.render.application import gl_format
from rotascope.render.gl import GL
from rotascope.ui.viewport import Canvas
from rotascope.ui.window import Window

MOVES = 160
# The calls in which the driver draws, or waits for drawing.
DRIVER_CALLS = ("glClear", "glDrawArrays", "glDrawArraysInstanced", "glDrawElementsInstanced")


class PythonShare:
    """Time inside our event handlers and every Python paint method, less the time inside the driver's draw calls.

    What those methods ask of Qt, such as drawing text, counts as Python's.
    """

    def __init__(self):
        self.seconds = 0.0
        self._depth = 0
        ours = [
            kind
            for name, module in list(sys.modules.items())
            if name.startswith("rotascope")
            for kind in vars(module).values()
            if isinstance(kind, type) and issubclass(kind, QWidget) and kind.__module__ == name
        ]
        for kind in (*ours, pg.GraphicsView):
            if "paintEvent" in vars(kind):
                kind.paintEvent = self._counted(kind.paintEvent)
        Window.refresh, Canvas.paintGL = self._counted(Window.refresh), self._counted(Canvas.paintGL)
        Drag.move = self._counted(Drag.move)
        for name in DRIVER_CALLS:
            setattr(GL, name, self._not_counted(getattr(GL, name)))

    def _counted(self, method):
        @functools.wraps(method)
        def counted(*arguments):
            self._depth += 1
            started = time.perf_counter()
            method(*arguments)
            self._depth -= 1
            self.seconds += 0 if self._depth else time.perf_counter() - started

        return counted

    def _not_counted(self, call):
        def not_counted(*arguments):
            started = time.perf_counter()
            call(*arguments)
            self.seconds -= time.perf_counter() - started if self._depth else 0

        return not_counted


def empty(kind):
    class Empty(kind):
        def paintGL(self):
            GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)

    surface = Empty()
    surface.setFormat(gl_format())
    surface.resize(VIEWPORT)
    return surface


def baseline(kind):
    surface = empty(kind)
    frames = Frames(surface)
    frames.after(surface.show)
    QTest.qWait(100)
    (seconds,) = medians(lambda: frames.after(surface.update), rounds=MOVES // 2, warm_up=5)
    surface.close()
    return seconds


def measure(window, share):
    frames, drag, shares = Frames(window.viewport.canvas), Drag(window), []

    def move():
        share.seconds = 0.0
        frames.after(drag.move)
        shares.append(share.seconds)

    (seconds,) = medians(move, rounds=MOVES, warm_up=10)
    drag.release()
    return seconds, statistics.median(shares[10:])


def main():
    share = PythonShare()
    window = lab_window()
    for name in sys.argv[1:] or LABS:
        title, is_wall = LABS[name].title, name == "conventions"
        widget = baseline(QOpenGLWidget)
        show_lab(window, name)
        seconds, python = measure(window, share)
        at_most(f"Slider to frame: {title}", seconds, widget, 5 if is_wall else 3, "empty GL widget")
        limit = 8 if is_wall else 5
        row(f"Python's share: {title}", ms(python), target=f"≤ {limit} ms", met=python * 1e3 <= limit)
    row("For scale: an empty native GL window", "", ms(baseline(QOpenGLWindow)))


if __name__ == "__main__":
    main()
