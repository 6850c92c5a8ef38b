"""Getting the map out: pictures and data."""

from PySide6.QtGui import QGuiApplication, QImage

from reservoir_gis.cartography.picture import map_picture
from reservoir_gis.cartography.scene import build_scene
from reservoir_gis.gui.context import Context
from reservoir_gis.support.text import tr


def copy_map(context: Context) -> None:
    project, view = context.project, context.document.view

    def done(image: QImage) -> None:
        QGuiApplication.clipboard().setImage(image)
        context.say(tr("The map is on the clipboard."))

    size = round(2 * view.width), round(2 * view.height)
    context.jobs.run("copy", tr("Drawing the map"), lambda p: map_picture(build_scene(project), *size, view, p), done)
