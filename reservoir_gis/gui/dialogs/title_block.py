"""The fields for a map sheet's title block. They are facts of the work, so the report has the same."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from reservoir_gis.cartography.drawing.logos import read_logo
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.editors.cells import Field
from reservoir_gis.gui.widgets.fields import TextField, button
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.reporting.particulars import stated_texts, with_stated


def _fact_titles() -> dict[str, str]:
    own = {"name": tr("Reservoir"), "place": tr("Place"), "datum": tr("Vertical datum"), "date": tr("Date")}
    return own | {"client": tr("Client"), "surveyor": tr("Surveyor")}


def _described(name: str, text: str, scope: Scope) -> Scope:
    if name != "date":
        return with_stated(scope, name, text)
    date = Field(name, tr("Date"), "date").parse(text)
    return scope.with_survey(date=date, year=int(date[:4]) if date else scope.survey.year)


def _signed(place: int, name: str, scope: Scope) -> Scope:
    particulars = scope.reservoir.particulars
    signing = list(particulars.signing)
    if place >= len(signing):
        return scope
    signing[place] = replace(signing[place], name=name.strip())
    return scope.with_reservoir(particulars=replace(particulars, signatories=tuple(signing)))


class TitleBlock:
    """`warn` gets what was wrong with an entry."""

    def __init__(self, context: Context, parent: QWidget, warn: Callable[[object], object]) -> None:
        self._context = context
        self._parent = parent
        self._warn = warn
        scope = context.scope
        signing = scope.reservoir.particulars.signing
        self.facts = {name: self._field(partial(_described, name)) for name in _fact_titles()}
        texts = stated_texts(scope.reservoir) | {"date": scope.survey.date}
        for name, field in self.facts.items():
            field.show_text(texts[name])
        self.facts["date"].setPlaceholderText(tr("a date such as 2024-06-30"))
        self.signatories = [self._field(partial(_signed, place)) for place in range(len(signing))]
        for field, each in zip(self.signatories, signing):
            field.show_text(each.name)
            field.setPlaceholderText(tr("Name"))
        self.logo = button("", self._choose_logo)
        self._show_logo()

    def rows(self) -> list[tuple[str, QWidget]]:
        signing = self._context.scope.reservoir.particulars.signing
        roles = [each.role[:20].replace("&", "&&") or tr("Name") for each in signing]
        facts = zip(_fact_titles().values(), self.facts.values())
        return [*facts, *zip(roles, self.signatories), (tr("Logo"), self.logo)]

    def _field(self, change: Callable[[str, Scope], Scope]) -> TextField:
        return TextField(tr("For the title block"), lambda text: self._edit(partial(change, text)))

    def _edit(self, change: Callable[[Scope], Scope]) -> None:
        try:
            self._context.edit(tr("Map sheet"), change(self._context.scope))
        except ReservoirError as error:
            self._warn(error)
        self._show_logo()

    def _show_logo(self) -> None:
        self.logo.setText(tr("Remove") if self._context.scope.reservoir.particulars.logo else tr("Choose…"))

    def _set_logo(self, paths: list[Path]) -> None:
        self._edit(lambda scope: with_stated(scope, "logo", read_logo(paths[0]) if paths else ""))

    def _choose_logo(self) -> None:
        if self._context.scope.reservoir.particulars.logo:
            self._set_logo([])
        else:
            kinds = {tr("Pictures"): (".png", ".jpg", ".jpeg", ".svg")}
            self._context.choose_files(tr("Logo"), kinds, self._set_logo, parent=self._parent)
