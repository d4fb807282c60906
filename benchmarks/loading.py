"""A million rows of time, position and quaternion, against numpy.loadtxt and evo."""

import tempfile
from pathlib import Path

import numpy as np
from evo.tools.file_interface import read_tum_trajectory_file

from benchmarks.report import at_least, at_most, medians, ms, row, timed
from rotascope import Rotation, integrate
from rotascope.formats.recording.reader import read_recording
from rotascope.scene.opening import open_named
from rotascope.scene.scene import Scene

ROWS = 1_000_000


def main():
    random = np.random.default_rng(1)
    poses = integrate(Rotation.from_rotvec([0, 0, 0]), random.normal(size=(ROWS - 1, 3)), 0.01)
    places = np.cumsum(random.normal(size=(ROWS, 3)), axis=0) / 100
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "trajectory.txt")
        np.savetxt(file, np.c_[1.7e9 + np.arange(ROWS) / 100, places, poses.as_quat_xyzw()], "%.6f")
        ours, plain = medians(lambda: read_recording(file), lambda: np.loadtxt(file), rounds=7)
        at_most("Loading a million rows", ours, plain, 1.5, "`numpy.loadtxt`")
        at_least("The same", ours, timed(lambda: read_tum_trajectory_file(file)), None, "evo")
        (opening,) = medians(lambda: open_named(str(file), Scene()), rounds=3)
        row("The same, with its findings and plots", ms(opening))


if __name__ == "__main__":
    main()
