"""Composing turns without leaving axis and angle."""

import numpy as np
from numpy.typing import ArrayLike

from rotascope.core.arrays import Array, Parts, cross, dot, evaluate, finite, parts_last, unit_parts


def compose_axis_angle(
    second_axis: ArrayLike, second_angle: ArrayLike, first_axis: ArrayLike, first_angle: ArrayLike
) -> tuple[Array, Array]:
    """Rodrigues' direct form: the axis, and the angle from 0 to 2π, of the first turn followed by the second."""
    both = evaluate(
        _rodrigues,
        unit_parts(second_axis, "the second axis"),
        finite(second_angle, "the second angle")[None],
        unit_parts(first_axis, "the first axis"),
        finite(first_angle, "the first angle")[None],
    )
    return parts_last(both[:3]), both[3]


def _rodrigues(a: Array, a_angle: Array, b: Array, b_angle: Array) -> Parts:
    ca, sa, cb, sb = np.cos(a_angle[0] / 2), np.sin(a_angle[0] / 2), np.cos(b_angle[0] / 2), np.sin(b_angle[0] / 2)
    x, y, z = (sa * cb * p + ca * sb * q + sa * sb * n for p, q, n in zip(a, b, cross(a, b), strict=True))
    sine = np.hypot(np.hypot(x, y), z)
    cancelled = sine == 0
    divisor = sine + cancelled
    return x / divisor + cancelled, y / divisor, z / divisor, 2 * np.arctan2(sine, ca * cb - sa * sb * dot(a, b))
