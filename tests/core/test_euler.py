import numpy as np
import pytest
from numpy.testing import assert_allclose

from rotascope import Rotation
from rotascope.core import euler
from rotascope.core.conventions import CONVENTIONS
from tests.core.reference import assert_same, random_rotations

every_convention = pytest.mark.parametrize("convention", CONVENTIONS.values(), ids=CONVENTIONS)


@every_convention
def test_the_elementary_turns_multiply_to_the_pose(convention):
    angles = [0.3, -2.0, 1.1]
    a, b, c = euler.elementary_turns(angles, convention)
    assert_same(a @ b @ c if convention.intrinsic else c @ b @ a, Rotation.from_euler(angles, convention.name))


@every_convention
def test_followed_angles_do_not_jump(convention):
    path = np.linspace([0.1, 0.2, 0.3], [9, 7, -8], 40)
    angles = path[0]
    for expected in path:
        angles = euler.nearest_angles(Rotation.from_euler(expected, convention.name), convention, angles)
        assert_allclose(angles, expected, atol=1e-12)


@every_convention
@pytest.mark.parametrize("near", [-1.4, 1.4, 3.0])
def test_at_lock_the_chosen_angle_is_held_and_the_pose_is_kept(convention, near):
    middle = euler.nearest_lock(near, convention)
    pose = Rotation.from_euler([0.4, middle, 1.0], convention.name)
    assert euler.lock_distance_of(near, convention) == pytest.approx(
        Rotation.from_euler([0, near, 0], convention.name).lock_distance(convention.name)
    )
    slid = [0.4 + 0.7, middle, 1.0 - 0.7 * euler.lock_sign(near, convention)]
    assert_same(Rotation.from_euler(slid, convention.name), pose)
    previous = np.array([2.0, near, -2.5])
    for held in (0, 2):
        angles = euler.nearest_angles(pose, convention, previous, held)
        assert angles[held] == pytest.approx(previous[held])
        assert_same(Rotation.from_euler(angles, convention.name), pose)


def test_all_conventions_at_once_match_each_alone_even_at_lock():
    poses = Rotation.from_quat_wxyz([*random_rotations((3,)).as_quat_wxyz(), [1, 0, 0, 0.3], [1, 1, 1, -1]])
    for name, table in zip(CONVENTIONS, euler.in_every_convention(poses), strict=True):
        assert_allclose(table[:, :3], poses.as_euler(name), atol=1e-14)
        assert_allclose(table[:, 3], poses.lock_distance(name), atol=1e-14)
