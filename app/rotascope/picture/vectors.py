"""Arithmetic on single 3-vectors. numpy's general routines cost far more than the sums at this size."""

import math
from collections.abc import Sequence

import numpy as np

from rotascope.core import arrays
from rotascope.core.arrays import Array

Vector = Sequence[float] | Array
Triple = tuple[float, float, float]

ORIGIN: Triple = (0.0, 0.0, 0.0)
BASIS = np.eye(3)


def floats(vector: Vector) -> Sequence[float]:
    return vector.tolist() if isinstance(vector, np.ndarray) else vector


def triple(vector: Vector) -> Triple:
    x, y, z = floats(vector)
    return float(x), float(y), float(z)


def length(vector: Vector) -> float:
    return math.hypot(*floats(vector))


def unit(vector: Vector) -> Array:
    """Zero stays zero."""
    return np.asarray(vector, dtype=np.float64) / (length(vector) or 1.0)


def cross(a: Vector, b: Vector) -> Array:
    return np.array(arrays.cross(floats(a), floats(b)))


def perpendicular(direction: Vector) -> Array:
    """Some unit vector at right angles to a unit `direction`."""
    x, y, z = floats(direction)
    return unit((-y, x, 0.0) if abs(z) < 0.9 else (z, 0.0, -x))


def across(vector: Vector, axis: Array) -> Array:
    """The part of `vector` at right angles to a unit `axis`."""
    v, n = floats(vector), floats(axis)
    along = arrays.dot(v, n)
    return np.array((v[0] - along * n[0], v[1] - along * n[1], v[2] - along * n[2]))
