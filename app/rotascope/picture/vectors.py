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


def triple(vector: Vector) -> Triple:
    x, y, z = vector
    return float(x), float(y), float(z)


def length(vector: Vector) -> float:
    return math.hypot(*vector)


def unit(vector: Vector) -> Array:
    """Zero stays zero."""
    return np.asarray(vector, dtype=np.float64) / (length(vector) or 1.0)


def cross(a: Vector, b: Vector) -> Array:
    return np.array(arrays.cross(triple(a), triple(b)))


def perpendicular(direction: Vector) -> Array:
    """Some unit vector at right angles to a unit `direction`."""
    x, y, z = direction
    return unit((-y, x, 0.0) if abs(z) < 0.9 else (z, 0.0, -x))


def across(vector: Vector, axis: Array) -> Array:
    """The part of `vector` at right angles to a unit `axis`."""
    part: Array = vector - (axis @ vector) * axis
    return part


def turned(vector: Vector, axis: Array, angle: float) -> Array:
    """For placing a label or an arrowhead on an arc about a unit `axis`."""
    radial = across(vector, axis)
    return vector + (math.cos(angle) - 1) * radial + math.sin(angle) * cross(axis, radial)
