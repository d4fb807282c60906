"""Messages that never interrupt: a bar above the viewport, and a passing hint in the side bar."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from rotascope.picture.theme import Ink
from rotascope.ui.controls.basics import Button, Text

Offer = tuple[str, Callable[[], object]]
_HINT_MS, _NOTE_MS = 2500, 12_000
_LONGEST = 600


class Notices(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.message, self.hint_text, self.progress = Text(" ", Ink.TEXT), Text(), QProgressBar()
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.progress.setFixedWidth(160)
        self.progress.setAccessibleName("Progress")
        self._stays = False
        self._buttons: list[Button] = []
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(12, 6, 8, 6)
        self._layout.addWidget(self.message, 1)
        self._layout.addWidget(self.progress)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.AlternateBase)
        self._note_timer = QTimer(self, singleShot=True, interval=_NOTE_MS)
        self._note_timer.timeout.connect(self.hide)
        self._hint_timer = QTimer(self, singleShot=True, interval=_HINT_MS)
        self._hint_timer.timeout.connect(lambda: self.hint_text.say(None))
        self.hide()

    def hint(self, text: str) -> None:
        self.hint_text.say(text)
        self._hint_timer.start()

    def note(self, text: str, *offers: Offer) -> None:
        """Goes by itself."""
        self._show(text, Ink.TEXT, *offers, ("Close", self.hide))
        self._note_timer.start()

    def ask(self, text: str, *offers: Offer) -> None:
        """Stays until it is answered, closed or replaced."""
        self._show(text, Ink.TEXT, *offers, ("Close", self.hide))
        self._stays = True

    def dismiss(self) -> None:
        """The user has moved on from what the message was about."""
        if not self._stays:
            self.hide()

    def warn(self, text: str, *offers: Offer) -> None:
        self._show(text, Ink.WARNING, *offers, ("Close", self.hide))

    def working(self, text: str, cancel: Callable[[], object]) -> None:
        self._show(text, Ink.TEXT, ("Cancel", cancel))
        self.progress.setValue(0)
        self.progress.show()
        self._stays = True

    def _show(self, text: str, ink: Ink, *offers: Offer) -> None:
        self._note_timer.stop()
        self._stays = False
        self.progress.hide()
        self.message.say(text if len(text) <= _LONGEST else text[:_LONGEST] + "…", ink)
        while self._buttons:
            self._buttons[-1].hide()
            self._buttons.pop().deleteLater()
        for title, act in offers:
            button = Button(title, title, self.hide)
            button.clicked.connect(lambda _checked=False, act=act: act())
            self._buttons.append(button)
            self._layout.addWidget(button)
        self.show()
