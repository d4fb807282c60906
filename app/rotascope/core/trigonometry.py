"""The trigonometry that takes most of a kernel's time, by its quickest route that is exact to rounding."""

import math
from typing import Any

import numpy as np

# Stands in for a length of zero in ratios such as sin(θ/2)/θ, which have reached their limit long before.
TINY = 1e-150
# Stands in for a divisor of zero. Dividends are a few units at most, so the quotient is huge but finite.
_ALMOST_ZERO = 1e-300
# tan x = x P(x²) / Q(x²), highest power first: Lambert's continued fraction x / (1 − x² / (3 − x² / (5 − …))), cut off
# at 21. For |x| up to π/2 the angle that it stands for is within 1e-17 of x.
_P = (-1, 2145, -675675, 64324260, -1964187225, 13749310575)
_Q = (-66, 45045, -7567560, 413513100, -6547290750, 13749310575)
# The same in θ² for x = θ/4, so that tan(θ/4) = θ rise / run. Powers of two cost no accuracy.
_RISE = [p / _Q[-1] / 16 ** (5 - index) / 4 for index, p in enumerate(_P)]
_RUN = [q / _Q[-1] / 16 ** (5 - index) for index, q in enumerate(_Q)]
# With fewer angles than this, the calls that a polynomial takes cost more than its arithmetic saves.
_POLYNOMIAL_FROM = 2048


def half_cos_sin(angle: Any) -> tuple[Any, Any]:
    """The cosine and the sine of half the angle. A large batch gets both from the tangent of a quarter of it."""
    if isinstance(angle, float):
        return math.cos(0.5 * angle), math.sin(0.5 * angle)
    if angle.size < _POLYNOMIAL_FROM or np.abs(angle).max() > math.tau:
        half = 0.5 * angle
        return np.cos(half), np.sin(half)
    cosine, ratio = _from_quarter_tangent(angle * angle)
    return cosine, ratio * angle


def half_cos_sinc(squared: Any) -> tuple[Any, Any]:
    """cos(θ/2) and sin(θ/2)/θ from θ². A large batch needs no square root, as both are even in θ."""
    if not isinstance(squared, float) and squared.size >= _POLYNOMIAL_FROM and squared.max() <= math.tau**2:
        return _from_quarter_tangent(squared)
    angle = np.maximum(np.sqrt(squared), TINY)
    cosine, sine = half_cos_sin(angle)
    return cosine, sine / angle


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


def _from_quarter_tangent(squared: Any) -> tuple[Any, Any]:
    """As `half_cos_sinc`, for |θ| up to 2π. In place, so that its few temporaries stay in the nearest cache."""
    rise, run = _horner(_RISE, squared), _horner(_RUN, squared)
    scale = rise * rise
    scale *= squared
    scale += run * run
    np.divide(run + run, scale, out=scale)
    run *= scale
    run -= 1
    rise *= scale
    return run, rise


def _horner(coefficients: list[float], x: Any) -> Any:
    total = coefficients[0] * x
    for coefficient in coefficients[1:-1]:
        total += coefficient
        total *= x
    total += coefficients[-1]
    return total
