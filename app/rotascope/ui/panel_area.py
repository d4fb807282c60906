"""The column on the right: the current lab's controls, its live values and its explanation."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QScrollArea, QScrollBar, QStackedWidget, QVBoxLayout, QWidget

from rotascope.picture.bundled import bundled
from rotascope.scene.scene import Scene
from rotascope.ui.controls.group import Group
from rotascope.ui.panels.registry import panel_for
from rotascope.ui.workspace import Workspace


class PanelArea(QStackedWidget):
    """A lab's panel is built when it is first shown."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._panels: dict[str, tuple[QScrollArea, Group]] = {}
        self.setFixedWidth(336)

    def show_scene(self, scene: Scene) -> None:
        if scene.lab_name not in self._panels:
            self._panels[scene.lab_name] = self._build(scene.lab_name)
        area, group = self._panels[scene.lab_name]
        group.refresh(scene.state)
        self.setCurrentWidget(area)

    def _build(self, lab_name: str) -> tuple[QScrollArea, Group]:
        panel, group = panel_for(lab_name), Group(self._workspace)
        panel.build(group)
        document = self._workspace.document
        group.section("Live values", lambda g: g.values(lambda _: document.picture.values), folded=panel.FOLD_VALUES)
        group.section("What am I seeing?", lambda g: g.add(_explanation(lab_name)), folded=True)
        page, area = QWidget(), QScrollArea()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(8, 6, 2, 4)
        layout.addWidget(group)
        layout.addStretch()
        area.setWidget(page)
        area.setVerticalScrollBar(_ThinBar())
        area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        area.setWidgetResizable(True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.addWidget(area)
        return area, group


class _ThinBar(QScrollBar):
    """Always takes its room, so that the controls do not shift when it appears."""

    def __init__(self) -> None:
        super().__init__()
        self.setStyleSheet(
            "QScrollBar { width: 10px; background: none; border: none; }"
            "QScrollBar::handle { background: #78808a9c; border-radius: 3px; margin: 2px; min-height: 30px; }"
            "QScrollBar::handle:disabled, QScrollBar::add-page, QScrollBar::sub-page { background: none; }"
            "QScrollBar::add-line, QScrollBar::sub-line { height: 0; }"
        )
        self.setEnabled(False)
        self.rangeChanged.connect(lambda low, high: self.setEnabled(high > low))


def _explanation(lab_name: str) -> QLabel:
    html = (bundled("resources") / "explanations" / f"{lab_name}.html").read_text(encoding="utf-8")
    style = "<style>.formula { font-family: 'DejaVu Serif', serif; font-size: 13px; }</style>"
    label = QLabel(style + html.replace('class="formula"', 'class="formula" align="center"'))
    label.setTextFormat(Qt.TextFormat.RichText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label
