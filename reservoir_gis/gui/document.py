"""The window's state."""

from dataclasses import dataclass, fields, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.drawings import Drawing
from reservoir_gis.model.project import Project

UNDO_STEPS = 100


def differences(before: Project, after: Project) -> dict[str, Any]:
    """The parts of the project that a change replaced, with their new values."""
    parts = {field.name: getattr(after, field.name) for field in fields(Project)}
    return {name: value for name, value in parts.items() if value != getattr(before, name)}


@dataclass(frozen=True)
class Step:
    name: str
    parts: dict[str, Any]


class Document(QObject):
    """Holds an immutable project, so a job can read it while the user goes on, and undo is a swap of its parts.

    `marks` are passing drawings over the map, by owner. `sketches` are what the user has pointed at or drawn,
    by purpose. `view` is kept up to date by the canvas.
    """

    changed = Signal()
    replaced = Signal()
    stepped = Signal()  # by undo or redo
    marks_changed = Signal()
    sketched = Signal(str)
    pointed = Signal(object)  # the Pointer on the map, or None
    zoom_wanted = Signal(object)
    tool_wanted = Signal(str)
    field_wanted = Signal(str)  # the name of a level or a setting that the user is to type
    tab_wanted = Signal(str)
    tab_offered = Signal(str)  # opened only if no other is
    line_wanted = Signal(int)  # the number of a sounding, whose line is to be opened

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = Project()
        self.marks: dict[str, tuple[Drawing, ...]] = {}
        self.sketches: dict[str, Any] = {}
        self.view, self.fitted = View(), True
        self.undo_steps: list[Step] = []
        self.redo_steps: list[Step] = []

    def open(self, project: Project) -> None:
        self.project, self.marks, self.undo_steps, self.redo_steps = project, {}, [], []
        self.sketches = {}
        self.replaced.emit()
        self.marks_changed.emit()
        self.changed.emit()

    def adjust(self, project: Project) -> None:
        """A change of settings or of view, which undo passes over."""
        self.project = project
        self.changed.emit()

    def set_method(self, **changes: Any) -> None:
        self.adjust(replace(self.project, settings=replace(self.project.settings, **changes)))

    def keep(self, **outputs: Any) -> None:
        """Note what the user chose in a dialog for sheets, pictures or exports."""
        if (project := self.project.with_outputs(**outputs)).outputs != self.project.outputs:
            self.adjust(project)

    def edit(self, name: str, project: Project) -> None:
        """A change of data, which can be undone."""
        if old := differences(project, self.project):
            self.undo_steps = [*self.undo_steps[1 - UNDO_STEPS :], Step(name, old)]
            self.redo_steps = []
            self.adjust(project)

    def undo(self) -> None:
        self._swap(self.undo_steps, self.redo_steps)

    def redo(self) -> None:
        self._swap(self.redo_steps, self.undo_steps)

    def _swap(self, source: list[Step], target: list[Step]) -> None:
        if source:
            step = source.pop()
            target.append(Step(step.name, {name: getattr(self.project, name) for name in step.parts}))
            self.adjust(replace(self.project, **step.parts))
            self.stepped.emit()

    def mark(self, owner: str, *drawings: Drawing) -> None:
        if drawings != self.marks.get(owner, ()):
            self.marks[owner] = drawings
            self.marks_changed.emit()

    def sketch(self, purpose: str, shape: Any) -> None:
        self.sketches[purpose] = shape
        self.sketched.emit(purpose)
