"""What the analysis tabs share."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QLayout, QStackedLayout, QWidget

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.fields import Choice, boxed, column, label
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import without_options


class Tab(QWidget):
    """A bar of controls over a body. It starts work only while in sight, and only when its inputs have changed.

    `kept` names the controls that are saved with the project. The tables and plots on show are saved without that.
    """

    key: str = ""
    kept: tuple[str, ...] = ()

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context, self.document = context, context.document
        self.notice = label()
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages = QStackedLayout()
        self._inputs: Any = None
        self._survey: object = None
        self._put_away: tuple[Any, ...] = ()
        self._unseen: tuple[Any, ...] = ()  # a result that came while the tab was hidden
        self.document.changed.connect(self.follow)
        self.document.sketched.connect(self.follow)
        self.document.replaced.connect(self.forget)

    def arrange(self, bar: QWidget | QLayout | None, body: QWidget) -> None:
        self._pages.addWidget(self.notice)
        self._pages.addWidget(body)
        boxed(column(*([bar] if bar else []), self._pages, stretch=self._pages), 6, self)
        for name, part in list(vars(self).items()):
            if isinstance(choice := getattr(part, "choice", None), Choice):
                self.context.choices.keep(f"{self.key}.{name}", choice)
        for name in self.kept:
            self.context.choices.keep(f"{self.key}.{name}", getattr(self, name))

    def refresh(self) -> None:
        """Bring the tab up to date with the document."""
        raise NotImplementedError

    def follow(self) -> None:
        if self.isVisible():
            self.refresh()

    def forget(self) -> None:
        self._inputs, self._unseen = None, ()
        self.context.jobs.cancel(f"tab {self.key}")

    def explain(self, text: str) -> None:
        """Show a sentence in place of the body: what is needed, or what went wrong."""
        self.forget()
        self.document.mark(self.key)
        self.notice.setText(without_options(text))
        self._pages.setCurrentIndex(0)

    def reveal(self) -> None:
        self._pages.setCurrentIndex(1)

    def compute(self, inputs: Any, text: str, work: Callable[[Progress], Any], show: Callable[[Any], object]) -> None:
        """Run `work` and show its result, unless that was done for the same inputs. With no `text` it is silent."""

        def done(result: Any) -> None:
            if self.isVisible():
                self.reveal()
                show(result)
            else:  # a hidden tab does not follow the document, so the result may no longer fit it
                self._unseen = (result,)

        unseen, self._unseen = self._unseen, ()
        if inputs == self._inputs:
            for result in unseen:
                done(result)
            return
        self._inputs = inputs
        self.notice.setText(f"{text}…")
        scope = self.context.scope
        survey = scope.survey.soundings, scope.key
        if text and self._survey != survey:
            self._survey = survey  # what is shown belongs to other soundings, and must not be acted on
            self._pages.setCurrentIndex(0)

        def failed(error: BaseException) -> None:
            self.explain(str(error))
            self._inputs = inputs
            if not isinstance(error, ReservoirError):
                self.context.show_error(error)

        self.context.jobs.run(f"tab {self.key}", text, work, done, failed)

    def showEvent(self, event: QShowEvent) -> None:
        if self._inputs is not None:
            self.document.mark(self.key, *self._put_away)
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._put_away = self.document.marks.get(self.key, ())
        self.document.mark(self.key)
