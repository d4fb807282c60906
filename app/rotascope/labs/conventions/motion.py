"""What Play does: the three turns in order, or the way into gimbal lock and along it."""

import math
from typing import NamedTuple

import numpy as np

from rotascope.core.arrays import Array
from rotascope.core.conventions import CONVENTIONS
from rotascope.core.rotation import Rotation
from rotascope.labs.conventions.state import (
    NAMES,
    Conventions,
    along_lock,
    angles_of,
    held_index,
    is_locked,
    solutions_near,
)
from rotascope.labs.lab import eased

_TURN_S, _HOLD_S = 1.3, 0.9
_APPROACH_S, _SWING_S, _SWING = 2.5, 4.5, math.radians(28)


class Moment(NamedTuple):
    angles: dict[str, Array]
    turning: int | None = None
    """Which of the three turns is under way, or has just been made."""


def stops(state: Conventions) -> list[float]:
    if shows_lock(state):
        return [0.0, _APPROACH_S, _APPROACH_S + _SWING_S]
    return [0.0, _TURN_S, 2 * _TURN_S, 3 * _TURN_S + _HOLD_S]


def moment(state: Conventions, time: float) -> Moment:
    whole = angles_of(state)
    if time >= stops(state)[-1]:
        return Moment(whole)
    if shows_lock(state):
        return Moment(_into_lock(state, whole, time))
    if time > 3 * _TURN_S:
        return Moment(whole)
    done = np.array([eased(time / _TURN_S - turn) for turn in range(3)])
    turning = max(math.ceil(time / _TURN_S - 1e-9) - 1, 0)
    return Moment({name: angles * done for name, angles in whole.items()}, turning)


def shows_lock(state: Conventions) -> bool:
    return state.approach_deg is not None and is_locked(state)


def _into_lock(state: Conventions, whole: dict[str, Array], time: float) -> dict[str, Array]:
    angles = whole[state.convention].copy()
    if time < _APPROACH_S:
        start = math.radians(state.approach_deg or 0.0)
        angles[1] = start + (angles[1] - start) * eased(time / _APPROACH_S)
    else:
        swing = _SWING * math.sin(math.tau * eased((time - _APPROACH_S) / _SWING_S))
        angles = along_lock(angles, state.convention, held_index(state), swing)
    if state.mode == "same-angles":
        return dict.fromkeys(NAMES, angles)
    others = solutions_near(
        Rotation.from_euler(angles, state.convention), np.array([*whole.values()]), held_index(state)
    )
    twin = CONVENTIONS[state.convention].twin.name
    return {**dict(zip(NAMES, others, strict=True)), state.convention: angles, twin: angles[::-1]}
