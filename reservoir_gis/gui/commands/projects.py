"""New, Open, Save and recovery: the document's tie to a file."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from reservoir_gis.gui.commands.mapping import start_map
from reservoir_gis.gui.commands.recovery import Recovery
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.document import differences
from reservoir_gis.gui.widgets.banner import Buttons
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.project.file import SUFFIX, open_project, origin_of, save_project
from reservoir_gis.project.locking import Claim, InUseError
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.memo import forget_all
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

RECENT_FILES = 8
Then = Callable[[], object]


def _nothing() -> None: ...


class Projects(QObject):
    """`changed` fires when the file's name, or whether there is unsaved work, may have changed."""

    changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context, self._document = context, context.document
        self._claim: Claim | None = None
        self._saved: Project | None = context.project
        self._example = False
        self.recovery = Recovery(context, self._unsaved_work)
        self._document.changed.connect(self.changed)

    @property
    def path(self) -> Path | None:
        return self._claim.path if self._claim else None

    @property
    def modified(self) -> bool:
        """Looking around is no change, and neither is mapping an example."""
        if self._example:
            return bool(self._document.undo_steps)
        return self._saved is None or bool(differences(self._saved, self._context.project))

    @property
    def recent(self) -> list[Path]:
        return [Path(name) for name in str(self._context.settings.value("recent", "")).splitlines()]

    def _as_shown(self) -> Project:
        view = self._document.view
        place = None if self._document.fitted else (view.x, view.y, view.scale)
        return self._context.project.with_display(view=place, choices=self._context.choices.as_set())

    def _unsaved_work(self) -> tuple[Project, str] | None:
        return (self._as_shown(), str(self.path or "")) if self.modified else None

    def _hold(self, claim: Claim | None) -> None:
        if self._claim and self._claim is not claim:
            self._claim.release()
        self._claim = claim
        if claim:
            names = dict.fromkeys(map(str, [claim.path, *self.recent]))
            self._context.settings.setValue("recent", "\n".join(list(names)[:RECENT_FILES]))

    def _claim_for(self, path: Path) -> Claim:
        return self._claim if self._claim and self._claim.path == path.resolve() else Claim(path)

    def _adopt(self, project: Project, claim: Claim | None, saved: bool = True, example: bool = False) -> None:
        self._context.jobs.cancel_shown()
        forget_all()
        self._hold(claim)
        self._saved, self._example = project if saved else None, example
        self.recovery.discard()
        self._document.open(project)

    def inherit(self, other: "Projects") -> None:
        """Take over another window's work, with its file and what can be undone."""
        claim, other._claim = other._claim, None
        self._adopt(other._as_shown(), claim, not other.modified, other._example)
        self._document.undo_steps, self._document.redo_steps = other._document.undo_steps, other._document.redo_steps
        self._document.changed.emit()
        self.recovery.keep()
        other._saved, other._example = other._context.project, False

    def when_safe(self, then: Then) -> None:
        """Go on once the user has saved the work or given it up."""
        if not self.modified:
            then()
            return
        answers: Buttons = {tr("&Save"): partial(self.save, then), tr("&Don't save"): then, tr("Cancel"): _nothing}
        self._context.ask(tr("Save the changes to this project?"), answers)

    def new(self) -> None:
        self.when_safe(lambda: self._adopt(Project(), None))

    def open_example(self, example: Callable[[Progress], Scope]) -> None:
        def done(scope: Scope) -> None:
            self._adopt(Project.of(scope), None, example=True)
            start_map(self._context)

        self.when_safe(lambda: self._context.jobs.run("open", tr("Opening"), example, done))

    def open(self, path: Path) -> None:
        def done(project: Project) -> None:
            try:
                self._adopt(project, self._claim_for(path))
            except InUseError:
                self._adopt(project, None)
                self._context.say(
                    tr("{file} is open in another window. This is a copy; save it under another name.", file=path.name),
                    warning=True,
                )

        self.when_safe(lambda: self._context.jobs.run("open", tr("Opening"), partial(open_project, path), done))

    def save(self, then: Then = _nothing) -> None:
        self._save_to(self.path, then) if self.path else self.save_as(then)

    def save_as(self, then: Then = _nothing) -> None:
        stem = self._context.scope.reservoir.name or tr("Reservoir")
        self._context.choose_target(
            tr("Save the project"), {tr("Projects"): (SUFFIX,)}, stem, lambda path: self._save_to(path, then)
        )

    def _save_to(self, path: Path, then: Then) -> None:
        try:
            claim = self._claim_for(path)
        except ReservoirError as error:
            self._context.show_error(error)
            return
        self._context.commit_typing()
        project, shown = self._context.project, self._as_shown()

        def work(progress: Progress) -> None:
            try:
                save_project(shown, path, progress)
            except BaseException:
                if claim is not self._claim:
                    claim.release()
                raise

        def done(_: None) -> None:
            self._hold(claim)
            self._saved, self._example = project, False
            self.recovery.discard()
            self.changed.emit()
            self._context.say(tr("Wrote {file}", file=path))
            self.when_safe(then) if then is not _nothing else None

        self._context.jobs.run("save", tr("Writing {file}", file=path.name), work, done)

    def offer_recovery(self) -> bool:
        """If a window crashed with unsaved work, ask about it. Returns whether there was any."""
        left = self.recovery.orphan()
        if left is None:
            return False

        def done(found: tuple[Project, str]) -> None:
            try:
                claim = Claim(Path(found[1])) if found[1] else None
            except InUseError:
                claim = None
            self._adopt(found[0], claim, saved=False)
            self.recovery.take_over(left)

        def recover() -> None:
            self._context.jobs.run("open", tr("Opening"), lambda p: (open_project(left, p), origin_of(left)), done)

        answers: Buttons = {
            tr("Recover"): recover,
            tr("Discard"): partial(left.unlink, missing_ok=True),
            tr("Later"): _nothing,
        }
        self._context.ask(tr("The program did not close properly, and there is unsaved work. Recover it?"), answers)
        return True

    def close(self) -> None:
        self._hold(None)
        self.recovery.close()
