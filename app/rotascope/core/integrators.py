"""Simple integrators of angular velocity, and motions whose exact answer is known, for racing against each other.

Each integrator takes N body rates, one for each step of `dt`, and gives N + 1 results. The exact one is `integrate`.
"""

import math

import numpy as np

from rotascope.core.arrays import Array
from rotascope.core.rates import integrate
from rotascope.core.rotation import Rotation

# The angles that the Euler integrators work in: yaw, pitch and roll.
CONVENTION = "intrinsic-zyx"
_Z = np.array([0.0, 0.0, 1.0])


def coning(times: Array, rate: float, half_angle: float) -> tuple[Rotation, Array]:
    """The body's z axis circles the world's with no net spin: the poses, and ω in body axes."""
    tilt_axis = np.stack([np.cos(rate * times), np.sin(rate * times), np.zeros_like(times)], axis=-1)
    poses = Rotation.from_rotvec(half_angle * tilt_axis)
    return poses, rate * (poses.inv().apply(_Z) - _Z)


def linearised_matrix(start: Rotation, omega: Array, dt: float) -> Array:
    """M ← M (I + dt [ω]), never repaired."""
    steps = np.eye(3) + np.cross(np.eye(3), (dt * omega)[:, None, :])
    matrices = np.concatenate([start.as_matrix()[None], steps])
    # Each pass doubles how many earlier steps every product holds.
    reach = 1
    while reach < len(matrices):
        matrices[reach:] = matrices[:-reach] @ matrices[reach:]
        reach *= 2
    return matrices


def renormalised_quaternion(start: Rotation, omega: Array, dt: float) -> Rotation:
    """q ← q + ½ dt q ω, scaled to unit length: the step whose Gibbs vector is ½ dt ω."""
    return integrate(start, Rotation.from_gibbs(0.5 * dt * omega).as_rotvec(), 1.0)


def euler_rate_steps(start: Rotation, omega: Array, dt: float) -> Rotation:
    """angles ← angles + dt G⁻¹ ω. Each step needs the one before, so this is a loop."""
    yaw, pitch, roll = start.as_euler(CONVENTION).tolist()
    angles = [(yaw, pitch, roll)]
    for p, q, r in (dt * omega).tolist():
        sine, cosine = math.sin(roll), math.cos(roll)
        yaw_step = (q * sine + r * cosine) / math.cos(pitch)
        yaw, roll, pitch = yaw + yaw_step, roll + p + yaw_step * math.sin(pitch), pitch + q * cosine - r * sine
        angles.append((yaw, pitch, roll))
    return Rotation.from_euler(angles, CONVENTION)


def summed_as_angles(start: Rotation, omega: Array, dt: float) -> Rotation:
    """The common mistake: adding the gyro's x, y and z straight onto roll, pitch and yaw."""
    sums = np.concatenate([np.zeros((1, 3)), np.cumsum(dt * omega[:, ::-1], axis=0)])
    return Rotation.from_euler(start.as_euler(CONVENTION) + sums, CONVENTION)
