"""What can be dragged in a view. A lab names its handles, and gets the name back with how far the drag has gone."""

from typing import NamedTuple

from rotascope.core.arrays import Array
from rotascope.picture.theme import Ink


class RingHandle(NamedTuple):
    """Reports the angle turned about `axle` since the last report."""

    name: str
    centre: Array
    normal: Array
    radius: float
    axle: Array
    ink: Ink
    grip: Array | None = None
    """If given, only this point of the ring can be grabbed."""


class TipHandle(NamedTuple):
    """Reports the point under the pointer on the sphere about the origin that `at` lies on."""

    name: str
    at: Array
    ink: Ink


class MoveHandle(NamedTuple):
    """Reports how far `at` has moved, parallel to the screen, since the last report."""

    name: str
    at: Array
    ink: Ink


Handle = RingHandle | TipHandle | MoveHandle
