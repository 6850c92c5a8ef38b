"""Getting the map out: the clipboard and the report."""

from PySide6.QtGui import QGuiApplication, QImage

from reservoir_gis.cartography.map.picture import map_picture
from reservoir_gis.cartography.map.scene import build_scene
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.report import ReportDialog
from reservoir_gis.model.project import Project
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr


def copy_map(context: Context) -> None:
    project, view = context.project, context.document.view

    def done(image: QImage) -> None:
        QGuiApplication.clipboard().setImage(image)
        context.say(tr("The map is on the clipboard."))

    size = round(2 * view.width), round(2 * view.height)

    def draw(ready: Project, progress: Progress) -> QImage:
        return map_picture(build_scene(ready), *size, view, progress)

    context.run_on_fresh_map("copy", tr("Drawing the map"), project, draw, done)


def export_report(context: Context) -> None:
    ReportDialog(context)
