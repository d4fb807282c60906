"""Every lab, in the order that the window lists them."""

from typing import Any

from rotascope.labs.conventions import ConventionsLab
from rotascope.labs.explore import ExploreLab
from rotascope.labs.frames import FramesLab
from rotascope.labs.interpolate import InterpolateLab
from rotascope.labs.lab import Lab
from rotascope.labs.map_vector import MapVectorLab
from rotascope.labs.rates import RatesLab
from rotascope.labs.recording import RecordingLab

_ALL: tuple[Lab[Any], ...] = (
    ExploreLab(),
    ConventionsLab(),
    MapVectorLab(),
    InterpolateLab(),
    FramesLab(),
    RatesLab(),
    RecordingLab(),
)
LABS = {lab.name: lab for lab in _ALL}


def lab_opening(suffix: str) -> Lab[Any]:
    return next(lab for wanted in (suffix.lower(), "*") for lab in _ALL if wanted in lab.suffixes)
