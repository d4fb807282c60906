"""Pasted or dropped text to a rotation in the current lab."""

from functools import partial

from rotascope.formats.forms import FORMS
from rotascope.formats.paste import Reading, read_text
from rotascope.labs.entry import Entry
from rotascope.ui.document import sentence
from rotascope.ui.workspace import Workspace


def paste(workspace: Workspace, text: str) -> None:
    """Text that can be read in several ways is never guessed at: the readings are offered as pictures."""
    try:
        readings = read_text(text)
    except ValueError as error:
        workspace.notices.warn(f"Nothing was pasted. {sentence(error)}")
        return
    if len(readings) == 1:
        _take(workspace, readings[0])
        return
    from rotascope.ui.dialogs.chooser import Chooser, Tile, pose_image

    scene = workspace.document.scene
    tiles = [Tile(each.title, pose_image(scene, each.rotation), partial(_take, workspace, each)) for each in readings]
    Chooser(workspace, "Which do you mean?", "These numbers can be read in several ways.", tiles).open()


def _take(workspace: Workspace, reading: Reading) -> None:
    try:
        entry = Entry(reading.form, reading.values, reading.unit)
    except ValueError as error:
        workspace.notices.warn(sentence(error))
        return
    if workspace.adopt(entry):
        unit = {"deg": ", in degrees", "rad": ", in radians", None: ""}[reading.unit]
        workspace.notices.note(" ".join([f"Read as {FORMS[reading.form].title}{unit}.", *reading.notes]))
