"""The Accuracy tab: the map against independent check points."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from PySide6.QtWidgets import QMenu, QPushButton

from reservoir_gis.cartography.map.drawings import FeatureDrawing
from reservoir_gis.compute.accuracy.standards import read_limits
from reservoir_gis.formats.readers import SOUNDING_SUFFIXES
from reservoir_gis.formats.tables.writing import write_workbook
from reservoir_gis.formats.vectors.writing import WAYPOINT_FORMATS, write_features
from reservoir_gis.gui.actions import Action, needs_soundings
from reservoir_gis.gui.commands.mapping import start_map
from reservoir_gis.gui.context import Context, kinds_of
from reservoir_gis.gui.dialogs.attributes import AttributeDialog
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.tables import TablePicker
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.dialog import text_view
from reservoir_gis.gui.widgets.fields import Choice, NumberField, button, row, stacked
from reservoir_gis.model.checks import Checks
from reservoir_gis.model.features import Features
from reservoir_gis.model.grid import Box
from reservoir_gis.model.layer import Style
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.table import Table
from reservoir_gis.support.files import reading
from reservoir_gis.support.findings import Finding
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.accuracy.forms import accuracy_tables
from reservoir_gis.workflows.accuracy.map_test import (
    Tested,
    assess,
    has_checks,
    proposed_points,
    with_check_file,
    with_check_lines,
)

GOOD, BAD = "#0a7d4f", "#d6246e"


def _quadrants(box: Box, short: list[int]) -> list[FeatureDrawing]:
    x, y = np.linspace(box[0], box[2], 3), np.linspace(box[3], box[1], 3)
    boxes = np.array([shapely.box(x[q % 2], y[q // 2 + 1], x[q % 2 + 1], y[q // 2]) for q in range(4)])
    return [
        FeatureDrawing(Features("polygons", boxes), Style("#59626b", 0.8)),
        FeatureDrawing(Features("polygons", boxes[short]), Style(BAD, 0.8, 0.1)),
    ]


class AccuracyTab(Tab):
    key = TabKey.ACCURACY

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._forms: list[Table] = []
        menu, self.points = QMenu(self), QPushButton(tr("Check points"))
        menu.setToolTipsVisible(True)
        action = partial(Action, context)
        menu.addActions(
            [
                action(
                    tr("Load check points…"),
                    self._choose_file,
                    tr("Map and field coordinates side by side, or independent soundings"),
                ),
                action(
                    tr("Set lines aside"),
                    self._set_aside,
                    tr("The lines of the selected soundings; with none selected, every fifth"),
                    need=needs_soundings,
                ),
                action(tr("Propose check points…"), self._propose, tr("A set that satisfies the rules, for a GPS")),
                action(tr("Remove the check points"), self._clear),
                action(tr("Load another edition's limits…"), self._choose_limits),
            ]
        )
        self.points.setMenu(menu)
        self.kind = Choice({}, tr("RBI is topographic, LPI coastal, LLN marine"), self._set_kind)
        self.scale = Choice({}, tr("The scale to test at"), lambda scale: self._set(scale=scale, interval=None))
        self.interval = NumberField(
            tr("The contour interval; blank uses the scale's own"),
            lambda v: self._set(interval=v),
            empty=tr("automatic"),
            low=0.001,
            high=1000,
        ).compact(76)
        self.tables, self.words = TablePicker(context), text_view()
        self.export = button(tr("Export forms…"), self._export, tr("The calculation, point by point, as a workbook"))
        bar = Bar(
            self.points,
            self.kind,
            self.scale,
            row(tr("Interval (m)"), self.interval),
            self.export,
            button(tr("Attributes…"), partial(AttributeDialog, context)),
        )
        self.arrange(bar, stacked((self.tables, 1), (self.words, 1)))

    def _set(self, **changes: Any) -> None:
        project = self.context.project
        self.document.adjust(replace(project, standard=replace(project.standard, **changes)))

    def _set_kind(self, kind: str, limits: str | None = None) -> None:
        standard = self.context.project.standard
        limits = standard.limits if limits is None else limits
        scales = read_limits(limits)[kind].scales
        self._set(
            kind=kind,
            scale=standard.scale if standard.scale in scales else next(iter(scales)),
            interval=None,
            limits=limits,
        )

    def _choose_limits(self) -> None:
        def read(path: Path) -> tuple[str, str]:
            with reading(path, "JSON"):
                text = path.read_text("utf-8-sig")
            return next(iter(read_limits(text))), text

        def chosen(paths: list[Path]) -> None:
            self.context.jobs.run(
                "limits", tr("Opening"), lambda _: read(paths[0]), lambda found: self._set_kind(*found)
            )

        self.context.choose_files(tr("Load another edition's limits…"), {"JSON": (".json",)}, chosen)

    def _choose_file(self) -> None:
        warnings: list[Finding] = []

        def load(path: Path, scope: Scope, _: object) -> Scope:
            scope, warnings[:] = with_check_file(scope, path)
            return scope

        def chosen(paths: list[Path]) -> None:
            self.context.change(tr("Check points"), partial(load, paths[0]), lambda: self.context.say_found(warnings))

        self.context.choose_files(tr("Check points"), {tr("Tables"): SOUNDING_SUFFIXES}, chosen)

    def _set_aside(self) -> None:
        selected = self.context.selection.sounding_ids
        self.context.selection.clear()

        def done() -> None:
            start_map(self.context)
            count = number(len(self.context.scope.survey.checks.set_aside))
            text = tr(
                "{count} soundings are set aside as check lines. The map and its volume are now without them.",
                count=count,
            )
            self.context.say(text, {tr("Put them back"): self._clear}, warning=True)

        self.context.change(
            tr("Set lines aside"), lambda scope, _: with_check_lines(scope, selected), done, reveal=True
        )

    def _clear(self) -> None:
        self.context.edit(tr("Check points"), self.context.scope.with_survey(checks=Checks()))

    def _propose(self) -> None:
        scope = self.context.scope

        def done(found: tuple[Features, list[Finding]]) -> None:
            points, problems = found
            self.document.mark(self.key, FeatureDrawing(points, Style(GOOD, 7, label="name")))
            self.notice.setText(
                " ".join(map(str, problems)) or tr("The number and the spread of the points satisfy the standard.")
            )
            self.context.export(
                tr("Check points"),
                kinds_of(WAYPOINT_FORMATS),
                tr("Check points"),
                lambda path, _: write_features(path, points),
            )

        self.context.jobs.run(
            "propose", tr("Check points"), lambda _: proposed_points(scope), self.context.on_this_survey(done)
        )

    def _export(self) -> None:
        forms = self._forms
        self.context.export(
            tr("Export forms…"),
            {"Excel": (".xlsx",)},
            tr("Accuracy"),
            lambda path, progress: write_workbook(path, forms, progress),
        )

    def refresh(self) -> None:
        scope = self.context.scope
        standard = self.context.project.standard
        editions = read_limits(standard.limits)
        self.kind.offer({kind: kind for kind in editions})
        self.kind.show_value(standard.kind)
        self.scale.offer({scale: f"1:{number(scale)}" for scale in editions[self.kind.value].scales})
        self.scale.show_value(standard.scale)
        self.interval.show_value(standard.interval)
        if not has_checks(scope):
            self.export.setEnabled(False)
            self.explain(
                tr(
                    "Under Check points, load some, or set survey lines aside. "
                    "Cross-validation is no test under the standard."
                )
            )
            return

        def work(_: object) -> tuple[Tested, list[Table]]:
            tested = assess(scope, standard)
            return tested, accuracy_tables(tested)

        self.compute((scope, standard), tr("Testing the map"), work, lambda found: self._show(*found))

    def _show(self, tested: Tested, forms: list[Table]) -> None:
        self._forms = forms
        self.export.setEnabled(True)
        self.tables.show_tables(forms[:-1])
        verdict = [f"⚠ {problem}" for problem in tested.problems] or [
            tr("The number and the spread of the points satisfy the standard.")
        ]
        key = tr("On the map, pink marks points that are too close together, and quadrants that have too few.")
        heading = tr("The statement, as the standard words it:")
        self.words.setPlainText("\n".join([heading, tested.statement, "", *verdict, *[key] * tested.short]))
        marks = []
        if tested.box and tested.spread and not tested.elsewhere:
            xy, crowded, size = tested.checks.field[:, :2], tested.spread.crowded, 7 if len(tested.checks) < 100 else 3
            marks = _quadrants(tested.box, tested.spread.short)
            marks += [
                FeatureDrawing(Features("points", xy[which]), Style(colour, size))
                for which, colour in ((~crowded, GOOD), (crowded, BAD))
            ]
        self.document.mark(self.key, *marks)
