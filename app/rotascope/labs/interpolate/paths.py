"""One method's path through the keys, with what is drawn and plotted from it worked out once."""

from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from rotascope.core.arrays import Array
from rotascope.core.conventions import CONVENTIONS
from rotascope.core.interpolation import locate, nlerp, spline
from rotascope.core.rotation import Rotation, angle_between, stack
from rotascope.labs.interpolate.state import METHODS, Key, Method
from rotascope.picture import parts
from rotascope.picture.picture import Curve
from rotascope.picture.turn import Turn, by_euler, by_rotation, by_rotvec, by_slerp, signed_slerp
from rotascope.picture.vectors import BASIS

_STEPS_PER_SEGMENT = 128
# Keys closer than this, in radians, share no axis that float32 can find, so there is no long way round between them.
_SAME_POSE = 1e-4


class Path:
    def __init__(self, keys: tuple[Key, ...], method: Method, convention: str) -> None:
        self.method, self._convention = method, convention
        self.title, self.ink = METHODS[method]
        self.key_times = np.array([key.time_s for key in keys])
        self.keys = stack(key.rotation.rotation for key in keys)
        self.key_angles = angle_between(self.keys[:-1], self.keys[1:])
        self._is_slerp = method in ("slerp", "slerp-long")
        if method in ("euler", "rotvec"):
            # As entered, so that 350° to 10° goes the long way, as it does in the tools that interpolate numbers.
            form = convention if method == "euler" else "rotvec"
            self._numbers = np.array([key.rotation.values_in(form, "rad") for key in keys])
        elif self._is_slerp:
            self._numbers = self._signed_keys()
        steps = np.arange((len(keys) - 1) * _STEPS_PER_SEGMENT + 1) / _STEPS_PER_SEGMENT
        self.times = np.interp(steps, np.arange(len(keys)), self.key_times)
        self.samples = self.at(self.times)
        steps_turned = angle_between(self.samples[:-1], self.samples[1:])
        self.length = float(steps_turned.sum())
        middles, speeds = (self.times[:-1] + self.times[1:]) / 2, np.degrees(steps_turned) / np.diff(self.times)
        self.speed = Curve(self.title, middles, speeds, self.ink)
        self._ghosts: NDArray[np.float32] = np.empty((0, 12), dtype=np.float32)

    def at(self, times: Array | float) -> Rotation:
        when = np.asarray(times)
        segment, t = locate(self.key_times, when)
        match self.method:
            case "slerp" | "slerp-long":
                return signed_slerp(self._numbers[segment], self._numbers[segment + 1], t)
            case "nlerp":
                return nlerp(self.keys[segment], self.keys[segment + 1], t)
            case "euler":
                return Rotation.from_euler(self._blend(segment, t), self._convention)
            case "rotvec":
                return Rotation.from_rotvec(self._blend(segment, t))
            case "spline":
                return spline(self.keys, self.key_times, when)

    def turn_at(self, time: float, pose: Rotation) -> Turn:
        """The method's own parameters, where the shader has a basis for them."""
        segment, t = locate(self.key_times, np.asarray(time))
        if self._is_slerp:
            return by_slerp(self._numbers[segment], self._numbers[segment + 1], float(t))
        if self.method == "euler":
            return by_euler(self._blend(segment, t), CONVENTIONS[self._convention])
        return by_rotvec(self._blend(segment, t)) if self.method == "rotvec" else by_rotation(pose)

    def ghosts(self, count: int) -> NDArray[np.float32]:
        """Frames at equal steps of time. For slerp, only the ends and the times go to the shader."""
        if len(self._ghosts) != count:
            times = np.linspace(self.key_times[0], self.key_times[-1], count)
            if self._is_slerp:
                segment, t = locate(self.key_times, times)
                self._ghosts = parts.swarm_rows(self._numbers[segment], self._numbers[segment + 1], t)
            else:
                wxyz = self.at(times).as_quat_wxyz()
                self._ghosts = parts.swarm_rows(wxyz, wxyz)
        return self._ghosts

    @cached_property
    def on_sphere(self) -> NDArray[np.float32]:
        """Where the nose points."""
        return parts.trail_points(self.samples.apply(BASIS[0]))

    @cached_property
    def in_ball(self) -> NDArray[np.float32]:
        """Scaled so that π is 1, and broken where the path leaves the ball and comes back opposite."""
        points = self.samples.as_rotvec() / np.pi
        return parts.trail_points(points, np.r_[True, np.linalg.norm(np.diff(points, axis=0), axis=1) < 1])

    def _blend(self, segment: NDArray[np.intp], t: Array) -> Array:
        start = self._numbers[segment]
        blended: Array = start + t[..., None] * (self._numbers[segment + 1] - start)
        return blended

    def _signed_keys(self) -> Array:
        wxyz = self.keys.as_quat_wxyz()
        long_way = (self.key_angles > _SAME_POSE) & (self.method == "slerp-long")
        dots = (wxyz[:-1] * wxyz[1:]).sum(axis=1)
        wxyz[1:] *= np.cumprod(np.where((dots < 0) != long_way, -1, 1))[:, None]
        return wxyz


path_of = lru_cache(maxsize=2 * len(METHODS))(Path)
