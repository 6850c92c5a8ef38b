"""Progress reports and cancellation, handed down through long work."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event

from reservoir_gis.support.errors import Cancelled


@dataclass(frozen=True)
class Progress:
    """A stretch of the whole job, from the fraction `start` to `end`. Every report is also a chance to stop.

    `listener` is called with the fraction of the whole job that is done, and the text of the step. Setting `stop`
    cancels the job.
    """

    listener: Callable[[float, str], None] | None = None
    stop: Event | None = None
    start: float = 0.0
    end: float = 1.0
    text: str = ""

    def check(self) -> None:
        """Raise Cancelled if the user has stopped the job."""
        if self.stop is not None and self.stop.is_set():
            raise Cancelled

    def report(self, fraction: float) -> None:
        """Tell the listener that a fraction of this stretch is done, or raise Cancelled."""
        self.check()
        if self.listener is not None:
            self.listener(self.start + fraction * (self.end - self.start), self.text)

    def part(self, start: float, end: float, text: str = "") -> "Progress":
        """Begin and return the step that runs between two fractions of this one."""
        span = self.end - self.start
        step = replace(self, start=self.start + start * span, end=self.start + end * span, text=text or self.text)
        step.report(0.0)
        return step

    def nth(self, index: int, count: int, text: str = "") -> "Progress":
        """Begin and return one of `count` equal steps. `index` counts from 0."""
        return self.part(index / count, (index + 1) / count, text)

    def muted(self) -> "Progress":
        """Return a progress that can be cancelled but reports nothing, for steps that run side by side."""
        return Progress(stop=self.stop)


SILENT = Progress()
