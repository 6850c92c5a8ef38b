"""The fields for a map sheet's title block. They are facts of the work, so the report has the same."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from reservoir_gis.cartography.drawing.logos import read_logo
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.fields import TextField, button
from reservoir_gis.model.project import Project, swapped
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.editing.tables import Field

_PARTIES = ("client", "surveyor")


def _fact_titles() -> dict[str, str]:
    own = {"name": tr("Reservoir"), "place": tr("Place"), "datum": tr("Vertical datum"), "date": tr("Date")}
    return own | {"client": tr("Client"), "surveyor": tr("Surveyor")}


def _described(name: str, text: str, project: Project) -> Project:
    if name != "date":
        return (project.with_particulars if name in _PARTIES else project.with_reservoir)(**{name: text})
    date = Field(name, tr("Date"), "date").parse(text)
    return project.with_survey(date=date, year=int(date[:4]) if date else project.survey.year)


def _signed(place: int, name: str, project: Project) -> Project:
    signing = project.particulars.signing
    if place >= len(signing):
        return project
    return project.with_particulars(signatories=swapped(signing, place, replace(signing[place], name=name.strip())))


class TitleBlock:
    """`warn` gets what was wrong with an entry."""

    def __init__(self, context: Context, parent: QWidget, warn: Callable[[object], object]) -> None:
        self._context, self._parent, self._warn, project = context, parent, warn, context.project
        self.facts = {name: self._field(partial(_described, name)) for name in _fact_titles()}
        for name, field in self.facts.items():
            owner = project.survey if name == "date" else project.particulars if name in _PARTIES else project.reservoir
            field.show_text(getattr(owner, name))
        self.facts["date"].setPlaceholderText(tr("a date such as 2024-06-30"))
        self.signatories = [self._field(partial(_signed, place)) for place in range(len(project.particulars.signing))]
        for field, each in zip(self.signatories, project.particulars.signing):
            field.show_text(each.name)
            field.setPlaceholderText(tr("Name"))
        self.logo = button("", self._choose_logo)
        self._show_logo()

    def rows(self) -> list[tuple[str, QWidget]]:
        roles = [each.role[:20].replace("&", "&&") or tr("Name") for each in self._context.project.particulars.signing]
        facts = zip(_fact_titles().values(), self.facts.values())
        return [*facts, *zip(roles, self.signatories), (tr("Logo"), self.logo)]

    def _field(self, change: Callable[[str, Project], Project]) -> TextField:
        return TextField(tr("For the title block"), lambda text: self._edit(partial(change, text)))

    def _edit(self, change: Callable[[Project], Project]) -> None:
        try:
            self._context.document.edit(tr("Map sheet"), change(self._context.project))
        except ReservoirError as error:
            self._warn(error)
        self._show_logo()

    def _show_logo(self) -> None:
        self.logo.setText(tr("Remove") if self._context.project.particulars.logo else tr("Choose…"))

    def _set_logo(self, paths: list[Path]) -> None:
        self._edit(lambda project: project.with_particulars(logo=read_logo(paths[0]) if paths else ""))

    def _choose_logo(self) -> None:
        if self._context.project.particulars.logo:
            self._set_logo([])
        else:
            kinds = {tr("Pictures"): (".png", ".jpg", ".jpeg", ".svg")}
            self._context.choose_files(tr("Logo"), kinds, self._set_logo, parent=self._parent)
