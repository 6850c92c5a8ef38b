"""The report dialog: the particulars, who signs, and the chapters. The project keeps all of it."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QGridLayout

from reservoir_gis.cartography.drawing.logos import logo_image, read_logo
from reservoir_gis.cartography.map.scene import title_of
from reservoir_gis.cartography.report.writing import REPORT_FORMATS, write_report
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import Choice, TextField, button, check_box, column, form, label, row
from reservoir_gis.model.display import Theme
from reservoir_gis.model.particulars import Particulars, Signatory
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.reporting.particulars import particular_titles, stated_texts, with_stated
from reservoir_gis.workflows.reporting.report import optional_chapters
from reservoir_gis.workflows.updating.update import Purpose

LEAST_SIGNATORIES = 3


def _examples() -> dict[str, str]:
    return {
        "client": tr("Who ordered the survey"),
        "contract": tr("The contract's number and date"),
        "surveyor": tr("The firm or team that made the survey"),
        "dates": tr("The first and the last day on the water"),
        "equipment": tr("The boat, the echo sounder and the positioning"),
        "benchmark": tr("The name and the level of the benchmark that the survey is tied to"),
    }


class ReportDialog(Dialog):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window, tr("Survey report"), tr("Save…"))
        self._context = context
        self.facts: dict[str, TextField] = {}
        self.logo = button("", self._choose_logo, tr("A picture for the cover and the map sheets"))
        self.kind = Choice(REPORT_FORMATS, tr("A PDF to sign, or a Word file to add your own text to"))
        self.kind.show_value(context.settings.value("report_format", ".pdf"))
        chapters = optional_chapters()
        self.chapters = {key: check_box(each.title, self._chapters_chosen) for key, each in chapters.items()}
        for key, box in self.chapters.items():
            box.setChecked(key not in self._particulars.left_out)
        left = column(
            label(tr("Whatever you leave blank is printed as “not stated”.")),
            form(*self._fact_rows(), (tr("Logo"), row(self.logo, None))),
            label(tr("Signatories"), bold=True),
            self._signatory_grid(),
            None,
        )
        right = column(
            label(tr("Chapters"), bold=True),
            label(tr("The conclusions and doubts are always included.")),
            *self.chapters.values(),
            None,
            form((tr("Format"), self.kind)),
        )
        body = row(left, right, stretch=left)
        body.setSpacing(18)
        left.setSpacing(6)
        right.setSpacing(4)
        self._show_logo()
        self.resize(900, 480)
        self.present(body, self._save)
        self.facts["client"].setFocus()

    def _edit(self, particulars: Particulars) -> None:
        self._context.edit(tr("Survey report"), self._context.scope.with_reservoir(particulars=particulars))

    @property
    def _particulars(self) -> Particulars:
        return self._context.scope.reservoir.particulars

    def _fact_rows(self) -> list[tuple[str, TextField]]:
        titles = {"name": tr("Reservoir"), "place": tr("Place"), **particular_titles(), "datum": tr("Vertical datum")}
        tips = _examples() | {"datum": tr("What the levels are measured from, such as mean sea level")}
        texts = stated_texts(self._context.scope.reservoir)
        for name, title in titles.items():
            self.facts[name] = TextField(tips.get(name, title), partial(self._state, name), tr("not stated"))
            self.facts[name].show_text(texts[name])
        return list(zip(titles.values(), self.facts.values()))

    def _state(self, name: str, text: str) -> None:
        self._context.edit(tr("Survey report"), with_stated(self._context.scope, name, text))

    def _signatory_grid(self) -> QGridLayout:
        """One row more than is filled, so that any number can sign."""
        signing, grid = self._particulars.signing, QGridLayout()
        titles = tr("Signs as"), tr("Name"), tr("Post")
        self.signatories: list[list[TextField]] = []
        for place, title in enumerate(titles):
            grid.addWidget(label(title), 0, place)
        for line, each in enumerate([*signing, *[Signatory()] * max(LEAST_SIGNATORIES - len(signing), 1)], 1):
            self.signatories.append([TextField(title, self._signatories_typed) for title in titles])
            for place, (field, text) in enumerate(zip(self.signatories[-1], vars(each).values())):
                field.show_text(text)
                field.setAccessibleName(titles[place])
                grid.addWidget(field, line, place)
        return grid

    def _signatories_typed(self, _: str) -> None:
        typed = (Signatory(*(field.text().strip() for field in fields)) for fields in self.signatories)
        signatories = tuple(each for each in typed if each != Signatory())
        self._edit(replace(self._particulars, signatories=signatories))

    def _chapters_chosen(self, _: bool) -> None:
        left_out = tuple(key for key, box in self.chapters.items() if not box.isChecked())
        self._edit(replace(self._particulars, left_out=left_out))

    def _show_logo(self) -> None:
        image = logo_image(self._particulars)
        self.logo.setText(tr("Choose…") if image is None else tr("Remove"))
        self.logo.setIcon(QIcon() if image is None else QIcon(QPixmap.fromImage(image)))

    def _set_logo(self, logo: str) -> None:
        self._edit(replace(self._particulars, logo=logo))
        self._show_logo()

    def _read_logo(self, paths: list[Path]) -> None:
        try:
            self._set_logo(read_logo(paths[0]))
        except ReservoirError as error:
            self._context.show_error(error)

    def _choose_logo(self) -> None:
        if self._particulars.logo:
            self._set_logo("")
        else:
            kinds = {tr("Pictures"): (".png", ".jpg", ".jpeg", ".svg")}
            self._context.choose_files(tr("Logo"), kinds, self._read_logo, parent=self)

    def _save(self) -> None:
        for field in self.findChildren(TextField):
            field.commit()
        context, ending, title = self._context, self.kind.value, tr("Survey report")
        context.settings.setValue("report_format", ending)
        kinds = {REPORT_FORMATS[end]: (end,) for end in (ending, *REPORT_FORMATS)}
        name = f"{title} {title_of(context.project.with_display(theme=Theme.DEPTH))}"[:100]
        context.export_map(title, kinds, name, context.project, write_report, purpose=Purpose.REPORT)
