"""What becomes of dropped images and grids."""

from collections.abc import Collection
from pathlib import Path

from reservoir_gis.cartography.layers.adding import add_images, add_relief
from reservoir_gis.gui.commands.layers import open_rasters
from reservoir_gis.gui.commands.loading import load_files
from reservoir_gis.gui.context import Context
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.files import purpose_of
from reservoir_gis.workflows.importing.rasters import likely_use, raster_kind
from reservoir_gis.workflows.loading.request import LoadRequest


def dropped_purpose(path: Path, layer: str | None, progress: Progress) -> str:
    """As `purpose_of`, but "image" for an image, and "grid" with its likely use for a grid."""
    kind = raster_kind(path)
    return f"grid {likely_use(path)}" if kind == "grid" else kind or purpose_of(path, layer, progress)


def offered_use(scope: Scope, likely: str, purposes: Collection[str]) -> str:
    """A terrain and an earlier bed need a reservoir, loaded or dropped with them. With none, the next best use."""
    sounded = len(scope.survey.used) > 0 or "soundings" in purposes
    if likely == "terrain" and not (sounded or scope.reservoir.boundary.shape is not None or "boundary" in purposes):
        return "relief"
    return "survey" if likely == "earlier" and not sounded else likely


def use_rasters(context: Context, uses: dict[Path, str]) -> None:
    """The files of one use are taken together, as tiles."""

    def used_as(use: str) -> list[Path]:
        return [path for path in uses if uses[path] == use]

    open_rasters(context, add_images, used_as("image"))
    open_rasters(context, add_relief, used_as("relief"))
    if terrain := used_as("terrain"):
        load_files(context, tr("Terrain"), LoadRequest(terrain=terrain))
    if earlier := used_as("earlier"):
        load_files(context, tr("An earlier bed"), LoadRequest(earlier_bed=earlier))
