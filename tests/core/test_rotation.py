import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

from rotascope import Rotation
from rotascope.core.composition import compose_axis_angle
from rotascope.core.rotation import IDENTITY, angle_between
from tests.core.reference import HARD_ROTVECS, SHAPES, assert_same, in_scipy, random_rotations

X, Y, Z = np.eye(3)
PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def test_known_answers():
    assert_allclose(Rotation.from_axis_angle(X, np.pi / 2).as_euler("intrinsic-zyx"), [0, 0, np.pi / 2], atol=1e-15)
    third = Rotation.from_axis_angle([1, 1, 1], 2 * np.pi / 3)
    assert_allclose(third.apply([X, Y, Z]), [Y, Z, X], atol=1e-15)
    assert_allclose(third.as_rotor(), [0.5, -0.5, -0.5, -0.5])
    assert_allclose(third.as_gibbs(), [1, 1, 1])
    about_y, about_z = Rotation.from_axis_angle([Y, Z], np.pi / 2)
    assert_allclose([(about_z @ about_y).apply(X), (about_y @ about_z).apply(X)], [-Z, Y], atol=1e-15)
    axis, angle = Rotation.from_matrix([[0, -1, 0], [-1, 0, 0], [0, 0, -1]]).as_axis_angle()
    assert_allclose([abs(axis @ [1, -1, 0]), angle], [np.sqrt(2), np.pi])


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_group_laws(shape):
    a, b, c = (random_rotations(shape, seed) for seed in range(3))
    vectors = np.random.default_rng(3).normal(size=(*shape, 3))
    assert a.shape == shape
    assert_same((a @ b) @ c, a @ (b @ c))
    assert_same(a.inv() @ (a @ b), b)
    assert_same(IDENTITY @ a, a)
    assert_allclose((a @ b).as_matrix(), a.as_matrix() @ b.as_matrix(), atol=1e-14)
    assert_allclose(a.apply(vectors), (a.as_matrix() @ vectors[..., None])[..., 0], atol=1e-14)
    one = random_rotations(())
    assert_allclose(one.apply(vectors), np.einsum("ij,...j->...i", one.as_matrix(), vectors), atol=1e-14)


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_every_representation_comes_back(shape):
    rotation = random_rotations(shape)
    for name in ("quat_wxyz", "quat_xyzw", "matrix", "rotvec", "gibbs", "mrp", "su2", "rotor"):
        assert_same(getattr(Rotation, f"from_{name}")(getattr(rotation, f"as_{name}")()), rotation)
    assert_same(Rotation.from_axis_angle(*rotation.as_axis_angle()), rotation)
    assert_same(Rotation.from_euler(rotation.as_euler("extrinsic-yzy", second=True), "extrinsic-yzy"), rotation)


def test_batches_broadcast_and_index_like_arrays():
    a, b = random_rotations((4, 1)), random_rotations((3,), 1)
    both = a @ b
    assert_allclose(both.as_matrix(), a.as_matrix() @ b.as_matrix(), atol=1e-14)
    assert_allclose(a.apply(np.eye(3)), a.as_matrix()[:, 0].swapaxes(1, 2), atol=1e-14)
    for index in (1, (2, 1), (..., 0), np.s_[::-1, None], [0, 2], ([0, 1], [2, 0]), np.arange(12).reshape(4, 3) > 6):
        assert_allclose(
            both[index].as_quat_wxyz(), np.stack([p[index] for p in both.as_quat_wxyz().transpose(2, 0, 1)], -1)
        )
    assert [each.shape for each in both] == [(3,)] * 4
    with pytest.raises(IndexError):
        b[0, 0]


def test_su2_turns_pauli_vectors_and_the_mrp_shadow_is_the_same_rotation():
    rotation, vector = random_rotations(()), np.array([0.3, -1.0, 2.0])
    u, mrp = rotation.as_su2(), rotation.as_mrp()
    assert_allclose(u @ np.tensordot(vector, PAULI, 1) @ u.conj().T, np.tensordot(rotation.apply(vector), PAULI, 1))
    assert_same(Rotation.from_mrp(-mrp / (mrp @ mrp)), rotation)


def test_rodrigues_composition_is_the_product():
    second, first = Rotation.from_rotvec(HARD_ROTVECS)[:, None], Rotation.from_rotvec(-HARD_ROTVECS)
    direct = Rotation.from_axis_angle(*compose_axis_angle(*second.as_axis_angle(), *first.as_axis_angle()))
    assert_same(direct, in_scipy(second) * in_scipy(first))


def test_angle_between_agrees_with_scipy():
    a, b = random_rotations((50,)), random_rotations((50,), 1)
    assert_allclose(angle_between(a, b), (in_scipy(a).inv() * in_scipy(b)).magnitude(), atol=1e-14)


@pytest.mark.parametrize("length", [1e-320, 1e-200, 1e200, 1e308])
def test_any_length_is_normalised_and_the_sign_is_kept(length):
    assert_allclose(Rotation.from_quat_wxyz(np.array([-1, 1, 1, 1]) * length).as_quat_wxyz(), [-0.5, 0.5, 0.5, 0.5])
    assert_allclose(Rotation.from_axis_angle([Z * length], 1).as_rotvec(), [Z])


def test_a_long_chain_stays_unit_length():
    chain = random_rotations((20,))
    for _ in range(80):
        chain = chain @ chain
    assert_allclose(np.linalg.norm(chain.as_quat_wxyz(), axis=-1), 1, rtol=1e-15)


def test_a_rotation_shares_no_memory_and_survives_pickling():
    given = np.array([1.0, 0, 0, 0])
    rotation = Rotation.from_quat_wxyz(given)
    given[:] = rotation.as_quat_wxyz()[:] = 5
    assert pickle.loads(pickle.dumps(rotation)).as_quat_wxyz().tolist() == [1, 0, 0, 0]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Rotation.from_quat_wxyz([[1, 0, 0, 0], [0, 0, 0, 0]]), "zero"),
        (lambda: Rotation.from_quat_xyzw([1, np.nan, 0, 0]), "NaN"),
        (lambda: Rotation.from_quat_wxyz([1, 0, 0]), "shape"),
        (lambda: Rotation.from_quat_wxyz([1j, 0, 0, 0]), "complex"),
        (lambda: Rotation.from_rotvec("abc"), "real numbers"),
        (lambda: Rotation.from_rotvec([1e200, 0, 0]), "too long"),
        (lambda: Rotation.from_axis_angle([0, 0, 0], 1), "zero"),
        (lambda: Rotation.from_axis_angle(X, np.inf), "infinity"),
        (lambda: Rotation.from_matrix(np.diag([1, 1, -1])), "reflection"),
        (lambda: Rotation.from_matrix(np.zeros((3, 3))), "not a rotation"),
        (lambda: Rotation.from_matrix(np.eye(3) * 1e300), "not a rotation"),
        (lambda: Rotation.from_su2(np.diag([1, -1])), "SU"),
        (lambda: Rotation.from_su2(np.eye(2) * 1.7e308), "SU"),
        (lambda: Rotation.from_euler([1, 2, 3], "ZYX"), "intrinsic"),
        (lambda: Rotation.from_rotvec([[np.pi, 0, 0]]).as_gibbs(), "infinite"),
        (lambda: random_rotations((2,)) @ random_rotations((3,)), "broadcast"),
        (lambda: IDENTITY.apply([1, 2]), "shape"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
