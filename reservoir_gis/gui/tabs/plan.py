"""The Plan tab: the lines of the next survey, what they cost, and how well they will give the volume."""

from functools import partial
from pathlib import Path

import numpy as np

from reservoir_gis.cartography.map.drawings import FeatureDrawing
from reservoir_gis.gui.context import Context, kinds_of
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.plots import Plot
from reservoir_gis.gui.views.tables import TablePicker
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.fields import Choice, NumberField, boxed, button, column, label, row, stacked
from reservoir_gis.model.features import Features
from reservoir_gis.model.layer import Style
from reservoir_gis.model.plan import USUAL_SPEED, PlannedLine
from reservoir_gis.support.findings import notes_in, warnings_in
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr, without_options
from reservoir_gis.workflows.planning.exporting import PLAN_FORMATS, export_plan
from reservoir_gis.workflows.planning.figures import Figures, figures_of
from reservoir_gis.workflows.planning.lines import FASTEST, SLOWEST, laid_out, plan_of, with_plan, without_lines
from reservoir_gis.workflows.planning.site import earlier_survey, outline_of
from reservoir_gis.workflows.planning.views import (
    headline,
    legs_table,
    line_features,
    outlook_chart,
    outlook_table,
    summary_table,
)

COLOURS = {"kept": "#5b2a86", "cross": "#d55e00", "check": "#009e73"}
CHOSEN = Style("#ffd21f", 7)
MOST_SENTENCES = 2


@remember(2)
def _drawings(lines: tuple[PlannedLine, ...]) -> list[FeatureDrawing]:
    """A dot and a name mark where each line starts."""
    found = []
    for kind, colour in COLOURS.items():
        if own := [line for line in lines if line.kind == kind]:
            features = line_features(own)
            starts = Features("points", np.array([line.xy[0] for line in own]), features.fields)
            found += [FeatureDrawing(features, Style(colour, 2)), FeatureDrawing(starts, Style(colour, 5, 0, "name"))]
    return found


class PlanTab(Tab):
    key = TabKey.PLAN
    kept = ("by", "amount", "keep")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._asked: object = None
        self.by = Choice(
            {"spacing": tr("Spacing (m)"), "length": tr("Total length (m)")},
            tr("With a total length, the lines go where they most reduce the error"),
            lambda _: self.amount.show_value(None),
        )
        self.amount = NumberField(
            tr("Metres between the cross lines, or of all lines together"), empty=tr("automatic"), low=0.1, high=1e8
        ).compact(80)
        self.keep = Choice({}, tr("Running the old lines again shows the silt best"))
        self.speed = NumberField(
            tr("The boat's speed while it sounds"), self._set_speed, USUAL_SPEED, low=SLOWEST, high=FASTEST
        ).compact(56)
        self.lay_out = button(tr("Lay out lines"), self._lay_out, tr("Replace the plan's lines with new ones"))
        self.move_lines = button(tr("Move lines"), partial(self.document.tool_wanted.emit, "move lines"))
        self.add = button(tr("Add a line"), partial(self.document.tool_wanted.emit, "add line"))
        self.delete = button(tr("Delete lines"), self._delete, tr("Delete those selected in the table of end points"))
        self.save = button(tr("Export lines…"), self._export, tr("For a GPS, HYPACK, CAD or a spreadsheet"))
        self.headline, self.notes = label(bold=True), label()
        self.tables, self.plot = TablePicker(context), Plot(context)
        self.tables.view.selectionModel().selectionChanged.connect(self._mark)
        body = stacked((self.tables, 1), (self.plot, 1))
        bar = column(
            Bar(row(self.by, self.amount), self.keep, self.lay_out, row(tr("Speed (km/h)"), self.speed)),
            Bar(self.move_lines, self.add, self.delete, self.save),
            self.headline,
        )
        self.arrange(bar, boxed(column(body, self.notes, stretch=body)))
        context.choices.track("plan.asked", lambda: self._asked, partial(setattr, self, "_asked"))

    def _lay_out(self) -> None:
        asked, keep = {self.by.value: self.amount.value}, self.keep.value
        self.context.change(
            tr("Laying out the lines"),
            lambda scope, progress: laid_out(scope, asked.get("spacing"), asked.get("length"), keep, progress),
        )

    def _set_speed(self, speed: float) -> None:
        self.context.edit(tr("Speed (km/h)"), with_plan(self.context.scope, speed=speed))

    def _chosen(self) -> set[str]:
        view = self.tables.view
        listed = self.tables.choice.value == 0
        return {view.table.columns[0].values[each] for each in view.chosen_rows()} if listed else set()

    def _delete(self) -> None:
        if names := self._chosen():
            self.context.edit(tr("Delete lines"), without_lines(self.context.scope, names))
        else:
            self.context.say(tr("Select lines in the table of end points, or Ctrl-click them on the map."))
            self.document.tool_wanted.emit("move lines")

    def _export(self) -> None:
        scope = self.context.scope

        def write(path: Path, progress: Progress) -> None:
            export_plan(path, figures_of(scope, False, progress))

        self.context.export(tr("Plan"), kinds_of(PLAN_FORMATS), f"{tr('Plan')} {scope.reservoir.name}", write)

    def _mark(self, *_: object) -> None:
        lines, names = plan_of(self.context.scope).lines, self._chosen()
        chosen = [line for line in lines if line.name in names]
        under = [FeatureDrawing(line_features(chosen), CHOSEN)] if chosen else []
        if self.isVisible():
            self.document.mark(self.key, *under, *_drawings(lines))

    def _show_settings(self) -> None:
        scope = self.context.scope
        reservoir = scope.reservoir
        plan = plan_of(scope)
        ranges = {"ranges": tr("Keep the ranges")} if reservoir.network.ranges else {}
        lines = {"lines": tr("Keep the earlier lines")} if earlier_survey(scope) else {}
        self.keep.offer({"": tr("New lines only"), **ranges, **lines})
        self.keep.setVisible(bool(ranges or lines))
        self.speed.show_value(plan.speed)
        if self._asked != (asked := (plan.spacing, plan.length, plan.keep)):  # else what is being typed would be lost
            self._asked = asked
            self.by.show_value("length" if plan.length else "spacing")
            self.amount.show_value(plan.length or plan.spacing)
            self.keep.show_value(plan.keep)
        self.lay_out.setEnabled(bool(reservoir.boundary.shape or lines))
        self.add.setEnabled(outline_of(scope) is not None)
        for each in (self.move_lines, self.delete, self.save):
            each.setEnabled(bool(plan.lines))

    def explain(self, text: str) -> None:
        super().explain(text)
        self.headline.clear()

    def refresh(self) -> None:
        scope = self.context.scope
        self._show_settings()
        if not self.lay_out.isEnabled():
            self.explain(tr("Load a boundary first."))
        elif not plan_of(scope).lines:
            self.explain(tr("Press Lay out lines to plan the next survey, or add lines by hand."))
        else:
            self._mark()
            self.compute(scope, tr("Weighing the plan"), partial(figures_of, scope, True), self._show)

    def _show(self, found: Figures) -> None:
        self.headline.setText(headline(found))
        self.tables.show_tables([legs_table(found), summary_table(found), outlook_table(found)])
        self.plot.show_charts([outlook_chart(found)])
        said = ["⚠ " * (each.weight == "doubt") + without_options(str(each)) for each in warnings_in(found.findings)]
        more = [tr("And {count} more.", count=len(said) - MOST_SENTENCES)] if len(said) > MOST_SENTENCES else []
        self.notes.setText(" ".join([*said[:MOST_SENTENCES], *more]))
        self.notes.setToolTip("\n".join([*said, *map(str, notes_in(found.findings))]))
        self._mark()
