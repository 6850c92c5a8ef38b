"""`accuracy`: a map against check points."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from reservoir_gis.cli.options import Reading
from reservoir_gis.cli.running import Outcome, table_lines
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.files import reading as reading_file
from reservoir_gis.support.findings import phrase
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

if TYPE_CHECKING:
    from reservoir_gis.model.project import Project


def _project_of(bed: Path | None, progress: Progress) -> "Project":
    import shapely

    from reservoir_gis.formats.rasters.beds import read_bed
    from reservoir_gis.model.project import Project
    from reservoir_gis.model.survey import BedMap
    from reservoir_gis.project.file import SUFFIX, open_project
    from reservoir_gis.workflows.mapping.fitting import inputs_of
    from reservoir_gis.workflows.mapping.maps import inputs_digest, with_map

    if bed is None:
        return Project()
    if bed.suffix.lower() == SUFFIX:
        return with_map(open_project(bed), progress)
    read = read_bed(bed)
    if read.surface is None:
        raise ReservoirError(tr("{file} is not a grid of bed elevations in a projected system.", file=bed.name))
    project, outline = (
        Project().with_reservoir(crs=read.crs),
        shapely.MultiPolygon([shapely.box(*read.surface.grid.bounds)]),
    )
    mapped = BedMap(
        read.surface,
        outline,
        project.settings,
        inputs_digest(inputs_of(project.reservoir)),
        phrase("text", text=bed.name),
    )
    return project.with_survey(bed=mapped, water_level=read.level)


def accuracy(
    progress: Progress,
    checks: Annotated[Path, Argument(help="Map and field coordinates side by side; or soundings, with --bed.")],
    reading: Reading,
    scale: Annotated[int, Option(min=1, help="The scale's number, such as 5000.")],
    kind: Annotated[str, Option(help="RBI, LPI or LLN.")] = "RBI",
    interval: Annotated[
        float | None, Option(min=0.001, help="The contour interval; the scale's own if not given.")
    ] = None,
    bed: Annotated[Path | None, Option(help="The grid or project that soundings are tested against.")] = None,
    limits: Annotated[Path | None, Option(help="The limits of another edition, as JSON.")] = None,
    out: Annotated[Path | None, Option(metavar="FORMS.xlsx", help="The calculation, point by point.")] = None,
) -> Outcome:
    """Test a map under SNI 8202. A figure that was not tested is null."""
    from dataclasses import replace

    from reservoir_gis.compute.accuracy import standards as factors
    from reservoir_gis.formats.tables.writing import write_workbook
    from reservoir_gis.model.checks import MapStandard
    from reservoir_gis.workflows.accuracy.forms import accuracy_tables, largest_scales
    from reservoir_gis.workflows.accuracy.map_test import assess, with_check_file
    from reservoir_gis.workflows.mapping.findings import bed_findings

    edition = ""
    if limits:
        with reading_file(limits, "JSON"):
            edition = limits.read_text("utf-8-sig")
    project = replace(_project_of(bed, progress), standard=MapStandard(kind.upper(), scale, interval, edition))
    if reading.water_level is not None:
        project = project.with_survey(water_level=reading.water_level)
    project, warnings = with_check_file(project, checks, reading.options())
    tested = assess(project)
    tables = accuracy_tables(tested)
    if out:
        file_kind(out, {".xlsx": ""})
        write_workbook(out, tables)
    pairs = {
        ("rmse_r", "rmse_z"): tested.rmse,
        ("ce90", "le90"): tested.times(factors.CE90, factors.LE90),
        ("cl95_horizontal", "cl95_vertical"): tested.times(factors.NSSDA_HORIZONTAL, factors.NSSDA_VERTICAL),
        ("horizontal_class", "vertical_class"): tested.classes,
    }
    data = {key: value for keys, values in pairs.items() for key, value in zip(keys, values)}
    more = {
        "count": len(tested.checks),
        "edition": tested.limits.edition,
        "statement": tested.statement,
        "within_tvu": tested.tvu,
    }
    lines = [*table_lines(tables[0]), "", *table_lines(tables[1]), "", tested.statement]
    return Outcome(
        {**data, **more, "largest_scales": largest_scales(tested)},
        lines,
        [*warnings, *tested.problems, *bed_findings(project)],
    )
