"""Adding layers."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from reservoir_gis.cartography.layers.adding import add_images, add_relief
from reservoir_gis.cartography.layers.stack import add_layer
from reservoir_gis.formats.readers import LAYER_SUFFIXES
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.dialogs.picking import PickDialog
from reservoir_gis.model.project import Project
from reservoir_gis.support.errors import SeveralLayersError
from reservoir_gis.support.findings import Finding, warnings_in
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.rasters import RASTER_SUFFIXES, raster_kind, without_companions


def choose_layers(context: Context) -> None:
    context.choose_files(
        tr("Add a layer"),
        {tr("Layers"): (*LAYER_SUFFIXES, *RASTER_SUFFIXES)},
        partial(_open_chosen, context),
        many=True,
    )


def _open_chosen(context: Context, paths: list[Path]) -> None:
    def add(kinds: dict[Path, str | None]) -> None:
        open_layers(context, [(path, None) for path in kinds if kinds[path] is None])
        open_rasters(context, add_images, [path for path in kinds if kinds[path] == "image"])
        open_rasters(context, add_relief, [path for path in kinds if kinds[path] == "grid"])

    context.jobs.run(
        f"import {paths}", tr("Opening"), lambda _: {path: raster_kind(path) for path in without_companions(paths)}, add
    )


def open_rasters(
    context: Context, add: Callable[[Project, list[Path], Progress], tuple[Project, list[Finding]]], paths: list[Path]
) -> None:
    """The files become one layer."""
    found: list[Finding] = []

    def work(project: Project, progress: Progress) -> Project:
        changed, found[:] = add(project, paths, progress)
        return changed

    def done() -> None:
        if found:
            context.say(" ".join(map(str, found)), warning=bool(warnings_in(found)))

    if paths:
        context.change_project(tr("Add a layer"), work, done)


def open_layers(context: Context, layers: list[tuple[Path, str | None]]) -> None:
    """Each is a file, and the name of a layer in it if it has several."""
    for path, member in layers:
        _open_layer(context, path, member)


def _open_layer(context: Context, path: Path, member: str | None) -> None:
    added: list[Any] = []

    def add(project: Project, progress: Progress) -> Project:
        changed, warnings = add_layer(project, path, member, progress)
        added[:] = [next(layer.key for layer in changed.layers if layer not in project.layers), *warnings]
        return changed

    def done() -> None:
        context.selection.activate(added[0])
        context.say_found(added[1:])

    def failed(error: BaseException) -> None:
        if not isinstance(error, SeveralLayersError):
            context.show_error(error)
            return
        names, question = error.names, tr("Which layers of {file} should be added?", file=path.name)
        PickDialog(
            context, question, names, [0], lambda picked: open_layers(context, [(path, names[i]) for i in picked])
        )

    context.change_project(tr("Add a layer"), add, done, failed)
