import numpy as np
import pytest
from scipy.spatial.transform import Rotation as SciPyRotation

from rotascope import Rotation
from rotascope.core.conventions import CONVENTIONS
from rotascope.core.rotation import stack
from tests.core.reference import (
    HARD_ROTVECS,
    TOLERANCE,
    assert_same,
    exact_error,
    exact_euler,
    exact_quaternion,
    exact_turn,
    mp,
)

CASES = SciPyRotation.concatenate([SciPyRotation.from_rotvec(HARD_ROTVECS), SciPyRotation.random(2000, rng=0)])
OURS = Rotation.from_quat_xyzw(CASES.as_quat())
EXACT = [exact_turn(rotvec) for rotvec in HARD_ROTVECS]
BESIDE_LOCK = [0, 1e-15, -3e-15, 1e-14, -1e-12, 1e-9, -1e-7, 1e-4]


@pytest.fixture(params=["batch", "one by one"])
def each(request):
    """Maps a function over rows. A batch and a single rotation take their sines and arctangents differently."""

    def one_by_one(function, rows):
        results = [function(row) for row in rows]
        return stack(results) if isinstance(results[0], Rotation) else np.array(results)

    return one_by_one if request.param == "one by one" else lambda function, rows: function(rows)


@pytest.mark.parametrize("name", ["matrix", "rotvec", "mrp"])
def test_conversions_agree_with_scipy(name, each):
    assert_same(each(getattr(Rotation, f"from_{name}"), getattr(CASES, f"as_{name}")()[:300]), CASES[:300])
    written = each(getattr(Rotation, f"as_{name}"), OURS[:300])
    assert_same(getattr(SciPyRotation, f"from_{name}")(written), CASES[:300])


def test_hard_angles_agree_with_mpmath(each):
    matrices = np.array([exact.tolist() for exact in EXACT], dtype=float)
    for ours in (each(Rotation.from_rotvec, HARD_ROTVECS), each(Rotation.from_matrix, matrices)):
        results = zip(EXACT, ours.as_quat_wxyz(), ours.as_matrix(), each(Rotation.as_rotvec, ours), strict=True)
        for exact, wxyz, matrix, rotvec in results:
            for made in (exact_quaternion(wxyz), mp.matrix(matrix.tolist()), exact_turn(rotvec)):
                assert exact_error(made, exact) < TOLERANCE


@pytest.mark.parametrize("angle", [1e-300, 1e-12, 1e-8])
def test_tiny_angles_keep_their_digits(angle, each):
    rotvecs = np.array([[0.6, 0, -0.8]]) * angle
    rotations = Rotation.from_matrix(each(Rotation.from_rotvec, rotvecs).as_matrix())
    np.testing.assert_allclose(each(Rotation.as_rotvec, rotations), rotvecs, rtol=1e-15)
    np.testing.assert_allclose(rotations.as_axis_angle()[1], angle, rtol=1e-15)


def test_composing_inverting_and_turning_agree_with_scipy():
    assert_same(OURS @ OURS[::-1], CASES * CASES[::-1])
    assert_same(OURS.inv(), CASES.inv())
    vectors = np.random.default_rng(0).uniform(-1, 1, (len(CASES), 3))
    np.testing.assert_allclose(OURS.apply(vectors), CASES.apply(vectors), rtol=0, atol=TOLERANCE)
    np.testing.assert_allclose(OURS[-1].apply(vectors), CASES[-1].apply(vectors), rtol=0, atol=TOLERANCE)


@pytest.mark.parametrize("name", CONVENTIONS)
def test_euler_angles_agree_with_scipy(name):
    kind, sequence = name.split("-")
    sequence = sequence.upper() if kind == "intrinsic" else sequence
    angles = np.random.default_rng(1).uniform(-7, 7, (500, 3))
    assert_same(Rotation.from_euler(angles, name), SciPyRotation.from_euler(sequence, angles))
    first, second = OURS.as_euler(name), OURS.as_euler(name, second=True)
    for solution in (first, second):
        assert_same(SciPyRotation.from_euler(sequence, solution), CASES)
        assert np.abs(solution).max() <= np.pi
    np.testing.assert_allclose(first[-500:], CASES[-500:].as_euler(sequence), rtol=0, atol=1e-12)
    np.testing.assert_allclose(np.abs(first - second)[:, ::2], np.pi)


@pytest.mark.parametrize("name", CONVENTIONS)
def test_at_and_beside_gimbal_lock_the_pose_is_exact(name, each):
    locks = (0, np.pi) if CONVENTIONS[name].proper else (np.pi / 2, -np.pi / 2)
    angles = np.random.default_rng(2).uniform(-np.pi, np.pi, (2 * len(BESIDE_LOCK), 3))
    angles[:, 1] = np.add.outer(locks, BESIDE_LOCK).ravel()
    ours = each(lambda rows: Rotation.from_euler(rows, name), angles)
    found = each(lambda rotations: rotations.as_euler(name), ours)
    for given, wxyz, back in zip(angles, ours.as_quat_wxyz(), found, strict=True):
        exact = exact_euler(given, name)
        assert exact_error(exact_quaternion(wxyz), exact) < TOLERANCE
        assert exact_error(exact_euler(back, name), exact) < TOLERANCE
    np.testing.assert_allclose(ours.lock_distance(name), np.abs(BESIDE_LOCK * 2), rtol=0, atol=2e-15)
    assert not found[:: len(BESIDE_LOCK), 2].any()


def test_a_rounded_matrix_becomes_the_one_that_an_svd_gives(each):
    rounded = CASES[:300].as_matrix().round(2)
    left, _, right = np.linalg.svd(rounded)
    np.testing.assert_allclose(each(Rotation.from_matrix, rounded).as_matrix(), left @ right, rtol=0, atol=TOLERANCE)
