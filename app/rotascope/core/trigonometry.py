"""The trigonometry that takes most of a kernel's time, by its quickest route that is exact to rounding."""

import math
from typing import Any

import numpy as np

# Stands in for a divisor of zero. Dividends are a few units at most, so the quotient is huge but finite.
_ALMOST_ZERO = 1e-300
# tan x = x P(x²) / Q(x²), highest power first: Lambert's continued fraction x / (1 − x² / (3 − x² / (5 − …))), cut off
# at 21. For |x| up to π/2 the angle that it stands for is within 1e-17 of x.
_P = (-1, 2145, -675675, 64324260, -1964187225, 13749310575)
_Q = (-66, 45045, -7567560, 413513100, -6547290750, 13749310575)
# With fewer angles than this, the calls that a polynomial takes cost more than its arithmetic saves.
_POLYNOMIAL_FROM = 2048


def half_cos_sin(angle: Any) -> tuple[Any, Any]:
    """The cosine and the sine of half the angle. A large batch gets both from the tangent of a quarter of it."""
    if isinstance(angle, float):
        return math.cos(0.5 * angle), math.sin(0.5 * angle)
    if angle.size < _POLYNOMIAL_FROM or np.abs(angle).max() > math.tau:
        half = 0.5 * angle
        return np.cos(half), np.sin(half)
    quarter = 0.25 * angle
    squared = quarter * quarter
    rise, run = quarter * _horner(_P, squared), _horner(_Q, squared)
    scale = (run + run) / (run * run + rise * rise)
    return run * scale - 1, rise * scale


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


def _horner(coefficients: tuple[int, ...], x: Any) -> Any:
    total = coefficients[0] / coefficients[-1] * x
    for coefficient in coefficients[1:-1]:
        total += coefficient / coefficients[-1]
        total *= x
    total += 1
    return total
