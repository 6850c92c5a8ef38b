"""`capacity`: elevation, area and capacity."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from reservoir_gis.cli.options import Reading
from reservoir_gis.cli.running import Outcome, table_lines
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import area_text, number, tr

if TYPE_CHECKING:
    from reservoir_gis.workflows.storage.capacity import Capacity


def capacity(
    progress: Progress,
    file: Annotated[Path, Argument(metavar="BED.tif", help="A grid of the bed, or a project.")],
    level: Annotated[float | None, Option(help="The water level; the map's own if not given.")] = None,
    step: Annotated[float | None, Option(help="Metres between the rows of the table.")] = None,
    out: Annotated[Path | None, Option(metavar="TABLE", help="The table, as .csv or .xlsx.")] = None,
    z_unit: Annotated[str | None, Option(metavar="UNIT", help="The unit of the grid's values, and of --level.")] = None,
    z: Annotated[Literal["depth", "elevation"] | None, Option("--z", help="What the grid's values are.")] = None,
    water_level: Annotated[float | None, Option(help="The level in metres that its depths hang from.")] = None,
    crs: Annotated[str | None, Option(help="The grid's coordinate system, such as EPSG:32749.")] = None,
    boundary: Annotated[Path | None, Option(help="Count only what lies inside this outline.")] = None,
    boundary_layer: Annotated[str | None, Option(help="Which layer of the boundary's file.")] = None,
    polygon: Annotated[str | None, Option(help='Which of its polygons: names, numbers from 1, or "all".')] = None,
) -> Outcome:
    """Area and volume at a level, and the table up to it."""
    from reservoir_gis.formats.tables.writing import write_table
    from reservoir_gis.model.units import METRES
    from reservoir_gis.project.file import SUFFIX, open_project
    from reservoir_gis.workflows.importing.grids import load_bed
    from reservoir_gis.workflows.storage.capacity import capacity_of, capacity_of_grid
    from reservoir_gis.workflows.storage.tables import capacity_table
    from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

    if file.suffix.lower() == SUFFIX:
        if z_unit or z or crs or boundary or water_level is not None:
            raise ReservoirError(tr("A project has its own units, system and boundary. Give those only with a grid."))
        scope = bring_up_to_date(open_project(file).shown, Purpose.MAP, progress.part(0, 0.8))
        result = capacity_of(scope, level, progress.part(0.8, 1))
    else:
        options = Reading(crs=crs, z=z, z_unit=z_unit, water_level=water_level).options()
        if level is not None:
            level *= METRES[options.z_unit or "m"]
        result = capacity_of_grid(load_bed(file, options, level, boundary, boundary_layer, polygon), level)

    table = capacity_table(result.curve.storage, result.level, step)
    if out:
        write_table(out, replace(table, findings=result.findings))
    rows = [
        dict(zip(("level", "area_m2", "volume_m3"), row)) for row in zip(*(column.values for column in table.columns))
    ]
    lines = [*table_lines(table), capacity_line(result)]
    return Outcome(capacity_data(result) | {"table": rows}, lines, result.findings)


def capacity_data(result: "Capacity") -> dict[str, object]:
    """Return the JSON keys of the water at one level."""
    return {
        "level": result.level,
        "area_m2": result.area,
        "volume_m3": result.volume.value,
        "volume_interval_m3": result.volume.interval,
    }


def capacity_line(result: "Capacity") -> str:
    """Return the same in a sentence."""
    amounts = {"level": number(result.level, 2), "area": area_text(result.area), "volume": result.volume}
    return tr("At {level} m: area {area}, volume {volume}.", **amounts)
