"""The 24 Euler conventions."""

from typing import NamedTuple


class Convention(NamedTuple):
    intrinsic: bool
    axes: tuple[int, int, int]
    """0, 1 or 2 for x, y or z, in the order applied."""

    @property
    def sequence(self) -> str:
        return "".join("xyz"[axis] for axis in self.axes)

    @property
    def name(self) -> str:
        return f"{'intrinsic' if self.intrinsic else 'extrinsic'}-{self.sequence}"

    @property
    def proper(self) -> bool:
        """Whether the first axis returns (proper Euler angles), rather than all three being used (Tait–Bryan)."""
        return self.axes[0] == self.axes[2]

    @property
    def twin(self) -> "Convention":
        """The convention that gives the same pose from the same angles in reverse order."""
        return Convention(not self.intrinsic, self.axes[::-1])


_SEQUENCES = ("zyx", "zxy", "yxz", "yzx", "xyz", "xzy", "zxz", "zyz", "yxy", "yzy", "xyx", "xzx")
_INTRINSIC = [Convention(True, ("xyz".index(a), "xyz".index(b), "xyz".index(c))) for a, b, c in map(tuple, _SEQUENCES)]

# Tait–Bryan first; each intrinsic convention is followed by its twin.
CONVENTIONS = {each.name: each for intrinsic in _INTRINSIC for each in (intrinsic, intrinsic.twin)}


def convention_named(name: str) -> Convention:
    if not isinstance(name, str) or name not in CONVENTIONS:
        raise ValueError(
            f"unknown Euler convention {name!r}: write 'intrinsic-' (moving axes) or 'extrinsic-' (fixed axes), "
            "then three of x, y and z with no letter twice in a row, as in 'intrinsic-zyx'"
        )
    return CONVENTIONS[name]
