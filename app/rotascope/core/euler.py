"""Euler angles beyond conversion: their turns one by one, their lock, and keeping them continuous."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from rotascope.core.arrays import Array, evaluate
from rotascope.core.conventions import CONVENTIONS, Convention
from rotascope.core.euler_kernels import LOCK_NOISE, to_euler
from rotascope.core.rotation import Rotation, parts_of

# Within this of lock, in radians, typed or dragged values no longer say how the outer angles should be split.
AT_LOCK = 1e-9
_AXES = np.eye(3)


def wrapped(angles: ArrayLike) -> Array:
    """The same angles within ±π."""
    array = np.asarray(angles, dtype=np.float64)
    result: Array = array - 2 * np.pi * np.round(array / (2 * np.pi))
    return result


def elementary_turns(angles: ArrayLike, convention: Convention) -> Rotation:
    """The three single-axis turns, in the order applied, along the batch's last dimension."""
    return Rotation.from_axis_angle(_AXES[list(convention.axes)], angles)


def turn_axes(angles: Array, convention: Convention) -> Array:
    """The gimbal's three axles in world coordinates, as rows, in the order applied."""
    if not convention.intrinsic:
        return turn_axes(angles[..., ::-1], convention.twin)[..., ::-1, :]
    # Each axle is moved only by the turns before it: the second by Rᵢ(α), and the third by Rᵢ(α) Rⱼ(β).
    i, j, _ = convention.axes
    k, parity = 3 - i - j, 1 if (j - i) % 3 == 1 else -1
    (ca, cb), (sa, sb) = np.cos(angles.T[:2]), parity * np.sin(angles.T[:2])
    along_i, along_k = (cb, -sb) if convention.proper else (sb, cb)
    axles = np.zeros((3, 3, *ca.shape))
    axles[i, 0], axles[j, 1], axles[k, 1] = 1, ca, sa
    axles[i, 2], axles[j, 2], axles[k, 2] = along_i, -sa * along_k, ca * along_k
    return axles.T


def lock_distance_of(middle: float, convention: Convention) -> float:
    return abs(middle - nearest_lock(middle, convention))


def nearest_lock(middle: float, convention: Convention) -> float:
    """The middle angle at which the convention locks that is nearest to `middle`."""
    offset = 0.0 if convention.proper else np.pi / 2
    return offset + np.pi * round((middle - offset) / np.pi)


def lock_sign(middle: float, convention: Convention) -> int:
    """+1 where first + last is all that counts at the nearest lock, and −1 where first − last is."""
    axles = turn_axes(np.array([0.0, nearest_lock(middle, convention), 0.0]), convention)
    return 1 if axles[0] @ axles[2] > 0 else -1


def nearest_angles(rotation: Rotation, convention: Convention, previous: Array, held: int = 2) -> Array:
    """Of all the angles that give `rotation`, those nearest to `previous`. At lock, angle `held` (0 or 2) stays."""
    solutions = np.array([rotation.as_euler(convention.name, second=second) for second in (False, True)])
    if lock_distance_of(solutions[0, 1], convention) < AT_LOCK:
        shift = previous[held] - solutions[:, held]
        solutions[:, held] += shift
        solutions[:, 2 - held] -= lock_sign(solutions[0, 1], convention) * shift
    steps = wrapped(solutions - previous)
    nearest: Array = previous + steps[np.abs(steps).sum(axis=1).argmin()]
    return nearest


def in_every_convention(rotation: Rotation) -> Array:
    """Shape (24, *batch, 4): the three angles and the distance to lock, in the order of `CONVENTIONS`."""
    rows: list[Array] = []
    for convention in CONVENTIONS.values():
        # An extrinsic convention is its twin in reverse, except at lock, where each zeroes its own last angle.
        if convention.intrinsic or (rows[-1][..., 3] < LOCK_NOISE).any():
            rows.append(evaluate(partial(to_euler, convention), parts_of(rotation), last=True))
        else:
            rows.append(rows[-1][..., [2, 1, 0, 3]])
    return np.array(rows)
