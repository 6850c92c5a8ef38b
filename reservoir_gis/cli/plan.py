"""`plan`: the lines of the next survey."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from reservoir_gis.cli.options import MethodOptions, Reading, Shoreline
from reservoir_gis.cli.running import Outcome, table_lines
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import file_kind
from reservoir_gis.support.findings import notes_in
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

if TYPE_CHECKING:
    from reservoir_gis.workflows.planning.figures import Effort

Earlier = Annotated[list[Path] | None, Argument(metavar="[SOUNDINGS...]", help="An earlier survey, or a project.")]


def _data(effort: "Effort", speed: float) -> dict[str, Any]:
    return {
        "lines": effort.count,
        "length_m": effort.length,
        "travel_m": effort.travel,
        "hours": effort.hours(speed),
        "interval_percent": 100 * effort.margin,
    }


def plan(
    progress: Progress,
    reading: Reading,
    shoreline: Shoreline,
    method: MethodOptions,
    out: Annotated[Path, Option(metavar="LINES", help=".gpx .lnw .kml .dxf .gpkg .shp .geojson .csv or .xlsx.")],
    earlier: Earlier = None,
    spacing: Annotated[float | None, Option(help="Metres between the cross lines.")] = None,
    length: Annotated[float | None, Option(help="Metres of all lines together.")] = None,
    keep: Annotated[Literal["ranges", "lines"] | None, Option(help="The old ones to run again.")] = None,
    gaps: Annotated[bool, Option("--gaps", help="Only the lines that the earlier survey lacks.")] = False,
    speed: Annotated[float | None, Option(help="The boat's speed in km/h; 7 if not given.")] = None,
) -> Outcome:
    """Lay out the lines of a survey. With no spacing or length, write those that a project holds."""
    from reservoir_gis.cli.loading import load_project, request_of
    from reservoir_gis.model.scope import Scope
    from reservoir_gis.workflows.importing.coordinates import with_crs
    from reservoir_gis.workflows.loading.request import load
    from reservoir_gis.workflows.planning.exporting import PLAN_FORMATS, export_plan
    from reservoir_gis.workflows.planning.figures import figures_of
    from reservoir_gis.workflows.planning.lines import closing_the_gap, laid_out, with_plan
    from reservoir_gis.workflows.planning.views import outlook_table, summary_table
    from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

    file_kind(out, PLAN_FORMATS)
    if gaps and (spacing is not None or length is not None or keep):
        raise ReservoirError(tr("--gaps chooses its own lines. Leave out --spacing, --length and --keep."))
    if earlier:
        project, warnings = load_project(earlier, reading, shoreline, method, progress.part(0, 0.1))
        scope = project.shown
    else:
        start = with_crs(Scope.of(), reading.crs) if reading.crs else Scope.of()
        loaded = load(start, request_of([], reading, shoreline), progress.part(0, 0.1))
        scope = loaded.scope
        warnings = list(loaded.findings)
    if speed is not None:
        scope = with_plan(scope, speed=speed)
    if gaps:
        scope = bring_up_to_date(scope, Purpose.MAP, progress.part(0.1, 0.4))
        scope = closing_the_gap(scope, progress.part(0.4, 0.6))
    elif spacing is not None or length is not None or keep:
        scope = laid_out(scope, spacing, length, keep or "", progress.part(0.1, 0.6))
    figures = figures_of(scope, progress=progress.part(0.6, 1))
    export_plan(out, figures)
    data = _data(figures.effort, figures.plan.speed) | {"crossings": figures.crossings, "files": [str(out)]}
    data["table"] = [_data(each, figures.plan.speed) for each in figures.outlook]
    tables = summary_table(figures), outlook_table(figures)
    lines = [line for table in tables for line in (table.title, *table_lines(table), "")]
    lines += [*map(str, notes_in(figures.findings)), tr("Wrote {file}", file=out.resolve())]
    return Outcome(data, lines, [*warnings, *figures.findings])
