"""The trigonometry that takes most of a kernel's time, by its quickest route that is exact to rounding."""

import math
from typing import Any

import numpy as np

# Stands in for a divisor of zero. Dividends are a few units at most, so the quotient is huge but finite.
_ALMOST_ZERO = 1e-300


def half_cos_sin(angle: Any) -> tuple[Any, Any]:
    """The cosine and the sine of half the angle. For a batch, one tangent costs much less than both."""
    if isinstance(angle, float):
        return math.cos(0.5 * angle), math.sin(0.5 * angle)
    tangent = np.tan(0.25 * angle)
    squared = tangent * tangent
    divisor = 1 + squared
    return (1 - squared) / divisor, (tangent + tangent) / divisor


def acute_phase(y: Any, x: Any) -> Any:
    """atan2(y, |x|), for parts of unit quaternions. For a batch, `arctan` takes under half the time of `arctan2`."""
    if isinstance(x, float):
        return math.atan2(y, abs(x))
    return np.arctan(y / np.maximum(np.abs(x), _ALMOST_ZERO))


def phase(y: Any, x: Any) -> Any:
    """atan2(y, x), for parts of unit quaternions."""
    if isinstance(x, float):
        return math.atan2(y, x)
    acute = acute_phase(y, x)
    return np.where(x < 0, np.copysign(np.pi, y) - acute, acute)
