"""The index inspector: the R*-tree of the active layer."""

import numpy as np
import shapely
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from reservoir_gis.cartography.map.drawings import FeatureDrawing
from reservoir_gis.gui.actions import needs_features
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tabs.tab import Tab
from reservoir_gis.gui.views.plots import Plot
from reservoir_gis.gui.views.tables import TablePicker
from reservoir_gis.gui.widgets.bar import Bar
from reservoir_gis.gui.widgets.fields import Choice, boxed, button, column, label, stacked
from reservoir_gis.index.features import FeatureIndex
from reservoir_gis.index.nodes import ROOT, Nodes, height, node_boxes, nodes_at
from reservoir_gis.index.tree import nodes_of
from reservoir_gis.model.chart import colour
from reservoir_gis.model.features import Features
from reservoir_gis.model.layer import Style
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.selecting.index_study import SHARES, Study, reinsertion_study, trace_region

NODE = Qt.ItemDataRole.UserRole


def _boxes(nodes: Nodes, which: np.ndarray, style: Style) -> FeatureDrawing:
    return FeatureDrawing(Features("polygons", shapely.box(*node_boxes(nodes, which).T)), style)


class IndexTab(Tab):
    key = TabKey.INDEX
    kept = ("level",)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index: FeatureIndex | None = None
        self.unit = Choice(
            {False: tr("By feature"), True: tr("By segment")}, tr("What each entry of the tree encloses"), self._rebuild
        )
        builds = {None: tr("Bulk loaded")} | {
            share / 100: tr("Inserted, {share}% again", share=share) for share in SHARES
        }
        self.build = Choice(builds, tr("How the tree is built"), self._rebuild)
        self.level = Choice({}, tr("The level whose boxes are drawn on the map"), lambda _: self.refresh())
        self.facts, self.structure = label(), QTreeWidget()
        self.structure.setHeaderHidden(True)
        self.structure.itemExpanded.connect(self._unfold)
        self.structure.currentItemChanged.connect(lambda *_: self.follow())
        self.tables, self.plot = TablePicker(context), Plot(context)
        self._study = stacked((self.tables, 1), (self.plot, 1))
        self._study.hide()
        study = button(
            tr("Run the reinsertion study"), self._run_study, tr("Time random windows on trees built with each share")
        )
        body = stacked((self.structure, 1), (self._study, 4))
        self.arrange(None, boxed(column(Bar(self.unit, self.build, self.level, study), self.facts, body, stretch=body)))
        context.selection.changed.connect(self.follow)

    def _rebuild(self, _: object) -> None:
        self.context.selection.index_by(self.unit.value, self.build.value)

    def _add_node(self, parent: QTreeWidget | QTreeWidgetItem, nodes: Nodes, node: int) -> None:
        facts = {"node": node, "count": nodes.size[node]}
        text = (
            tr("Node {node}: {count} nodes", **facts)
            if nodes.level[node]
            else tr("Leaf {node}: {count} entries", **facts)
        )
        item = QTreeWidgetItem(parent, [text])
        item.setData(0, NODE, int(node))
        item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)

    def _unfold(self, item: QTreeWidgetItem) -> None:
        if self._index and not item.childCount():
            nodes, node = nodes_of(self._index.tree), item.data(0, NODE)
            for child in nodes.child[node, : nodes.size[node]]:
                if nodes.level[node]:
                    self._add_node(item, nodes, child)
                else:
                    QTreeWidgetItem(item, [tr("Entry {number}", number=child)]).setData(0, NODE, node)

    def _show_structure(self, index: FeatureIndex) -> None:
        self._index, nodes = index, nodes_of(index.tree)
        self.structure.clear()
        self._study.hide()
        self._add_node(self.structure, nodes, nodes.state[ROOT])
        self.structure.expandToDepth(0)
        levels = range(height(nodes) - 1, -1, -1)
        self.level.offer(
            {n: tr("Level {level}: {count} boxes", level=n, count=number(len(nodes_at(nodes, n)))) for n in levels}
        )
        self.level.suggest(max(height(nodes) - 2, 0))

    def refresh(self) -> None:
        for choice, value in zip((self.unit, self.build), self.context.selection.method):
            choice.show_value(value)
        active, region = self.context.selection.active, self.context.selection.region
        if active is None or not len(active.index.tree):
            self.explain(needs_features(self.context))
            return
        if active.index is not self._index:
            self._show_structure(active.index)
        index, nodes, level, item = (
            active.index,
            nodes_of(active.index.tree),
            self.level.value,
            self.structure.currentItem(),
        )
        chosen = None if item is None else item.data(0, NODE)

        def inspect(_: Progress) -> tuple[str, list[FeatureDrawing]]:
            text = tr("{count} entries on {levels} levels.", count=number(len(index.tree)), levels=height(nodes))
            marks, query = (
                [_boxes(nodes, nodes_at(nodes, level), Style(colour(level + 2), 1.2))],
                tr("Select on the map to trace a query."),
            )
            if region is not None and not region.shape.is_empty:
                found = trace_region(index, region)
                marks.append(
                    _boxes(nodes, found.visited[nodes.level[found.visited] == level], Style(colour(1), 2, 0.12))
                )
                query = tr(
                    "The last query visited {visited} nodes (orange), and found {hits} boxes in {time} µs.",
                    visited=number(len(found.visited)),
                    hits=number(found.hits),
                    time=number(1e6 * found.seconds, 1),
                )
            if chosen is not None:
                marks.append(_boxes(nodes, np.array([chosen]), Style("#111111", 2.5)))
            return f"{text} {query}", marks

        self.compute((index, region, level, chosen), tr("Reading the index"), inspect, self._show)

    def _show(self, found: tuple[str, list[FeatureDrawing]]) -> None:
        self.facts.setText(found[0])
        self.document.mark(self.key, *found[1])

    def _run_study(self) -> None:
        if index := self._index:
            by_segment, text = self.unit.value, tr("Running the reinsertion study")
            self.context.jobs.run(
                "study", text, lambda p: reinsertion_study(index.shapes, by_segment, p), self._show_study
            )

    def _show_study(self, study: Study) -> None:
        self.tables.show_tables([study.builds, study.queries])
        self.plot.show_chart(study.chart)
        self._study.show()
        self.context.say(study.note)
