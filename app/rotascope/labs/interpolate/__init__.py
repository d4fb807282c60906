"""Interpolate: several ways through the same key poses, raced against each other."""

from collections.abc import Sequence

from rotascope.core.arrays import Array
from rotascope.core.mapping import map_vector
from rotascope.core.rotation import Rotation
from rotascope.labs.entry import Entry
from rotascope.labs.interpolate.drawing import race_picture
from rotascope.labs.interpolate.paths import keys_of, path_of
from rotascope.labs.interpolate.state import Interpolate, retimed, selected_key, selecting, with_key_rotation
from rotascope.labs.lab import Lab
from rotascope.picture.camera import Camera
from rotascope.picture.picture import Picture
from rotascope.picture.vectors import BASIS


class InterpolateLab(Lab[Interpolate]):
    name, title, state_type = "interpolate", "Interpolate", Interpolate
    camera = Camera(azimuth_deg=14.0, elevation_deg=42.0)

    def picture(self, state: Interpolate, time: float) -> Picture:
        return race_picture(state, time)

    def duration(self, state: Interpolate) -> float:
        return state.keys[-1].time_s

    def rest_time(self, state: Interpolate) -> float:
        return 0.72 * self.duration(state)

    def keeps_time(self, state: Interpolate) -> bool:
        return True

    def markers(self, state: Interpolate) -> Sequence[float]:
        return [key.time_s for key in state.keys]

    def pose(self, state: Interpolate, time: float) -> Rotation:
        keys = keys_of(state.keys)
        return path_of(keys, state.methods[0], state.convention).at(keys.place_of(time))

    def adopt(self, state: Interpolate, entry: Entry) -> Interpolate:
        return with_key_rotation(state, entry)

    def click(self, state: Interpolate, key: str, adding: bool) -> Interpolate:
        return selecting(state, int(key.removeprefix("marker")))

    def drag(self, state: Interpolate, handle: str, amount: Array) -> Interpolate:
        if handle.startswith("marker"):
            return retimed(self.click(state, handle, False), float(amount[0]))
        chosen = selecting(state, int(handle.removeprefix("key")))
        before = selected_key(chosen).rotation
        swing = map_vector(before.rotation.apply(BASIS[0]), amount)
        return with_key_rotation(chosen, before.moved_to(swing @ before.rotation))
