"""The menu that a right click opens on the map."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu

from reservoir_gis.gui.actions import needs_features, needs_heights, needs_selection
from reservoir_gis.gui.appearance import region_decimal_mark
from reservoir_gis.gui.canvas.canvas import MapCanvas
from reservoir_gis.gui.canvas.tool import PICK_PIXELS, Pointer
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.selection import Indexed
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tools.identify import IdentifyTool
from reservoir_gis.model.layer import SOUNDINGS
from reservoir_gis.support.text import pasted_number, tr
from reservoir_gis.workflows.selecting.sounding_fields import on_line_of


def _copy_coordinates(context: Context, at: Pointer) -> None:
    """With a tab between them, so that they fill two cells of a spreadsheet."""
    x, y = (pasted_number(round(value, 2), region_decimal_mark()) for value in at.xy)
    QGuiApplication.clipboard().setText(f"{x}\t{y}")
    context.say(tr("{x} E, {y} N is on the clipboard.", x=x, y=y))


def _sounding_at(context: Context, at: Pointer) -> tuple[Indexed, int] | None:
    """None also while the index is still that of other soundings."""
    for layer, found in context.selection.all_under(at.xy, 2 * PICK_PIXELS * at.scale):
        indexed = context.selection.layers[layer.key]
        if layer.key == SOUNDINGS and indexed.features.shapes is context.scope.survey.soundings.xy:
            return indexed, found
    return None


def _select_line(context: Context, at: Pointer) -> None:
    if found := _sounding_at(context, at):
        context.selection.activate(SOUNDINGS)
        context.selection.select_found(found[0], partial(on_line_of, context.scope.survey, found[1]))
        context.document.tab_offered.emit(TabKey.SELECTION)


def _open_line(context: Context, at: Pointer) -> None:
    if found := _sounding_at(context, at):
        context.document.line_wanted.emit(found[1])


def _start_tool(canvas: MapCanvas, key: str, at: Pointer) -> None:
    canvas.context.document.tool_wanted.emit(key)
    canvas.tool.click(at)


def _zoom_in(canvas: MapCanvas, at: Pointer) -> None:
    canvas.set_view(replace(canvas.view, x=at.xy[0], y=at.xy[1]))
    canvas.zoom(2)


def show_map_menu(canvas: MapCanvas, at: Pointer, place: QPoint) -> None:
    """`place` is on the screen."""
    context, menu = canvas.context, QMenu(canvas)

    def add(text: str, run: Callable[[], object], missing: str = "") -> None:
        action = menu.addAction(text, run)
        action.setEnabled(not missing)
        action.setToolTip(missing)

    no_sounding = "" if _sounding_at(context, at) else tr("Right-click on a sounding.")
    add(tr("Identify here"), partial(IdentifyTool(context).click, at), needs_features(context))
    add(tr("Copy the coordinates"), partial(_copy_coordinates, context, at))
    menu.addSeparator()
    add(tr("Select this line"), partial(_select_line, context, at), no_sounding)
    add(tr("Open this line in the editor"), partial(_open_line, context, at), no_sounding)
    menu.addActions([context.actions[name] for name in ("where", "exclude", "restore")])
    menu.addSeparator()
    add(tr("Zoom in here"), partial(_zoom_in, canvas, at))
    add(tr("Zoom to the selection"), context.actions["zoom"].trigger, needs_selection(context))
    add(tr("Show the whole map"), canvas.fit)
    menu.addSeparator()
    add(tr("Draw a section from here"), partial(_start_tool, canvas, "section", at), needs_heights(context))
    add(tr("Measure from here"), partial(_start_tool, canvas, "measure", at))
    menu.setToolTipsVisible(True)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.popup(place)
