import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Slerp

from rotascope import Rotation, slerp
from rotascope.core.interpolation import nlerp, signed_slerp, spline
from rotascope.core.rates import angular_velocity
from tests.core.reference import HARD_ROTVECS, SHAPES, assert_same, in_scipy, random_rotations


def test_slerp_agrees_with_scipy():
    keys, t = random_rotations((40,)), np.linspace(0, 1, 9)
    for index in range(39):
        assert_same(slerp(keys[index], keys[index + 1], t), Slerp([0, 1], in_scipy(keys[index : index + 2]))(t))


@pytest.mark.parametrize("t", [-1.5, 0, 0.3, 1, 2])
@pytest.mark.parametrize("sign", [1, -1])
def test_slerp_follows_one_axis_at_hard_angles_and_beyond_its_ends(t, sign):
    rotvecs = HARD_ROTVECS[np.linalg.norm(HARD_ROTVECS, axis=1) < np.pi - 1e-10]
    a = random_rotations(())
    b = Rotation.from_quat_wxyz(sign * (a @ Rotation.from_rotvec(rotvecs)).as_quat_wxyz())
    assert_same(slerp(a, b, t), a @ Rotation.from_rotvec(t * rotvecs))


def test_halfway_to_a_half_turn_is_a_quarter_turn():
    a, b = Rotation.from_quat_wxyz([[1, 0, 0, 0], [0, 0, 1, 0]])
    assert_allclose(np.abs(slerp(a, b, 0.5).as_rotvec()), [0, np.pi / 2, 0])


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_the_other_paths_meet_slerp_where_they_should(shape):
    a, b = random_rotations(shape), random_rotations((), 1)
    assert_same(nlerp(a[None], b, np.array(0.5)), slerp(a[None], b, 0.5))


def test_the_spline_meets_its_keys_with_continuous_angular_velocity():
    keys, times, step = random_rotations((6,)), np.array([0, 1, 1.5, 4, 5, 7.0]), 1e-6
    assert_same(spline(keys, times, times), keys)
    for time in times[1:-1]:
        before, after = angular_velocity(spline(keys, times, time + np.array([-step, 0, step])), step, "body")
        assert_allclose(before, after, atol=1e-4)
        assert np.linalg.norm(before) > 0.1


def test_the_spline_of_two_keys_is_slerp():
    keys, t = random_rotations((2,)), np.linspace(0, 1, 7)
    assert_same(spline(keys, np.array([2.0, 4.0]), 2 + 2 * t), slerp(keys[0], keys[1], t))


def test_slerp_refuses_what_is_not_a_rotation_or_a_time():
    a = random_rotations(())
    with pytest.raises(ValueError, match="b must be a rotascope"):
        slerp(a, [1, 0, 0, 0], 0.5)
    with pytest.raises(ValueError, match="NaN"):
        slerp(a, a, np.nan)


def test_the_signs_of_the_ends_pick_the_way_round():
    start, end = np.array([1.0, 0, 0, 0]), Rotation.from_rotvec([0, 0, 1.0]).as_quat_wxyz()
    quarter = np.array(0.25)
    assert_same(signed_slerp(start, end, quarter), Rotation.from_rotvec([0, 0, 0.25]))
    assert_same(signed_slerp(start, -end, quarter), Rotation.from_rotvec([0, 0, (1 - 2 * np.pi) / 4]))
