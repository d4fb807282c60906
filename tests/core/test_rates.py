import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation as SciPyRotation

from rotascope import Rotation, euler_rate_matrix, integrate
from rotascope.core.conventions import CONVENTIONS
from rotascope.core.rates import angular_velocity, quaternion_rate_matrix
from tests.core.reference import assert_same, in_scipy, random_rotations

STEP = 1e-6
both_frames = pytest.mark.parametrize("frame", ["world", "body"])


def measured_omega(before, after, frame):
    before, after = in_scipy(before), in_scipy(after)
    return (after * before.inv() if frame == "world" else before.inv() * after).as_rotvec() / (2 * STEP)


@both_frames
@pytest.mark.parametrize("name", CONVENTIONS)
def test_euler_g_agrees_with_finite_differences(name, frame):
    angles, rates = np.random.default_rng(0).uniform(-3, 3, (2, 2, 5, 3))
    g = euler_rate_matrix(angles, name, frame)
    before, after = (Rotation.from_euler(angles + sign * STEP * rates, name) for sign in (-1, 1))
    assert_allclose((g @ rates[..., None])[..., 0], measured_omega(before, after, frame), atol=1e-8)
    assert_allclose(euler_rate_matrix(angles[0, 0], name, frame), g[0, 0], atol=1e-14)
    vanishing = np.sin if CONVENTIONS[name].proper else np.cos
    assert_allclose(np.abs(np.linalg.det(g)), np.abs(vanishing(angles[..., 1])), atol=1e-14)


@both_frames
def test_quaternion_g_agrees_with_finite_differences(frame):
    rotation, rate = random_rotations(()), np.array([0.3, -0.2, 0.9, 0.5])
    before, after = (Rotation.from_quat_wxyz(rotation.as_quat_wxyz() + sign * STEP * rate) for sign in (-1, 1))
    assert_allclose(quaternion_rate_matrix(rotation, frame) @ rate, measured_omega(before, after, frame), atol=1e-8)


@both_frames
@pytest.mark.parametrize("count", [0, 1, 2, 3, 4, 7, 33])
def test_integrate_agrees_with_one_step_at_a_time(count, frame):
    rng, start = np.random.default_rng(count), random_rotations(())
    omega, dt = rng.normal(size=(count, 3)), rng.uniform(0.1, 0.4, count)
    expected = [in_scipy(start)]
    for step in map(SciPyRotation.from_rotvec, omega * dt[:, None]):
        expected.append(expected[-1] * step if frame == "body" else step * expected[-1])
    path = integrate(start, omega, dt, frame)
    assert_same(path, SciPyRotation.concatenate(expected))
    assert_allclose(angular_velocity(path, dt, frame), omega, atol=1e-13)


def test_a_long_steady_turn_does_not_drift():
    omega, count = np.array([0.3, -0.5, 0.8]), 50_000
    path = integrate(Rotation.from_rotvec([0, 0, 0]), np.tile(omega, (count, 1)), 1e-4)
    assert_same(path, SciPyRotation.from_rotvec(np.arange(count + 1)[:, None] * 1e-4 * omega))


@pytest.mark.parametrize("shape", [(3, 3), (3, 2, 3)])
def test_several_bodies_at_once(shape):
    starts, omega, dt = random_rotations((2,)), np.random.default_rng(1).normal(size=shape), [0.1, 0.2, 0.3]
    own = omega if omega.ndim == 2 else omega[:, 1]
    assert_same(integrate(starts, omega, dt)[:, 1], integrate(starts[1], own, dt))


@pytest.mark.parametrize(
    ("omega", "dt", "frame", "cause"),
    [
        ([1, 2, 3], 1, "body", "one row for each step"),
        ([[1, 2, 3]], [1, 2], "body", "dt must"),
        ([[1, 2, 3]], 1, "space", "frame must"),
        ([[1e200, 2, 3]], 1e200, "body", "omega times dt"),
    ],
)
def test_bad_input_names_its_cause(omega, dt, frame, cause):
    with pytest.raises(ValueError, match=cause):
        integrate(random_rotations(()), omega, dt, frame)
