"""Rates: the angular velocity, and the integrators' step."""

import numpy as np
from msgspec.structs import replace

from rotascope.labs.conventions.readout import GREEK
from rotascope.labs.conventions.state import angle_inks
from rotascope.labs.rates import velocity
from rotascope.labs.rates.state import FASTEST_DEG_S, LONGEST_STEP_S, SHORTEST_STEP_S, Velocity
from rotascope.picture.theme import Ink
from rotascope.picture.vectors import triple
from rotascope.ui.controls.editors import CONVENTION_TITLES
from rotascope.ui.controls.group import Group
from rotascope.ui.controls.lens import Lens, lens
from rotascope.ui.controls.number import ANGLE, Scale

FOLD_VALUES = False
_MODES = {
    "velocity": ("Angular velocity", "ω and the Euler rates"),
    "drift": ("Integrators", "Five ways to integrate ω, against the exact answer"),
}
_GIVEN = {
    "world": ("ω, world", "Set ω in world axes"),
    "body": ("ω, body", "Set ω in body axes, as a gyro measures it"),
    "euler": ("Euler rates", "Set the rates of the three angles"),
}
_MOTIONS = {"constant": ("Constant ω", "One fixed axis"), "coning": ("Coning", "An axis that circles")}
_RATE = Scale(-120, 120, 1, 1, "°/s", "deg", (-FASTEST_DEG_S, FASTEST_DEG_S))
_STEP = Scale(SHORTEST_STEP_S, LONGEST_STEP_S, 0.002, 3, " s", limits=(SHORTEST_STEP_S, LONGEST_STEP_S), power=2)
_NEAR_MISS_DEG = 3.0


def build(panel: Group) -> None:
    panel.tabs("mode", _MODES)
    panel.depending(lambda state: state.mode, _mode)


def _mode(panel: Group, mode: str) -> None:
    if mode == "drift":
        panel.section("Motion and step", _drift, scope="drift")
    else:
        panel.section("Rates", _rates, scope="velocity")
        panel.section("Start pose", lambda group: group.any_rotation("Start", "start"), scope="velocity", folded=True)


def _rates(group: Group) -> None:
    def pass_lock(miss_deg: float) -> None:
        group.change("Pass lock", lambda state: velocity.passing_lock(state, miss_deg))
        group.workspace.playback.play(from_start=True)

    group.tabs(Lens(lambda state: state.given, _given_as), _GIVEN)
    group.depending(lambda state: state.given == "euler" and state.convention, _sliders)
    group.choice("Convention", "convention", CONVENTION_TITLES, "The angles whose rates are shown")
    group.buttons(
        (
            "Pass near lock",
            f"Keep ω constant and miss gimbal lock by {_NEAR_MISS_DEG:g}°",
            lambda: pass_lock(_NEAR_MISS_DEG),
        ),
        ("Through lock", "Keep ω constant and pass exactly through gimbal lock", lambda: pass_lock(0)),
    )
    group.switch("Euler components", "components", "The three rates along their axles, adding up to ω")
    group.switch("Velocity of the nose, ω × r", "probe", "A point on the body, its circle and its velocity", Ink.PINK)


def _sliders(group: Group, convention: str | bool) -> None:
    if isinstance(convention, str):
        for index, (letter, ink) in enumerate(zip(GREEK, angle_inks(convention), strict=True)):
            group.number(f"d{letter}/dt", lens("rates_deg_s").item(index), _RATE, f"The rate of {letter}", ink)
    else:
        group.vector("Omega", "rates_deg_s", _RATE, "Angular velocity", prefix="ω")


def _given_as(state: Velocity, given: str) -> Velocity:
    """The motion starts off the same."""
    start = state.start.rotation
    _, omega, rates = velocity.kinematics(state, 0.0, start)
    same = {"world": omega, "body": start.inv().apply(omega), "euler": np.nan_to_num(rates)}[given]
    return velocity.with_rates(replace(state, given=given), triple(np.degrees(same)))


def _drift(group: Group) -> None:
    group.number("Step", "step_s", _STEP, "The time between readings of ω", rest=0.08)
    group.tabs("motion", _MOTIONS)
    group.depending(lambda state: state.motion, _motion)


def _motion(group: Group, motion: str) -> None:
    if motion == "constant":
        group.vector("Omega", "omega_deg_s", _RATE, "Angular velocity in body axes", prefix="ω")
    else:
        group.number("Rate", "coning_deg_s", _RATE._replace(low=-360, high=360), "How fast the axis circles", rest=180)
        group.number(
            "Cone", "cone_deg", ANGLE._replace(low=0, high=80, limits=(0, 80)), "The cone's half angle", rest=25
        )
