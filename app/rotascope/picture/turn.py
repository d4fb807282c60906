"""A rotation as the parameters from which the vertex shader builds its basis (see shaders/basis.glsl).

A turn is twelve numbers; the last says what the others are.
"""

import numpy as np

from rotascope.core.arrays import Array
from rotascope.core.conventions import Convention
from rotascope.core.interpolation import signed_slerp
from rotascope.core.rotation import Rotation
from rotascope.picture.vectors import Vector, floats

Turn = tuple[float, ...]
ROTVEC, QUATERNION, EULER, SLERP, MATRIX = range(5)


def by_rotvec(rotvec: Vector) -> Turn:
    return (*rotvec, 0, 0, 0, 0, 0, 0, 0, 0, ROTVEC)


def by_quaternion(wxyz: Vector) -> Turn:
    """Any length but zero."""
    return (*wxyz, 0, 0, 0, 0, 0, 0, 0, QUATERNION)


def by_rotation(rotation: Rotation) -> Turn:
    return by_quaternion(rotation.as_quat_wxyz().tolist())


def by_euler(angles: Vector, convention: Convention) -> Turn:
    return (*angles, 0, *convention.axes, convention.intrinsic, 0, 0, 0, EULER)


def by_slerp(start_wxyz: Vector, end_wxyz: Vector, t: float) -> Turn:
    """The signs count: ends whose dot product is negative are joined the long way."""
    return (*start_wxyz, *end_wxyz, t, 0, 0, SLERP)


def by_matrix(matrix: Array) -> Turn:
    """For showing a matrix that is not a rotation."""
    return (*matrix.T.ravel().tolist(), 0, 0, MATRIX)


def aimed(direction: Vector) -> Turn:
    """Takes z onto a unit `direction`, for shapes that are round about z."""
    x, y, z = floats(direction)
    return by_quaternion((1 + z, -y, x, 0) if z > -0.999999999 else (0, 1, 0, 0))


UNTURNED = by_rotvec((0, 0, 0))


def basis_of(turn: Turn) -> Array:
    """What the shader builds, computed by the core, for output that has no shader."""
    kind = turn[11]
    if kind == MATRIX:
        return np.reshape(turn[:9], (3, 3)).T
    if kind == ROTVEC:
        return Rotation.from_rotvec(turn[:3]).as_matrix()
    if kind == EULER:
        convention = Convention(bool(turn[7]), (int(turn[4]), int(turn[5]), int(turn[6])))
        return Rotation.from_euler(turn[:3], convention.name).as_matrix()
    if kind == SLERP:
        return signed_slerp(np.array(turn[:4]), np.array(turn[4:8]), np.array(turn[8])).as_matrix()
    return Rotation.from_quat_wxyz(turn[:4]).as_matrix()
