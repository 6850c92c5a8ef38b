"""Work off the GUI thread, with progress and cancel."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from reservoir_gis.support.errors import Cancelled
from reservoir_gis.support.progress import Progress


@dataclass(eq=False)
class Job:
    """A job with no text is housekeeping: it shows no progress, and Cancel leaves it alone."""

    key: str
    text: str
    done: Callable[[Any], object]
    failed: Callable[[BaseException], object] | None
    fraction: float = 0.0
    started: float = field(default_factory=time.monotonic)
    stop: threading.Event = field(default_factory=threading.Event)

    def note(self, fraction: float, text: str) -> None:
        self.fraction = fraction
        self.text = self.text and (text or self.text)


class Jobs(QObject):
    """One job a key: a newer one cancels the older and drops its result. Callbacks run on the GUI thread."""

    changed = Signal()
    failed = Signal(object)
    _ended = Signal(object, object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._current: dict[str, Job] = {}
        self._threads: dict[Job, threading.Thread] = {}
        self._closed = False
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not self._threads

    @property
    def shown(self) -> list[Job]:
        return [job for job in self._current.values() if job.text]

    def running(self, key: str) -> bool:
        return key in self._current

    def run(
        self, key: str, text: str, work: Callable[[Progress], Any], done: Callable[[Any], object],
        failed: Callable[[BaseException], object] | None = None,
    ) -> None:  # fmt: skip
        if self._closed:
            return
        self.cancel(key)
        # Jobs of one key take turns, so that a quick hand cannot pile up work that is slow to notice a cancel.
        earlier = [thread for other, thread in self._threads.items() if other.key == key]
        job = self._current[key] = Job(key, text, done, failed)
        self._threads[job] = threading.Thread(target=self._work, args=(job, work, earlier), name=f"job {key}")
        self._threads[job].start()
        if text:
            self.changed.emit()

    def _work(self, job: Job, work: Callable[[Progress], Any], earlier: list[threading.Thread]) -> None:
        result, error, progress = None, None, Progress(job.note, job.stop)
        try:
            for thread in earlier:
                while thread.is_alive():
                    progress.check()
                    thread.join(0.02)
            result = work(progress)
        except (Exception, Cancelled) as raised:
            error = raised
        self._ended.emit(job, result, error)

    def _deliver(self, job: Job, result: Any, error: BaseException | None) -> None:
        if thread := self._threads.pop(job, None):
            thread.join()
        if self._current.get(job.key) is not job:
            return
        del self._current[job.key]
        if job.text:
            self.changed.emit()
        if error is None:
            job.done(result)
        elif not isinstance(error, Cancelled):
            (job.failed or self.failed.emit)(error)

    def cancel(self, key: str) -> None:
        if job := self._current.pop(key, None):
            job.stop.set()
            if job.text:
                self.changed.emit()

    def cancel_shown(self) -> None:
        for job in self.shown:
            self.cancel(job.key)

    def close(self) -> None:
        """Stop everything, and wait until it has stopped."""
        self._closed = True
        for key in list(self._current):
            self.cancel(key)
        for thread in self._threads.values():
            thread.join()
        self._threads.clear()
