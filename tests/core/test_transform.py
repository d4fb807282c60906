import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm
from scipy.spatial.transform import RigidTransform

from rotascope import Transform
from rotascope.core.transform import rigid
from tests.core.reference import HARD_ROTVECS, SHAPES, random_rotations

# The last two straddle the angle at which the Jacobians change from a series to their closed form.
OMEGAS = np.concatenate([HARD_ROTVECS, [[0.0499, 0, 0], [0, 0.0501, 0]]])
TWISTS = np.hstack([OMEGAS, np.random.default_rng(0).uniform(-1, 1, OMEGAS.shape)])


def test_exp_is_the_matrix_exponential():
    generators = np.zeros((len(TWISTS), 4, 4))
    generators[:, :3, :3] = np.cross(np.eye(3), OMEGAS[:, None])
    generators[:, :3, 3] = TWISTS[:, 3:]
    assert_allclose(Transform.exp(TWISTS).as_matrix(), expm(generators), rtol=0, atol=1e-13)


def test_log_undoes_exp():
    transforms, short = Transform.exp(TWISTS), np.linalg.norm(OMEGAS, axis=1) < np.pi - 1e-10
    assert_allclose(transforms.log()[short], TWISTS[short], rtol=0, atol=1e-14)
    assert_allclose(Transform.exp(transforms.log()).as_matrix(), transforms.as_matrix(), rtol=0, atol=1e-14)


def test_agrees_with_scipy():
    twists = np.random.default_rng(1).normal(size=(50, 6))
    ours, theirs = Transform.exp(twists), RigidTransform.from_exp_coords(twists)
    assert_allclose((ours @ ours[::-1].inv()).as_matrix(), (theirs * theirs[::-1].inv()).as_matrix(), atol=1e-13)
    assert_allclose(ours.apply(twists[:, :3]), theirs.apply(twists[:, :3]), atol=1e-13)
    assert_allclose(ours.log(), theirs.as_exp_coords(), atol=1e-13)


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_behaves_as_its_matrices_do(shape):
    s, t = Transform.exp(np.random.default_rng(2).normal(size=(*shape, 6))), Transform.exp([1, 2, 3, 4, 5, 6])
    assert_allclose((s @ t).as_matrix(), s.as_matrix() @ t.as_matrix(), atol=1e-13)
    assert_allclose((t @ s).as_matrix(), t.as_matrix() @ s.as_matrix(), atol=1e-13)
    assert_allclose(Transform.from_matrix(s.as_matrix()).inv().as_matrix(), np.linalg.inv(s.as_matrix()), atol=1e-13)
    assert s.log().shape == (*shape, 6)


def test_a_transform_keeps_its_own_translation_and_broadcasts_it():
    translation = np.array([1.0, 2, 3])
    transforms = rigid(random_rotations((2,)), translation)
    translation[:] = 0
    assert transforms[1].translation.tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [(np.eye(3), "shape"), (np.diag([1, 1, -1, 1]), "reflection"), (np.eye(4) + np.eye(4, k=-3), "transposed")],
)
def test_bad_matrices_are_refused(matrix, cause):
    with pytest.raises(ValueError, match=cause):
        Transform.from_matrix(matrix)
