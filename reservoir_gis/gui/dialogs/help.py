"""The first steps, the keys, and what the program is."""

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from reservoir_gis.gui.context import Context
from reservoir_gis.gui.views.tables import TableView
from reservoir_gis.gui.widgets.dialog import Dialog, show_text
from reservoir_gis.gui.widgets.fields import column, label
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.text import tr
from reservoir_gis.support.version import VERSION


def show_first_steps(window: QWidget) -> None:
    steps = (
        tr("Drop a shoreline and a table of soundings on the window, or a workbook with monuments and a field book."),
        tr("If the soundings are depths, type the water level of that day in the Data panel."),
        tr("Press Make map. The method is chosen for you."),
        tr("Storage, at the top right, has the volumes, the capacity table and the curves."),
        tr("For sedimentation, drop another year's soundings, and press Compare in the Sediment tab."),
        tr("Map sheet gives a map to print, and Report gives the whole survey as a PDF."),
        tr("Save keeps everything in one project file."),
    )
    show_text(window, tr("First steps"), "\n\n".join(f"{n}. {step}" for n, step in enumerate(steps, 1)))


def show_keys(context: Context) -> None:
    keys = {
        "← ↑ → ↓": tr("On the map: move; with Shift, finely"),
        tr("Space"): tr("On the map: click at the cross"),
        "D": tr("On the map: start a drag at the cross, or end it"),
        "Enter": tr("On the map: end a line or an area"),
        "Backspace": tr("On the map: take back the last point"),
        "Esc": tr("On the map: cancel, and clear the selection"),
        "PgUp, PgDown": tr("In the Lines tab: the previous or the next line"),
        "N": tr("In the Lines tab: the next flagged sounding"),
        "← →": tr("In a line's profile: select the previous or the next sounding"),
        "Shift+F10": tr("In a table or the list of layers: its menu"),
    }
    for action in context.window.findChildren(QAction):
        if key := action.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
            keys[key] = action.text().replace("&", "").rstrip("…")
    dialog, view = Dialog(context.window, tr("Keyboard")), TableView(context)
    view.show_table(Table(tr("Keyboard"), [Column(tr("Key"), list(keys)), Column(tr("Action"), list(keys.values()))]))
    view.horizontalHeader().setStretchLastSection(True)
    dialog.resize(560, 600)
    dialog.present(view)


def show_about(window: QWidget) -> None:
    lines = (
        tr("Depth maps, capacity and sedimentation of reservoirs."),
        tr("Free software under the MIT licence. It uses Qt under the LGPL; see THIRD-PARTY-NOTICES.md."),
        tr("The Indonesian translation was made by a language model."),
    )
    dialog = Dialog(window, "Reservoir GIS")
    dialog.setMinimumWidth(440)
    dialog.present(column(label(f"Reservoir GIS {VERSION}", bold=True), *map(label, lines)))
