"""Conventions: the wall of 24, gimbals side by side, and gimbal lock."""

import math
from collections.abc import Sequence

from msgspec.structs import replace

from rotascope.core.arrays import Array
from rotascope.core.conventions import CONVENTIONS
from rotascope.core.rotation import Rotation
from rotascope.labs.conventions import motion
from rotascope.labs.conventions.gimbals import gimbals_picture
from rotascope.labs.conventions.state import Conventions, angles_of, opening, selecting, with_rotation
from rotascope.labs.conventions.wall import wall_picture
from rotascope.labs.entry import Entry, entry
from rotascope.labs.lab import Lab
from rotascope.picture.picture import Picture
from rotascope.picture.vectors import BASIS


class ConventionsLab(Lab[Conventions]):
    name, title, state_type = "conventions", "Conventions", Conventions

    def picture(self, state: Conventions, time: float) -> Picture:
        return gimbals_picture(state, time) if state.view == "gimbals" else wall_picture(state, time)

    def duration(self, state: Conventions) -> float:
        return motion.stops(state)[-1]

    def stops(self, state: Conventions) -> Sequence[float]:
        return motion.stops(state)

    def pose(self, state: Conventions, time: float) -> Rotation:
        return Rotation.from_euler(motion.moment(state, time).angles[state.convention], state.convention)

    def adopt(self, state: Conventions, entry: Entry) -> Conventions:
        convention = entry.form if entry.form in CONVENTIONS else state.convention
        fresh = replace(state, mode="same-pose", recent_deg=(), approach_deg=None)
        return replace(fresh, rotation=entry, source_form=entry.form, convention=convention)

    def click(self, state: Conventions, key: str, adding: bool) -> Conventions:
        if state.view == "gimbals":
            return selecting(state, key)
        if adding and key in state.opened:
            return replace(state, opened=tuple(name for name in state.opened if name != key))
        return opening(state, key) if adding else replace(selecting(opening(state, key), key), view="gimbals")

    def drag(self, state: Conventions, handle: str, amount: Array) -> Conventions:
        name, index = handle[:-1], int(handle[-1])
        angles = angles_of(state)[name] + BASIS[index] * amount[0]
        return with_rotation(replace(state, convention=name), entry(name, angles * (180 / math.pi)))
