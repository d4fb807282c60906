"""Kernels between quaternions and Euler angles: one algorithm for all 24 conventions."""

from typing import Any

import numpy as np

from rotascope.core.arrays import Array, Parts
from rotascope.core.conventions import Convention
from rotascope.core.trigonometry import acute_phase, half_cos_sin, phase

# Nearer to gimbal lock than this, in radians, the split between the outer angles is rounding noise. Setting the
# last one to zero there moves the pose by at most twice this.
LOCK_NOISE = 2e-15


def _layout(convention: Convention) -> tuple[int, int, int, int]:
    """The intrinsic form's first, middle and remaining axes as quaternion indices, and their parity."""
    first, middle, _ = convention.axes if convention.intrinsic else convention.axes[::-1]
    return first + 1, middle + 1, 4 - first - middle, 1 if (middle - first) % 3 == 1 else -1


def from_euler(convention: Convention, angles: Array) -> Parts:
    i, j, k, parity = _layout(convention)
    (ca, sa), (cb, sb), (cc, sc) = map(half_cos_sin, angles if convention.intrinsic else angles[::-1])
    w, qi, qj, qk = ca * cb, sa * cb, ca * sb, parity * sa * sb
    q: list[Any] = [0.0] * 4
    turned = parity * sc
    if convention.proper:
        q[0], q[i], q[j], q[k] = w * cc - qi * sc, qi * cc + w * sc, qj * cc + qk * turned, qk * cc - qj * turned
    else:
        q[0], q[k], q[i], q[j] = w * cc - qk * sc, qk * cc + w * sc, qi * cc + qj * turned, qj * cc - qi * turned
    return q


def to_euler(convention: Convention, q: Parts) -> Parts:
    """The three angles, then the distance to gimbal lock.

    The quaternion splits into two complex numbers, a + ib and c + id. Their phases are half the sum and half the
    difference of the outer angles, and the ratio of their lengths gives the middle one. Lock is one of them
    vanishing; the other's phase stays accurate, so the pose does too.
    """
    i, j, k, parity = _layout(convention)
    w, qi, qj, qk = q[0], q[i], q[j], q[k]
    if convention.proper:
        a, b, c, d = w, qi, qj, parity * qk
    else:
        a, b, c, d = w + parity * qj, qi + qk, w - parity * qj, qi - qk
    sum_length, difference_length = np.sqrt(a * a + b * b), np.sqrt(c * c + d * d)
    if convention.proper:
        middle = 2 * acute_phase(difference_length, sum_length)
        distance = np.minimum(middle, np.pi - middle)
    else:
        middle = acute_phase(2 * (w * qj + parity * qi * qk), sum_length * difference_length)
        distance = 0.5 * np.pi - np.abs(middle)
    locked = distance < LOCK_NOISE
    if locked.any():
        # Give the vanished number the phase that makes the last angle applied zero.
        sign = 1 if convention.intrinsic else -1
        no_sum = locked & (sum_length < difference_length)
        a, b = np.where(no_sum, c, a), np.where(no_sum, sign * d, b)
        c, d = np.where(locked & ~no_sum, a, c), np.where(locked & ~no_sum, sign * b, d)
    ac, bd, bc, ad = a * c, b * d, b * c, a * d
    first, last = phase(bc + ad, ac - bd), phase(bc - ad, ac + bd)
    return (first, middle, last, distance) if convention.intrinsic else (last, middle, first, distance)
