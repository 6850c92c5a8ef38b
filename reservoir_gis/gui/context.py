"""What every panel and command is given: the document, jobs, and ways to speak to the user."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QSettings, Qt, QUrl, Signal
from PySide6.QtGui import QAction, QDesktopServices
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QToolButton, QWidget

from reservoir_gis.cartography.map.themes import purpose_of_picture
from reservoir_gis.gui.choices import Choices
from reservoir_gis.gui.document import Document, differences, showing, with_results
from reservoir_gis.gui.jobs import Jobs
from reservoir_gis.gui.selection import Selection
from reservoir_gis.gui.widgets.banner import Buttons
from reservoir_gis.gui.widgets.dialog import show_dialog
from reservoir_gis.gui.widgets.fields import TextField
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import listing, tr, without_options
from reservoir_gis.workflows.core.currency import is_stale
from reservoir_gis.workflows.mapping.shortcuts import Remaker
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

FileKinds = Mapping[str, tuple[str, ...]]
_ARROWS = {
    "backButton": Qt.ArrowType.LeftArrow,
    "forwardButton": Qt.ArrowType.RightArrow,
    "toParentButton": Qt.ArrowType.UpArrow,
}


def kinds_of(formats: Mapping[str, str]) -> FileKinds:
    """A file dialog's kinds, from the names of formats by ending."""
    return {name: tuple(end for end in formats if formats[end] == name) for name in formats.values()}


class Context(QObject):
    announced = Signal(str, object, bool)
    language_chosen = Signal()

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.window, self.document, self.jobs, self.settings = window, Document(self), Jobs(self), QSettings(self)
        self.selection = Selection(self.document, self.jobs)
        self.choices = Choices(self.document)
        self.choices.track("layer", lambda: self.selection.key, self.selection.activate)
        self.choices.track("index", lambda: self.selection.method, lambda method: self.selection.index_by(*method))
        self.actions: dict[str, QAction] = {}  # those that tabs show as buttons too
        self.remaker = Remaker()
        self.document.replaced.connect(self.remaker.forget)
        self.jobs.failed.connect(self.show_error)

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def scope(self) -> Scope:
        """The survey on show, to hand to a workflow."""
        return self.document.project.shown

    def scope_of(self, key: str) -> Scope | None:
        """Return the scope of a survey of any reservoir; None if it has been removed."""
        project = showing(self.project, key)
        return project.shown if project else None

    def show_survey(self, key: str) -> None:
        """Put a survey of any reservoir on show, if it is still there."""
        project = showing(self.project, key)
        if project and project is not self.project:
            self.document.adjust(project)

    def on_this_survey(self, then: Callable[[Any], object]) -> Callable[[Any], None]:
        """Return a job's callback that first goes back to the survey now on show, for which the job was started."""
        key = self.scope.key

        def done(result: Any) -> None:
            self.show_survey(key)
            then(result)

        return done

    def edit(self, name: str, scope: Scope) -> None:
        """Take over what a quick workflow made of the scope on show, as a step that can be undone."""
        self.document.edit(name, self.project.with_scope(scope))

    def commit_typing(self) -> None:
        """A shortcut does not move the focus, so what is being typed would be missed."""
        if isinstance(field := QApplication.focusWidget(), TextField):
            field.commit()

    def let_go(self) -> None:
        """What Esc does: it clears the selection, and the marks of a finding that was shown."""
        self.selection.clear()
        self.document.mark("findings")

    def say(self, text: str, buttons: Buttons | None = None, warning: bool = False) -> None:
        """A message above the map, which does not interrupt."""
        self.announced.emit(without_options(text), buttons or {}, warning)

    def say_found(self, findings: Iterable[Finding]) -> None:
        self.say(" ".join(map(str, findings)), warning=True)

    def say_written(self, paths: list[Path], stale: bool = False) -> None:
        first, *others = paths
        opener = {tr("Open"): lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(first))}
        text = tr("Wrote {file}", file=listing([first, *(path.name for path in others)]))
        text += ". " + tr("The map is out of date. Press Make map.") if stale else ""
        self.say(text, opener if first.suffix in (".pdf", ".docx") else None, stale)

    def ask(self, text: str, buttons: Buttons, icon: QMessageBox.Icon = QMessageBox.Icon.Question) -> None:
        """A message that waits. The first button is the default, and Esc presses the last."""
        box = QMessageBox(icon, "Reservoir GIS", text, parent=self.window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        added = {box.addButton(label, QMessageBox.ButtonRole.ActionRole): then for label, then in buttons.items()}
        box.setDefaultButton(next(iter(added)))
        box.setEscapeButton(next(reversed(added)))
        box.finished.connect(lambda: added.get(box.clickedButton(), lambda: None)())  # type: ignore[call-overload]
        show_dialog(box)

    def show_error(self, error: BaseException) -> None:
        if isinstance(error, MemoryError):
            error = ReservoirError(tr("There is not enough memory. Use larger cells or fewer soundings."))
        if not isinstance(error, ReservoirError):
            raise error
        self.ask(without_options(str(error)), {tr("OK"): lambda: None}, QMessageBox.Icon.Warning)

    def change(
        self,
        name: str,
        work: Callable[[Scope, Progress], Scope],
        then: Callable[[], object] | None = None,
        *,
        key: str | None = None,
        reveal: bool = False,
    ) -> None:
        """Run a slow workflow on the survey of a key, or else the one on show, as a step that can be undone.

        If the user has changed its reservoir meanwhile, it is done again on top. If they have turned to another survey,
        they stay there, unless the result is to be revealed. If they have removed the survey, nothing is done.
        """
        before = self.scope_of(key) if key else self.scope
        if before is None:
            return

        def apply(after: Scope) -> None:
            now = self.project
            there = showing(now, before.key)
            if there is None:
                return
            if there.shown.reservoir is not before.reservoir:
                self.change(name, work, then, key=before.key, reveal=reveal)
                return
            changed = there.with_scope(replace(after, settings=now.settings))
            if not reveal and now.shown.key != before.key:
                changed = showing(replace(changed, display=now.display), now.shown.key) or changed
            self.document.edit(name, changed)
            if then:
                then()

        self.jobs.run(f"change {id(work)}", name, partial(work, before), apply)

    def change_project(
        self,
        name: str,
        work: Callable[[Project, Progress], Project],
        then: Callable[[], object] | None = None,
        failed: Callable[[BaseException], object] | None = None,
    ) -> None:
        """Run a slow edit of the layers. If the user has changed them meanwhile, it is done again on top."""
        before = self.project

        def apply(after: Project) -> None:
            parts = differences(before, after)
            if parts.keys() & differences(before, self.project).keys():
                self.change_project(name, work, then, failed)
                return
            self.document.edit(name, replace(self.project, **parts))
            if then:
                then()

        self.jobs.run(f"change {id(work)}", name, lambda progress: work(before, progress), apply, failed)

    def _file_dialog(self, title: str, kinds: FileKinds, parent: QWidget | None) -> QFileDialog:
        dialog = QFileDialog(parent or self.window, title, str(self.settings.value("folder", "")))
        dialog.setNameFilters([f"{name} ({' '.join('*' + end for end in ends)})" for name, ends in kinds.items()])
        # Qt's own arrows are black in either theme. A desktop's dialog has no such buttons.
        for name, arrow in _ARROWS.items():
            if found := dialog.findChild(QToolButton, name):
                found.setArrowType(arrow)
        dialog.accepted.connect(lambda: self.settings.setValue("folder", str(Path(dialog.selectedFiles()[0]).parent)))
        return dialog

    def choose_files(
        self,
        title: str,
        kinds: FileKinds,
        then: Callable[[list[Path]], object],
        many: bool = False,
        parent: QWidget | None = None,
    ) -> None:
        dialog = self._file_dialog(title, {**kinds, tr("All files"): ("",)}, parent)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFiles if many else QFileDialog.FileMode.ExistingFile)
        dialog.accepted.connect(lambda: then([Path(name) for name in dialog.selectedFiles()]))
        show_dialog(dialog)

    def choose_target(
        self, title: str, kinds: FileKinds, stem: str, then: Callable[[Path], object], parent: QWidget | None = None
    ) -> None:
        """A name typed with no known ending gets that of the chosen kind."""
        dialog = self._file_dialog(title, kinds, parent)
        endings = dict(zip(dialog.nameFilters(), kinds.values()))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(next(iter(kinds.values()))[0])
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(endings[chosen][0]))
        dialog.selectFile("".join(c if c.isalnum() or c in " -_()" else " " for c in stem).strip().replace("  ", " "))

        def chosen() -> None:
            path = Path(dialog.selectedFiles()[0])
            known = any(path.suffix.lower() in ends for ends in kinds.values())
            then(path if known else path.with_name(f"{path.name}.{dialog.defaultSuffix()}"))

        dialog.accepted.connect(chosen)
        show_dialog(dialog)

    def export(
        self,
        title: str,
        kinds: FileKinds,
        stem: str,
        write: Callable[[Path, Progress], list[Path] | None],
        parent: QWidget | None = None,
    ) -> None:
        """Ask for a file, write it in the background, and say so. If `write` writes several, it returns their paths."""

        def start(path: Path) -> None:
            scope = self.scope
            self.jobs.run(
                f"write {path}",
                tr("Writing {file}", file=path.name),
                lambda progress: (write(path, progress) or [path], is_stale(scope)),
                lambda found: self.say_written(*found),
            )

        self.choose_target(title, kinds, stem, start, parent)

    def update(
        self, key: str, text: str, purpose: Purpose, then: Callable[[], object] | None = None,
        *, pair: tuple[str, str] | None = None,
    ) -> None:  # fmt: skip
        """Bring the scope on show up to date in the background, and keep what was made."""
        before = self.scope

        def keep(after: Scope) -> None:
            self.document.adjust(with_results(self.project, before, after))
            if then:
                then()

        self.jobs.run(key, text, partial(bring_up_to_date, before, purpose, pair=pair), keep)

    def run_on_fresh_map(
        self, key: str, text: str, project: Project, work: Callable[[Project, Progress], Any],
        done: Callable[[Any], object], purpose: Purpose | None = None,
    ) -> None:  # fmt: skip
        """Run a job on a project once it is up to date, by default for a picture of the map on show.

        What was made again is kept, so that the window shows the same.
        """
        before = project.shown

        def both(progress: Progress) -> tuple[Scope, Any]:
            after = bring_up_to_date(before, purpose or purpose_of_picture(project), progress.part(0, 0.5))
            return after, work(project.with_scope(after), progress.part(0.5, 1))

        def keep(found: tuple[Scope, Any]) -> None:
            after, result = found
            if after != before:
                self.document.adjust(with_results(self.project, before, after))
            done(result)

        self.jobs.run(key, text, both, keep)

    def export_map(
        self, title: str, kinds: FileKinds, stem: str, project: Project,
        write: Callable[[Project, Path, Progress], list[Path] | None], parent: QWidget | None = None,
        purpose: Purpose | None = None,
    ) -> None:  # fmt: skip
        """As `export`, for whatever is made from the map. One that is out of date is made again first."""

        def start(path: Path) -> None:
            def work(ready: Project, progress: Progress) -> list[Path]:
                return write(ready, path, progress) or [path]

            self.run_on_fresh_map(
                f"write {path}", tr("Writing {file}", file=path.name), project, work, self.say_written, purpose
            )

        self.choose_target(title, kinds, stem, start, parent)
