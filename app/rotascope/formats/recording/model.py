"""What reading a recording gives."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rotascope.core.arrays import Array
from rotascope.core.rotation import Rotation
from rotascope.formats.recording.choices import ImportChoices

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
Up = Literal["z-up", "y-up", "z-down"]
FindingKind = Literal["angle-wrap", "sign-flip", "gimbal-lock", "gap", "time-backwards", "jump", "bad-row"]

# Findings of one kind beyond this many are counted, not listed.
MAX_FINDINGS_PER_KIND = 20


class Finding(NamedTuple):
    kind: FindingKind
    line: int
    """In the file, from 1."""
    message: str
    row: int | None = None
    """In the track, from 0. None for a line that was skipped."""


@dataclass(frozen=True, eq=False)
class Track:
    name: str
    rotations: Rotation
    """(N,), with the quaternions' signs as stored."""
    times: Array
    """(N,) seconds from the file's first row, as recorded: they may stall or step back."""
    lines: Integers
    duration_s: float | None = None
    """From the earliest time to the latest. None where the file has no time."""
    start_s: float | None = None
    """What the file's own clock read where `times` is zero."""
    positions: Array | None = None
    angles: Array | None = None
    """(N, 3) in degrees, exactly as logged, where the rotations came from Euler angles."""
    angle_form: str | None = None
    """The form whose values `angles` lists."""


@dataclass(frozen=True, eq=False)
class Recording:
    tracks: tuple[Track, ...]
    assumptions: tuple[str, ...]
    findings: tuple[Finding, ...]
    """The rows that were skipped. `find_jumps` gives those within a track."""
    columns: tuple[str, ...]
    choices: ImportChoices
    """The choices that give the first track."""
    up: Up | None = None
