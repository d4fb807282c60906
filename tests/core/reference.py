"""Hard cases, and answers to 40 digits that share no formula with the core."""

import mpmath
import numpy as np
from scipy.spatial.transform import Rotation as SciPyRotation

from rotascope import Rotation
from rotascope.core.arrays import BLOCK_ROWS

mp = mpmath.mp.clone()
mp.dps = 40

TOLERANCE = 1e-14
SHAPES = [(), (1,), (0,), (3,), (4,), (2, 0, 3), (2, 3, 4), (BLOCK_ROWS + 5,)]
HARD_ANGLES = [0, 1e-300, 1e-12, 1e-8, 1e-4, 1, np.pi / 2, 3, np.pi - 1e-9, np.pi, np.pi + 1e-9, 2 * np.pi - 1e-12]
_AXES = np.array([*np.eye(3), [1, -1, 0], [0, -1, -1], [1, 1, 1], [-0.3, 0.5, 0.81], [1e-9, 1, -1e-5]])
HARD_ROTVECS = np.array([angle * axis / np.linalg.norm(axis) for angle in HARD_ANGLES for axis in _AXES])


def random_rotations(shape, seed=0):
    return Rotation.from_quat_wxyz(np.random.default_rng(seed).normal(size=(*shape, 4)))


def in_scipy(rotation):
    return SciPyRotation.from_quat(rotation.as_quat_xyzw())


def assert_same(actual, expected, within=TOLERANCE):
    """The angle between two rotations, ours or SciPy's, is twice the chord between their quaternions."""
    p, q = (each.as_quat_xyzw() if isinstance(each, Rotation) else each.as_quat() for each in (actual, expected))
    assert p.shape == q.shape
    chord = np.minimum(np.linalg.norm(p - q, axis=-1), np.linalg.norm(p + q, axis=-1))
    assert 2 * np.max(chord, initial=0) <= within


def exact_turn(axis, angle=None):
    """Rodrigues' matrix. Without an angle, `axis` is a rotation vector."""
    vector = mp.matrix([float(part) for part in axis])
    length = mp.norm(vector)
    if not length:
        return mp.eye(3)
    x, y, z = vector / length
    skew, angle = mp.matrix([[0, -z, y], [z, 0, -x], [-y, x, 0]]), length if angle is None else mp.mpf(angle)
    return mp.eye(3) + mp.sin(angle) * skew + (1 - mp.cos(angle)) * skew * skew


def exact_euler(angles, name):
    kind, sequence = name.split("-")
    a, b, c = (exact_turn(np.eye(3)["xyz".index(axis)], angle) for axis, angle in zip(sequence, angles, strict=True))
    return a * b * c if kind == "intrinsic" else c * b * a


def exact_quaternion(wxyz):
    w, *vector = (float(part) for part in wxyz)
    return exact_turn(vector, 2 * mp.atan2(mp.norm(vector), w))


def exact_error(a, b):
    """The angle between two matrices that are close."""
    return float(mp.mnorm(a - b, "f") / mp.sqrt(2))
