"""Jobs that end when a test says so, however fast or busy the machine is."""

from PySide6.QtCore import QCoreApplication, QEvent

from reservoir_gis.gui.jobs import Jobs


class HeldJobs(Jobs):
    """The work runs on its threads as usual. Only its results wait."""

    def __init__(self, parent=None):
        super().__init__(parent)
        self._held = {}

    def _deliver(self, job, result, error):
        self._held[job] = result, error

    def release(self, shown):
        """Ends the jobs in the order of their start, and those that they start. Without `shown`, only housekeeping."""
        while job := next((job for job in self._threads if shown or not job.text), None):
            self._threads[job].join()
            QCoreApplication.sendPostedEvents(self, QEvent.Type.MetaCall)
            super()._deliver(job, *self._held.pop(job))
