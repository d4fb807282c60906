"""Ways to get from one rotation to another."""

import numpy as np
from numpy.typing import ArrayLike

from rotascope.core import quaternion
from rotascope.core.arrays import Array, evaluate, finite, parts_first
from rotascope.core.jacobian import inverse_left_jacobian
from rotascope.core.rotation import Rotation, from_parts, parts_of


def slerp(a: Rotation, b: Rotation, t: ArrayLike) -> Rotation:
    """From a (t = 0) to b (t = 1) the short way, about one axis at constant speed.

    The three arguments broadcast, and t outside 0 to 1 carries on along the same turn.
    """
    return from_parts(evaluate(quaternion.slerp, parts_of(a, "a"), parts_of(b, "b"), finite(t, "t")[None]))


def signed_slerp(start_wxyz: Array, end_wxyz: Array, t: Array) -> Rotation:
    """Between unit quaternions whose signs count: ends with a negative dot product are joined the long way."""
    return from_parts(
        evaluate(quaternion.signed_slerp, parts_first(start_wxyz), parts_first(end_wxyz), np.asarray(t)[None])
    )


def nlerp(a: Rotation, b: Rotation, t: Array) -> Rotation:
    """The straight line between the quaternions, signs aligned, scaled back to unit length."""
    start, end = a.as_quat_wxyz(), b.as_quat_wxyz()
    end = end * np.copysign(1.0, (start * end).sum(axis=-1, keepdims=True))
    return Rotation.from_quat_wxyz(start + t[..., None] * (end - start))


def locate(key_times: Array, times: Array) -> tuple[np.ndarray, Array]:
    """For each time, its segment between increasing keys and how far along that it is, from 0 to 1."""
    segment = key_times[1:-1].searchsorted(times, side="right")
    start = key_times[segment]
    return segment, np.minimum(np.maximum((times - start) / (key_times[segment + 1] - start), 0.0), 1.0)


def spline(keys: Rotation, key_times: Array, times: Array) -> Rotation:
    """A curve through the keys whose angular velocity is continuous.

    Each segment is a cubic in the rotation vector from its first key. At an inner key the velocity is the slope of a
    parabola through its neighbours; at the ends it is the segment's mean.
    """
    spans = np.diff(key_times)[:, None]
    steps = (keys[:-1].inv() @ keys[1:]).as_rotvec()
    mean = steps / spans
    inner = (mean[:-1] * spans[1:] + mean[1:] * spans[:-1]) / (spans[:-1] + spans[1:])
    omega_body = np.concatenate([mean[:1], inner, mean[-1:]])
    start_slope = omega_body[:-1] * spans
    end_slope = inverse_left_jacobian(-steps, omega_body[1:]) * spans
    segment, fraction = locate(key_times, times)
    s = fraction[..., None]
    rotvec = s * (1 - s) * ((1 - s) * start_slope[segment] - s * end_slope[segment])
    return keys[segment] @ Rotation.from_rotvec(rotvec + s * s * (3 - 2 * s) * steps[segment])
