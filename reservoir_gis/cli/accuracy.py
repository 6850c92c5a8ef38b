"""`accuracy`: a map against check points."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from reservoir_gis.cli.options import Reading
from reservoir_gis.cli.running import Outcome, table_lines
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.files import reading as reading_file
from reservoir_gis.support.progress import Progress

if TYPE_CHECKING:
    from reservoir_gis.model.scope import Scope


def _scope_of(bed: Path | None, progress: Progress) -> "Scope":
    """Return the survey whose map is tested: a project's, or an empty one that has a grid file as its map."""
    from reservoir_gis.model.scope import Scope
    from reservoir_gis.project.file import SUFFIX, open_project
    from reservoir_gis.workflows.importing.grids import scope_of_grid
    from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

    if bed is None:
        return Scope.of()
    if bed.suffix.lower() == SUFFIX:
        return bring_up_to_date(open_project(bed).shown, Purpose.MAP, progress)
    return scope_of_grid(bed)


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
    scope = _scope_of(bed, progress)
    if reading.water_level is not None:
        scope = scope.with_survey(water_level=reading.water_level)
    scope, warnings = with_check_file(scope, checks, reading.options())
    tested = assess(scope, MapStandard(kind.upper(), scale, interval, edition))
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
        [*warnings, *tested.problems, *bed_findings(scope)],
    )
