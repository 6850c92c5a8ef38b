"""Exporting the map as a picture."""

from pathlib import Path

from reservoir_gis.cartography.drawing.images import LONGEST_SIDE, save_image
from reservoir_gis.cartography.map.picture import fitting_size, map_picture
from reservoir_gis.cartography.map.scene import build_scene, title_of
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import Choice, NumberField, form
from reservoir_gis.model.outputs import PictureOptions
from reservoir_gis.model.project import Project
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

PICTURE_KINDS = {"PNG": (".png",), "JPEG": (".jpg", ".jpeg"), "TIFF": (".tif", ".tiff")}


class PictureDialog(Dialog):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window, tr("Export the map as a picture"), tr("Save…"))
        self._context, bed = context, context.scope.survey.bed
        self._fitting = fitting_size(bed.outline.bounds if bed else context.document.view.bounds)
        kept = context.project.outputs.picture
        columns, rows = kept.width or self._fitting[0], kept.height or self._fitting[1]
        self.columns = NumberField(tr("The picture's width"), value=columns, low=200, high=LONGEST_SIDE, whole=True)
        self.rows = NumberField(tr("The picture's height"), value=rows, low=200, high=LONGEST_SIDE, whole=True)
        self.extent = Choice({True: tr("The whole map"), False: tr("What the window shows")}, tr("The part to export"))
        fields = (tr("Width (pixels)"), self.columns), (tr("Height (pixels)"), self.rows), (tr("Extent"), self.extent)
        self.extent.show_value(kept.whole)
        self.finished.connect(self._keep)
        self.present(form(*fields), self._save)

    def _keep(self) -> None:
        size = self.columns.value, self.rows.value
        width, height = (None, None) if size == self._fitting else size
        self._context.document.keep(picture=PictureOptions(width, height, self.extent.value))

    def _save(self) -> None:
        project, size = self._context.project, (self.columns.value, self.rows.value)
        view = None if self.extent.value else self._context.document.view

        def write(ready: Project, path: Path, progress: Progress) -> None:
            save_image(map_picture(build_scene(ready), *size, view, progress), path)

        self._context.export_map(self.windowTitle(), PICTURE_KINDS, title_of(project) or tr("Map"), project, write)
