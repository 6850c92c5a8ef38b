"""`export`: grids, contours, bands, shorelines and soundings for other programs."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Option

from reservoir_gis.cli.options import Correcting, MethodOptions, Reading, Shoreline, SoundingsFiles
from reservoir_gis.cli.running import Outcome
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

Product = Literal["bed", "depth", "error", "contours", "depth-contours", "bands", "shoreline", "soundings"]


def export(
    soundings: SoundingsFiles,
    reading: Reading,
    shoreline: Shoreline,
    correcting: Correcting,
    method: MethodOptions,
    progress: Progress,
    what: Annotated[Product, Option(help="What to write.")],
    out: Annotated[Path, Option(help="Grids: .tif .asc .xyz .grd. The rest: .shp .gpkg .geojson .kml .dxf.")],
    level: Annotated[float | None, Option(help="For depths and the shoreline; the water level if not given.")] = None,
    interval: Annotated[float | None, Option(help="Metres between contours or bands.")] = None,
    smooth: Annotated[bool, Option("--smooth", help="Smooth the contours, as on the map.")] = False,
) -> Outcome:
    """Write a survey's data for other programs."""
    from reservoir_gis.cli.loading import load_project
    from reservoir_gis.workflows.exporting.products import ExportRequest, export_product, formats_for
    from reservoir_gis.workflows.mapping.findings import map_findings
    from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

    file_kind(out, formats_for(what))
    project, warnings = load_project(
        soundings, reading, shoreline, method, progress.part(0, 0.2), correcting=correcting
    )
    request = ExportRequest(what, level, interval, smooth, project.standard)
    scope = bring_up_to_date(project.shown, request.purpose, progress.part(0.2, 0.8))
    if request.purpose == Purpose.MAP:
        warnings += map_findings(scope, level)
    export_product(scope, request, out, progress.part(0.8, 1))
    return Outcome({"files": [str(out)]}, [tr("Wrote {file}", file=out.resolve())], warnings)
