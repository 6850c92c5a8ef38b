"""What can be done with the selection."""

from functools import partial

import numpy as np

from reservoir_gis.formats.tables.writing import TABLE_FORMATS
from reservoir_gis.formats.vectors.writing import VECTOR_FORMATS
from reservoir_gis.gui.actions import Action, needs_features, needs_selected_soundings, needs_selection
from reservoir_gis.gui.context import Context, kinds_of
from reservoir_gis.gui.dialogs.conditions import ConditionsDialog
from reservoir_gis.gui.dialogs.range_query import RangeQueryDialog
from reservoir_gis.gui.views.tables import copy_table
from reservoir_gis.model.features import Features
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.editing.soundings import with_excluded
from reservoir_gis.workflows.exporting.features import export_features
from reservoir_gis.workflows.selecting.features import attribute_table


def _chosen(context: Context) -> tuple[Features, np.ndarray]:
    assert context.selection.active is not None
    return context.selection.active.features, context.selection.ids


def _zoom(context: Context) -> None:
    features, ids = _chosen(context)
    if box := Features(features.kind, features.shapes[ids]).bounds:
        context.document.zoom_wanted.emit(box)


def _copy(context: Context) -> None:
    features, ids = _chosen(context)
    copy_table(context, lambda: attribute_table(features, "").take(ids))


def _export(context: Context) -> None:
    features, ids = _chosen(context)
    kinds = kinds_of(VECTOR_FORMATS | TABLE_FORMATS)
    context.export(
        tr("Export the selection"), kinds, tr("Selection"), lambda path, p: export_features(path, features, ids, p)
    )


def _exclude(context: Context, excluded: bool) -> None:
    name = tr("Exclude soundings") if excluded else tr("Restore soundings")
    context.edit(name, with_excluded(context.scope, context.selection.sounding_ids, excluded))
    context.selection.clear()


def _select_all(context: Context) -> None:
    context.selection.set_ids(np.arange(len(_chosen(context)[0])))


def selection_actions(context: Context) -> dict[str, Action]:
    action = partial(Action, context)
    return {
        "range": action(
            tr("Select by ran&ge…"),
            partial(RangeQueryDialog, context),
            tr("Select by typed coordinates"),
            "Ctrl+F",
            needs_features,
        ),
        "where": action(
            tr("Select by attri&bute…"),
            partial(ConditionsDialog, context),
            tr("Select by depth, line, time or any other attribute"),
            "Ctrl+Shift+F",
            needs_features,
        ),
        "all": action(tr("Select &all"), partial(_select_all, context), keys="Ctrl+A", need=needs_features),
        "zoom": action(tr("&Zoom to"), partial(_zoom, context), tr("Zoom to the selection"), "Ctrl+J", needs_selection),
        "copy": action(tr("&Copy"), partial(_copy, context), tr("Copy the selected rows"), "Ctrl+C", needs_selection),
        "export": action(tr("Ex&port selection…"), partial(_export, context), need=needs_selection),
        "exclude": action(
            tr("E&xclude"),
            partial(_exclude, context, True),
            tr("Leave these soundings out of the map; they are kept"),
            "Del",
            needs_selected_soundings,
        ),
        "restore": action(
            tr("Res&tore"),
            partial(_exclude, context, False),
            tr("Use these soundings in the map again"),
            "Shift+Del",
            needs_selected_soundings,
        ),
    }
