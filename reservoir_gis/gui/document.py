"""The window's state."""

from dataclasses import dataclass, fields, replace
from typing import Any, Unpack

from PySide6.QtCore import QObject, Signal

from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.drawings import Drawing
from reservoir_gis.model.outputs import OutputChanges
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope

UNDO_STEPS = 100


def differences(before: Project, after: Project) -> dict[str, Any]:
    """Return the parts of the project that a change replaced, with their new values. What is on show is no change."""
    parts = {field.name: getattr(after, field.name) for field in fields(Project) if field.name != "display"}
    return {name: value for name, value in parts.items() if value != getattr(before, name)}


def showing(project: Project, key: str) -> Project | None:
    """Return the project with a survey of any of its reservoirs on show; None if it has no such survey."""
    places = [place for place, reservoir in enumerate(project.reservoirs) if key in reservoir.keys]
    if not places:
        return None
    if project.display.reservoir not in places:
        project = project.showing_reservoir(places[0])
    return project if project.shown.key == key else project.showing_survey(key)


def _changed_survey(project: Project, other: Project) -> str:
    """Return the key of the survey that best shows how a project differs from another version of it."""
    unchanged = {survey for reservoir in other.reservoirs for survey in reservoir.surveys}
    for reservoir in (project.shown.reservoir, *project.reservoirs):
        if reservoir not in other.reservoirs:
            scope = project.showing_reservoir(project.reservoirs.index(reservoir)).shown
            changed = [survey.key for survey in (scope.survey, *reservoir.surveys) if survey not in unchanged]
            return changed[0] if changed else scope.key
    return project.shown.key


def with_results(project: Project, before: Scope, after: Scope) -> Project:
    """Return the project with the maps and the comparison that a job made of the scope `before`.

    The user may have gone on meanwhile, so nothing else is taken over. Their fingerprints tell if they still hold.
    """

    def merged(reservoir: Reservoir) -> Reservoir:
        if reservoir.crs != after.reservoir.crs or not {*reservoir.keys} & {*after.reservoir.keys}:
            return reservoir
        for old, new in zip(before.reservoir.surveys, after.reservoir.surveys):
            if new.bed is not old.bed and new.key in reservoir.keys:
                reservoir = reservoir.with_survey(replace(reservoir.survey_of(new.key), bed=new.bed))
        if after.reservoir.comparison is not before.reservoir.comparison:
            reservoir = replace(reservoir, comparison=after.reservoir.comparison)
        return reservoir

    return replace(project, reservoirs=tuple(map(merged, project.reservoirs)))


@dataclass(frozen=True)
class Step:
    """What an edit replaced, and the keys of the surveys to show when the step is taken and when it is taken back."""

    name: str
    parts: dict[str, Any]
    survey: str
    survey_back: str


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
    tab_wanted = Signal(str)  # a TabKey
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

    def keep(self, **outputs: Unpack[OutputChanges]) -> None:
        """Note what the user chose in a dialog for sheets, pictures or exports."""
        if (project := self.project.with_outputs(**outputs)).outputs != self.project.outputs:
            self.adjust(project)

    def edit(self, name: str, project: Project) -> None:
        """A change of data, which can be undone."""
        if old := differences(project, self.project):
            step = Step(name, old, _changed_survey(self.project, project), _changed_survey(project, self.project))
            self.undo_steps = [*self.undo_steps[1 - UNDO_STEPS :], step]
            self.redo_steps = []
        if old or project.display != self.project.display:
            self.adjust(project)

    def undo(self) -> None:
        self._swap(self.undo_steps, self.redo_steps)

    def redo(self) -> None:
        self._swap(self.redo_steps, self.undo_steps)

    def _swap(self, source: list[Step], target: list[Step]) -> None:
        """Take one step back or forward. A change to a survey puts that survey on show, so that the user sees it."""
        if not source:
            return
        step = source.pop()
        now = self.project
        target.append(Step(step.name, {name: getattr(now, name) for name in step.parts}, step.survey_back, step.survey))
        project = replace(now, **step.parts)
        if "reservoirs" in step.parts:
            project = showing(project, step.survey) or project
            if (project.shown.key, project.shown.survey.water_level) != (now.shown.key, now.shown.survey.water_level):
                project = project.with_display(level=None)
        self.adjust(project)
        self.stepped.emit()

    def mark(self, owner: str, *drawings: Drawing) -> None:
        if drawings != self.marks.get(owner, ()):
            self.marks[owner] = drawings
            self.marks_changed.emit()

    def sketch(self, purpose: str, shape: Any) -> None:
        self.sketches[purpose] = shape
        self.sketched.emit(purpose)
