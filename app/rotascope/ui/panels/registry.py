"""Finds a lab's panel: the module here that has the lab's name."""

from importlib import import_module
from typing import Protocol, cast

from rotascope.ui.controls.group import Group


class Panel(Protocol):
    FOLD_VALUES: bool
    """Whether the live values start folded away."""

    def build(self, panel: Group) -> None: ...


def panel_for(lab_name: str) -> Panel:
    return cast(Panel, import_module(f"rotascope.ui.panels.{lab_name}"))
