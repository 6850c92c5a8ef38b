"""`grid`: the bed as a grid, and its map."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from reservoir_gis.cli.capacity import capacity_data, capacity_line
from reservoir_gis.cli.options import Correcting, MethodOptions, Reading, Shoreline, SoundingsFiles
from reservoir_gis.cli.running import Outcome
from reservoir_gis.model.levels import Level
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.findings import Finding, notes_in
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import short_number, tr

if TYPE_CHECKING:
    from reservoir_gis.model.project import Project
    from reservoir_gis.model.scope import Scope


def write_map(project: "Project", path: Path, progress: Progress) -> None:
    """Write the map on show as a picture."""
    from reservoir_gis.cartography.drawing.headless import ensure_qt
    from reservoir_gis.cartography.drawing.images import save_image
    from reservoir_gis.cartography.map.picture import fitting_size, map_picture
    from reservoir_gis.cartography.map.scene import build_scene

    ensure_qt()
    scene = build_scene(project)
    save_image(map_picture(scene, *fitting_size(scene.bounds), progress=progress), path)


def _terrain_figures(scope: "Scope") -> dict[str, object]:
    from reservoir_gis.workflows.terrain.banks import banks_of

    banks = banks_of(scope.reservoir, scope.survey) if scope.reservoir.terrain else None
    fit = banks.fit() if banks else None
    rise = banks.rise() if banks else None
    spill = rise.spill if rise else None
    return {
        "terrain_offset_m": fit and fit.offset,
        "spill_level": spill and spill.level,
        "spill_at": spill and [spill.x, spill.y],
    }


def describe_map(scope: "Scope", written: list[Path], warnings: list[Finding]) -> Outcome:
    """Return what `grid` and `demo` print: the method, the capacity, and the files that were written."""
    from reservoir_gis.workflows.core.currency import required_bed
    from reservoir_gis.workflows.mapping.findings import findings_of_drawing
    from reservoir_gis.workflows.storage.capacity import capacity_of
    from reservoir_gis.workflows.terrain.findings import terrain_findings

    bed = required_bed(scope.survey)
    result = capacity_of(scope)
    of_terrain = notes_in(terrain_findings(scope.reservoir, scope.survey))
    of_map = findings_of_drawing(scope)
    data = {
        "method": bed.settings.method,
        "description": bed.method,
        "cell": bed.surface.grid.cell,
        **capacity_data(result),
        "unsounded_share": bed.unsurveyed.area / bed.outline.area if bed.unsurveyed else 0.0,
        "crs": scope.reservoir.crs,
        "notes": [*of_map, *of_terrain],
        **_terrain_figures(scope),
        "files": [str(path) for path in written],
    }
    lines = [tr("{method}; cells of {cell} m.", method=bed.method, cell=short_number(bed.surface.grid.cell))]
    lines += map(str, notes_in(of_map) + of_terrain)
    if scope.survey.is_bed:
        lines.append(capacity_line(result))
    else:
        data |= {"level": None, "area_m2": bed.outline.area, "volume_m3": None, "volume_interval_m3": None}

    zones = ("dead", tr("Dead storage"), result.dead), ("flood", tr("Storage at flood level"), result.at_flood_level)
    for key, title, volume in zones:
        if volume and scope.survey.is_bed:
            data |= {f"{key}_m3": volume.value, f"{key}_interval_m3": volume.interval}
            lines.append(f"{title}: {volume}.")
        else:
            data |= {f"{key}_m3": None, f"{key}_interval_m3": None}
    lines += [tr("Wrote {file}", file=path.resolve()) for path in written]
    return Outcome(data, lines, [*warnings, *result.findings])


def grid(
    soundings: SoundingsFiles,
    reading: Reading,
    shoreline: Shoreline,
    correcting: Correcting,
    method: MethodOptions,
    progress: Progress,
    out: Annotated[Path, Option(metavar="BED.tif", help="The bed's elevation, as a grid.")],
    picture: Annotated[Path | None, Option("--map", metavar="MAP.png", help="The map: PNG, JPEG or TIFF.")] = None,
    name: Annotated[str | None, Option(help="The reservoir's name, for the map's title.")] = None,
    year: Annotated[int | None, Option(help="The survey's year, for the map's title.")] = None,
    low_water: Annotated[float | None, Option(help="The low water level in metres, for the dead storage.")] = None,
    flood_level: Annotated[float | None, Option(help="The flood level in metres, for the storage up to it.")] = None,
) -> Outcome:
    """Interpolate the bed on a grid, and draw its map."""
    from reservoir_gis.cli.loading import load_project
    from reservoir_gis.workflows.editing.levels import with_level
    from reservoir_gis.workflows.exporting.products import ExportRequest, export_product, formats_for
    from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

    file_kind(out, formats_for("bed"))
    project, warnings = load_project(soundings, reading, shoreline, method, progress.part(0, 0.2), year, correcting)
    scope = project.shown
    scope = scope.with_reservoir(name=name or scope.reservoir.name).with_survey(year=year or scope.survey.year)
    for which, metres in ((Level.LOW_WATER, low_water), (Level.FLOOD, flood_level)):
        if metres is not None:
            scope = with_level(scope, which, metres)
    scope = bring_up_to_date(scope, Purpose.MAP, progress.part(0.2, 0.75))
    export_product(scope, ExportRequest("bed", standard=project.standard), out, progress.part(0.75, 0.85))
    if picture:
        write_map(project.with_scope(scope), picture, progress.part(0.85, 1))
    return describe_map(scope, [path for path in (out, picture) if path], warnings)
