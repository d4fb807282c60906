"""Whole processes: to the window's first frame, and through `rotascope convert`."""

import subprocess
import sys
from pathlib import Path

from benchmarks.report import at_most, medians

# Both leave as soon as the first frame has been swapped.
EMPTY_WINDOW = """
import os
from OpenGL import GL
from PySide6.QtOpenGLWidgets import QOpenGLWidget
from PySide6.QtWidgets import QApplication
class Empty(QOpenGLWidget):
    def paintGL(self):
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
app = QApplication([])
window = Empty()
window.resize(1280, 720)
window.frameSwapped.connect(lambda: os._exit(0))
window.show()
app.exec()
"""
OUR_WINDOW = """
import os
from rotascope.cli.main import main
from rotascope.cli.window import import_ahead_of_qt
import_ahead_of_qt()
from PySide6.QtWidgets import QApplication
run = QApplication.exec
def run_to_first_frame():
    window, = (each for each in QApplication.topLevelWidgets() if each.isVisible())
    window.viewport.canvas.frameSwapped.connect(lambda: (QApplication.processEvents(), os._exit(0)))
    run()
QApplication.exec = run_to_first_frame
main([])
"""


def process(*command):
    return lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL, timeout=60)


def main():
    windows = medians(
        *(process(sys.executable, "-c", code) for code in (OUR_WINDOW, EMPTY_WINDOW)), rounds=15, warm_up=2
    )
    at_most("Start to first frame", *windows, 1.5, "empty GL window")
    command = Path(sys.executable).with_name("rotascope")
    convert = process(command, "convert", "10 20 30", "--from", "kuka", "--to", "quat-xyzw")
    times = medians(convert, process(sys.executable, "-c", "import numpy"), rounds=31)
    at_most("`rotascope convert`", *times, 1.6, "`import numpy`")


if __name__ == "__main__":
    main()
