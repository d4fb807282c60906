import numpy as np
import pytest

from rotascope.core.trigonometry import half_cos_sin, half_cos_sinc, phase
from tests.core.reference import HARD_ANGLES, mp


@pytest.mark.parametrize("reach", [2 * np.pi, 50])
def test_a_large_batch_of_sines_and_cosines_is_exact_to_rounding(reach):
    angles = np.concatenate([HARD_ANGLES, np.linspace(-reach, reach, 3001)])
    cosines, sines = half_cos_sin(angles)
    for angle, cosine, sine in zip(angles, cosines, sines, strict=True):
        assert abs(mp.mpc(cosine, sine) - mp.expj(mp.mpf(angle) / 2)) < 1e-15
    np.testing.assert_allclose(sines[:4], angles[:4] / 2, rtol=1e-15)
    for angle, cosine, ratio in zip(angles, *half_cos_sinc(angles * angles), strict=True):
        assert abs(mp.mpc(cosine, ratio * angle) - mp.expj(mp.mpf(angle) / 2)) < 1e-15


def test_phase_is_atan2_in_every_quadrant_and_on_the_axes():
    y, x = np.meshgrid([-2, -1e-20, -0.0, 0.0, 1e-9, 0.5], [-2, -1e-17, 0.0, 1e-12, 1])
    np.testing.assert_allclose(phase(y, x), np.arctan2(y, x), rtol=1e-15)
