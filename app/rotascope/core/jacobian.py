"""The left Jacobian of the exponential map, applied to vectors. The right one is the left one of −rotvec."""

import numpy as np

from rotascope.core.arrays import Array

# Below this angle the closed forms cancel, and four terms of their series are exact to rounding.
_SERIES_BELOW = 0.05


def left_jacobian(rotvec: Array, vector: Array) -> Array:
    angle, squared, small = _angles(rotvec)
    first = 0.5 * np.sinc(np.sqrt(squared) / (2 * np.pi)) ** 2
    series = 1 / 6 - squared * (1 / 120 - squared * (1 / 5040 - squared / 362880))
    second = np.where(small, series, (angle - np.sin(angle)) / angle**3)
    return _polynomial(rotvec, vector, first, second)


def inverse_left_jacobian(rotvec: Array, vector: Array) -> Array:
    angle, squared, small = _angles(rotvec)
    series = 1 / 12 + squared * (1 / 720 + squared * (1 / 30240 + squared / 1209600))
    second = np.where(small, series, (1 - 0.5 * angle / np.tan(0.5 * angle)) / angle**2)
    return _polynomial(rotvec, vector, -0.5, second)


def _angles(rotvec: Array) -> tuple[Array, Array, np.ndarray]:
    squared = (rotvec * rotvec).sum(axis=-1, keepdims=True)
    return np.maximum(np.sqrt(squared), _SERIES_BELOW), squared, squared < _SERIES_BELOW**2


def _polynomial(rotvec: Array, vector: Array, first: Array | float, second: Array) -> Array:
    once = np.cross(rotvec, vector)
    result: Array = vector + first * once + second * np.cross(rotvec, once)
    return result
