"""How a control reads its value from a lab's state, and makes a state with a new one."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any, NamedTuple

from msgspec.structs import replace


class Lens(NamedTuple):
    get: Callable[[Any], Any]
    put: Callable[[Any, Any], Any]
    """May raise ValueError, which the control shows."""

    def then(self, inner: "Lens | str") -> "Lens":
        """`inner` works on the part of the state that this lens picks."""
        part = lens(inner)
        return Lens(lambda s: part.get(self.get(s)), lambda s, value: self.put(s, part.put(self.get(s), value)))

    def item(self, index: int) -> "Lens":
        return self.then(Lens(lambda items: items[index], lambda items, v: (*items[:index], v, *items[index + 1 :])))


WHOLE = Lens(lambda state: state, lambda _state, value: value)


def lens(path: Lens | str) -> Lens:
    """A string names a field, or a field of a field: "screw.start.position"."""
    if isinstance(path, Lens):
        return path
    first, _, rest = path.partition(".")
    field = Lens(attrgetter(first), lambda state, value: replace(state, **{first: value}))
    return field.then(rest) if rest else field


def member(path: str, item: object, order: tuple[object, ...]) -> Lens:
    """Whether a tuple holds `item`; it keeps the given order."""

    def put(items: tuple[object, ...], wanted: bool) -> tuple[object, ...]:
        return tuple(each for each in order if (wanted if each == item else each in items))

    return lens(path).then(Lens(lambda items: item in items, put))
