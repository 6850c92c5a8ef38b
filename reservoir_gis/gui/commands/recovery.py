"""A copy of unsaved work, kept in the background, in case the program or the computer stops."""

import logging
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from PySide6.QtCore import QObject, QStandardPaths, QTimer

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.document import differences
from reservoir_gis.model.project import Project
from reservoir_gis.project.file import SUFFIX, save_project
from reservoir_gis.project.locking import Claim, InUseError
from reservoir_gis.support.files import make_folder
from reservoir_gis.support.progress import Progress

DELAY_MS = 4000


def data_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)) / "reservoir-gis"


class Recovery(QObject):
    """Each window locks its own copy. A copy that nobody has locked was left by a crash."""

    def __init__(self, context: Context, unsaved: Callable[[], tuple[Project, str] | None]) -> None:
        super().__init__(context)
        self._context, self._unsaved = context, unsaved
        self._path = data_folder() / "recovery" / f"{uuid4().hex}{SUFFIX}"
        self._claim: Claim | None = None
        self._kept: Project | None = None
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.keep)
        context.document.changed.connect(self._note_change)

    def _note_change(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _lock(self) -> None:
        make_folder(self._path.parent)
        self._claim = self._claim or Claim(self._path)

    def keep(self) -> None:
        work = self._unsaved()
        if work is None:
            self.discard()
        elif self._context.jobs.running("recovery"):
            self._timer.start()
        elif self._kept is None or differences(self._kept, work[0]):

            def write(progress: Progress) -> Project:
                self._lock()
                save_project(work[0], self._path, progress, work[1])
                return work[0]

            self._context.jobs.run("recovery", "", write, self._written, self._failed)

    def _written(self, project: Project) -> None:
        self._kept = project

    def _failed(self, error: BaseException) -> None:
        logging.getLogger(__name__).warning("No recovery copy could be kept: %s", error)

    def discard(self) -> None:
        self._kept = None
        # As a job of the same key, it waits for a write that is under way.
        self._context.jobs.run("recovery", "", lambda _: self._remove(), lambda _: None)

    def _remove(self) -> None:
        with suppress(OSError):
            self._path.unlink()

    def orphan(self) -> Path | None:
        for path in sorted(self._path.parent.glob(f"*{SUFFIX}"), key=lambda file: -file.stat().st_mtime):
            with suppress(InUseError), Claim(path):
                return path
        return None

    def take_over(self, orphan: Path) -> None:
        """The recovered copy becomes this window's, so that there is never a moment with none."""

        def rename(_: Progress) -> None:
            self._lock()
            orphan.replace(self._path)

        self._context.jobs.run("recovery", "", rename, lambda _: None, self._failed)

    def close(self) -> None:
        """After the jobs have stopped."""
        self._timer.stop()
        self._remove()
        if self._claim:
            self._claim.release()
