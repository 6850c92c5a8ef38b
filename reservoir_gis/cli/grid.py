"""`grid`: the bed as a grid, and its map."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from reservoir_gis.cli.options import Correcting, Method, Reading, Shoreline, SoundingsFiles
from reservoir_gis.cli.running import Outcome
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.findings import Finding, notes_in
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import area_text, number, short_number, tr, volume_and_margin_text

if TYPE_CHECKING:
    from reservoir_gis.model.project import Project


def write_map(project: "Project", path: Path, progress: Progress) -> None:
    from reservoir_gis.cartography.drawing.headless import ensure_qt
    from reservoir_gis.cartography.drawing.images import save_image
    from reservoir_gis.cartography.map.picture import fitting_size, map_picture
    from reservoir_gis.cartography.map.scene import build_scene

    ensure_qt()
    scene = build_scene(project)
    save_image(map_picture(scene, *fitting_size(scene.bounds), progress=progress), path)


def _terrain_figures(project: "Project") -> dict[str, object]:
    from reservoir_gis.workflows.terrain.banks import banks_of

    banks = banks_of(project.reservoir) if project.reservoir.terrain else None
    fit, rise = (banks.fit(), banks.rise()) if banks else (None, None)
    spill = rise.spill if rise else None
    return {
        "terrain_offset_m": fit and fit.offset,
        "spill_level": spill and spill.level,
        "spill_at": spill and [spill.x, spill.y],
    }


def describe_map(project: "Project", written: list[Path], warnings: list[Finding]) -> Outcome:
    from reservoir_gis.workflows.mapping.findings import map_findings
    from reservoir_gis.workflows.mapping.maps import required_bed
    from reservoir_gis.workflows.storage.intervals import interval_of, volume_margin
    from reservoir_gis.workflows.terrain.banks import whole_storage
    from reservoir_gis.workflows.terrain.findings import terrain_findings

    bed, level, storage = required_bed(project), project.survey.level, whole_storage(project)
    of_terrain = notes_in(terrain_findings(project.reservoir, project.survey))
    area, volume, cell = float(storage.area(level)), float(storage.volume(level)), bed.surface.grid.cell
    margin = volume_margin(storage, level, bed.error_of_mean)
    no_bed = bool(project.survey.quantity)
    data = {
        "method": bed.settings.method,
        "description": bed.method,
        "cell": cell,
        "level": level,
        "area_m2": area,
        "volume_m3": volume,
        "volume_interval_m3": interval_of(volume, margin),
        "crs": project.reservoir.crs,
        "notes": [*bed.findings, *of_terrain],
        **_terrain_figures(project),
        "files": [str(path) for path in written],
    }
    lines = [
        tr("{method}; cells of {cell} m.", method=bed.method, cell=short_number(cell)),
        *map(str, notes_in(bed.findings) + of_terrain),
    ]
    if no_bed:
        data |= {"level": None, "area_m2": bed.outline.area, "volume_m3": None, "volume_interval_m3": None}
    else:
        amounts = {"level": number(level, 2), "area": area_text(area), "volume": volume_and_margin_text(volume, margin)}
        lines.append(tr("At {level} m: area {area}, volume {volume}.", **amounts))
    zones = {
        "dead": (project.survey.low_water, tr("Dead storage")),
        "flood": (project.survey.flood_level, tr("Storage at flood level")),
    }
    for key, (top, title) in zones.items():
        data |= {f"{key}_m3": None, f"{key}_interval_m3": None}
        if top is not None and not no_bed:
            volume, margin = float(storage.volume(top)), volume_margin(storage, top, bed.error_of_mean)
            data |= {f"{key}_m3": volume, f"{key}_interval_m3": interval_of(volume, margin)}
            lines.append(f"{title}: {volume_and_margin_text(volume, margin)}.")
    lines += [tr("Wrote {file}", file=path.resolve()) for path in written]
    return Outcome(data, lines, [*warnings, *map_findings(project)])


def grid(
    soundings: SoundingsFiles,
    reading: Reading,
    shoreline: Shoreline,
    correcting: Correcting,
    method: Method,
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
    from reservoir_gis.workflows.reporting.exporting import export_product, formats_for
    from reservoir_gis.workflows.sediment.comparing import with_agreed_map

    file_kind(out, formats_for("bed"))
    project, warnings = load_project(
        soundings, reading, shoreline, method.settings(), progress.part(0, 0.2), year, correcting
    )
    project = project.with_reservoir(name=name or project.reservoir.name).with_survey(year=year or project.survey.year)
    for field, level in (("low_water", low_water), ("flood_level", flood_level)):
        project = project if level is None else with_level(project, field, level)
    project = with_agreed_map(project, progress.part(0.2, 0.85))
    export_product(project, "bed", out)
    if picture:
        write_map(project, picture, progress.part(0.85, 1))
    return describe_map(project, [path for path in (out, picture) if path], warnings)
