"""Map a → b: the two directions, and the axis between them."""

import math

from msgspec.structs import replace

from rotascope.labs.map_vector.drawing import A_INK, B_INK, PLANE_INK
from rotascope.labs.map_vector.state import MapVector, solution, with_nearest_axis, with_phi
from rotascope.picture.theme import Ink
from rotascope.picture.vectors import Triple, triple
from rotascope.ui.controls.group import Group
from rotascope.ui.controls.lens import Lens
from rotascope.ui.controls.number import ANGLE, UNIT_RANGE

FOLD_VALUES = False
_MOTIONS = {
    "turn": ("Turn a onto b", "Play turns a about the chosen axis"),
    "sweep": ("Sweep the axis", "Play carries the axis round the plane"),
}


def build(panel: Group) -> None:
    panel.section("Axis in the plane", _axis)
    panel.section("Directions", _directions)
    panel.section("Type an axis", _typed_axis, folded=True)
    panel.section("A second pair", _second_pair, folded=True)


def _axis(group: Group) -> None:
    def put(state: MapVector, phi_deg: float) -> MapVector:
        return replace(state, phi_deg=phi_deg, axis=None, second_pair=False)

    def get(state: MapVector) -> float:
        return math.degrees(solution(state, 0).phi) if state.axis or state.second_pair else state.phi_deg

    group.number("φ", Lens(get, put), ANGLE, "Where the axis is, from a × b towards a + b", name="Axis position")
    group.edits(
        ("Shortest turn", "Put the axis on a × b", lambda state: with_phi(replace(state, second_pair=False), 0)),
        ("Half turn", "Put the axis on a + b", lambda state: with_phi(replace(state, second_pair=False), math.pi / 2)),
    )
    group.tabs("motion", _MOTIONS)
    group.switch("The whole family", "family", "A fan of arcs, one for each of many axes", PLANE_INK)
    group.switch("Look down the axis", "look_down_axis", "See the angle between the projections of a and b")


def _directions(group: Group) -> None:
    for name, ink in (("a", A_INK), ("b", B_INK)):
        group.vector(name, name, UNIT_RANGE, f"Direction {name}, at any length", ink, prefix=name)


def _typed_axis(group: Group) -> None:
    def shown(state: MapVector) -> Triple:
        return state.axis or triple(solution(state, 0).axis)

    typed = Lens(shown, lambda state, axis: replace(state, axis=axis, second_pair=False))
    group.vector("Axis", typed, UNIT_RANGE, "Any axis; off the plane, it misses b", Ink.AXIS, prefix="n")
    group.when(
        lambda state: state.axis,
        lambda g: g.edits(("Use the nearest valid axis", "Move the axis onto the bisecting plane", with_nearest_axis)),
    )


def _second_pair(group: Group) -> None:
    group.switch("Fit both pairs", "second_pair", "Two pairs of directions pick one best rotation")
    for name, label, ink in (("a2", "a₂", A_INK), ("b2", "b₂", B_INK)):
        group.vector(name, name, UNIT_RANGE, f"Direction {label}, at any length", ink, prefix=label)
