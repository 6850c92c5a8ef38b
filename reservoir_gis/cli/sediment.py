"""`sediment`: deposit and scour between two surveys."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from reservoir_gis.cli.grid import write_map
from reservoir_gis.cli.options import MethodOptions, Reading, Shoreline
from reservoir_gis.cli.running import Outcome, table_lines
from reservoir_gis.model.display import Theme
from reservoir_gis.model.levels import Level
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

if TYPE_CHECKING:
    from reservoir_gis.model.scope import Scope
    from reservoir_gis.workflows.loading.request import Loaded, LoadRequest
    from reservoir_gis.workflows.sediment.budget import Sediment


def sediment(
    earlier: Annotated[
        Path, Argument(help="The earlier survey. Alone: a project, or a file with the silt's top and bottom.")
    ],
    reading: Reading,
    shoreline: Shoreline,
    method: MethodOptions,
    progress: Progress,
    later: Annotated[Path | None, Argument(help="The later soundings.")] = None,
    years: Annotated[float | None, Option(min=0.001, help="The years between the surveys.")] = None,
    later_water_level: Annotated[float | None, Option(help="If it differs from --water-level.")] = None,
    later_boundary: Annotated[Path | None, Option(help="The later survey's own waterline, if it differs.")] = None,
    later_shore_level: Annotated[
        str | None, Option(metavar="Z|none", help="The level of that waterline, if it differs from --shore-level.")
    ] = None,
    align: Annotated[
        bool, Option("--align", help="Remove a clear offset of datum or shift of position from the later survey.")
    ] = False,
    bottom_column: Annotated[str | None, Option(metavar="NAME", help="In one file: the hard bottom's column.")] = None,
    bottom_is: Annotated[
        Literal["depth", "elevation", "thickness"] | None,
        Option(help="What that column holds, if its heading does not say."),
    ] = None,
    low_water: Annotated[float | None, Option(help="The low water level in metres.")] = None,
    high_water: Annotated[float | None, Option(help="The high water level in metres.")] = None,
    out: Annotated[Path | None, Option(metavar="CHANGE.tif", help="The change, as a grid.")] = None,
    picture: Annotated[Path | None, Option("--map", metavar="MAP.png", help="The map: PNG, JPEG or TIFF.")] = None,
) -> Outcome:
    """Compare two surveys. Deposit and scour are both given as sizes; the net is deposit minus scour."""
    from reservoir_gis.cli.loading import open_inputs, request_of
    from reservoir_gis.model.project import Project
    from reservoir_gis.project.file import SUFFIX
    from reservoir_gis.workflows.core.surveys import with_later_survey
    from reservoir_gis.workflows.correcting.findings import correction_findings
    from reservoir_gis.workflows.editing.levels import with_level
    from reservoir_gis.workflows.exporting.products import ExportRequest, export_product
    from reservoir_gis.workflows.loading.request import load
    from reservoir_gis.workflows.sediment import results
    from reservoir_gis.workflows.sediment.aligning import aligned
    from reservoir_gis.workflows.sediment.budget import sediment_of
    from reservoir_gis.workflows.sediment.comparing import comparison_findings
    from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

    one_file = later is None and earlier.suffix.lower() != SUFFIX
    if not one_file and (bottom_column or bottom_is):
        raise ReservoirError(tr("--bottom-column and --bottom-is are for one file of soundings, given alone."))
    if one_file and later_water_level is not None:
        raise ReservoirError(tr("One file has one water level. Leave out --later-water-level."))
    if later is None and not one_file and (reading.water_level, later_water_level) != (None, None):
        raise ReservoirError(tr("A project's surveys have their own water levels. Leave out --water-level."))

    if later is None and (later_boundary or later_shore_level):
        raise ReservoirError(tr("--later-boundary and --later-shore-level need a second file of soundings."))

    if one_file:
        project = Project(settings=method.applied_to(MethodSettings()))
        request = request_of([earlier], reading, shoreline)
        options = replace(request.options, find_bottom=True, bottom=bottom_column, bottom_is=bottom_is)
        loaded = _two_surveys_of(earlier, project.shown, replace(request, options=options), progress.part(0, 0.1))
        scope = loaded.scope
        warnings = list(loaded.findings)
    else:
        project, warnings = open_inputs([earlier], reading, shoreline, method, progress.part(0, 0.05))
        scope = project.shown
    if later:
        if later_water_level is not None:
            reading = replace(reading, water_level=later_water_level)
        if later_shore_level is None:
            at_own_level = later_boundary and later_water_level is not None
            later_shore_level = str(later_water_level) if at_own_level else shoreline.shore_level
        own = Shoreline(
            later_boundary, exclude=shoreline.exclude, shore_level=later_shore_level, earlier_bed=shoreline.earlier_bed
        )
        scope = with_later_survey(scope.with_reservoir(surveys=(scope.survey,)))
        loaded = load(scope, replace(request_of([later], reading, own), own_waterline=True), progress.part(0.05, 0.1))
        scope = loaded.scope
        warnings += loaded.findings
    for which, metres in ((Level.LOW_WATER, low_water), (Level.HIGH_WATER, high_water)):
        if metres is not None:
            scope = with_level(scope, which, metres)

    scope = bring_up_to_date(scope, Purpose.COMPARISON, progress.part(0.1, 0.5 if align else 0.95))
    if align and scope.reservoir.comparison:
        scope = bring_up_to_date(aligned(scope), Purpose.COMPARISON, progress.part(0.5, 0.95))
    if scope.reservoir.comparison is None:
        raise ReservoirError(tr("This needs two surveys with soundings."))
    if out:
        export_product(scope, ExportRequest("change"), out)
    if picture:
        write_map(project.with_scope(scope).with_display(theme=Theme.CHANGE), picture, progress.part(0.95, 1))

    result = sediment_of(scope.reservoir, years)
    findings = [*comparison_findings(scope), *warnings]
    lines = [
        *results.comparability_notes(findings),
        *map(str, correction_findings(scope.reservoir.survey_of(scope.reservoir.comparison.later)) if align else ()),
        *table_lines(results.summary_table(scope.reservoir, result)),
        "",
        *table_lines(results.zone_table(scope.reservoir)),
        str(scope.reservoir.comparison.method),
    ]
    if result.life:
        lines.append(results.life_definition())
    return Outcome(_data(result), lines, findings)


def _data(result: "Sediment") -> dict[str, object]:
    life = result.life
    alignment = result.alignment
    return {
        "deposit_m3": result.deposit,
        "scour_m3": result.scour,
        "net_m3": result.net.value,
        "net_interval_m3": result.net.interval,
        "unsounded_share": result.unsounded_share,
        "sounded_net_m3": result.sounded.value,
        "rate_m3_per_year": result.rate and result.rate.value,
        "capacity_lost": result.lost_share,
        "remaining_life_years": life and life.years,
        "remaining_life_interval_years": life and [life.least, life.most],
        "level": result.level,
        "earlier_m3": result.earlier_capacity,
        "later_m3": result.later_capacity,
        "datum_offset_m": alignment and alignment.offset,
        "datum_offset_margin_m": alignment and alignment.offset_margin,
        "shift_m": alignment and [alignment.shift.east, alignment.shift.north],
        "shift_margin_m": alignment and alignment.shift.margin,
    }


def _two_surveys_of(file: Path, scope: "Scope", request: "LoadRequest", progress: Progress) -> "Loaded":
    """Load the hard bottom and the top of the silt from two columns of one file; or else each of its years."""
    from reservoir_gis.workflows.importing.hard_bottom import bottom_under
    from reservoir_gis.workflows.loading.request import Loaded, LoadRequest, load, load_each_year

    loaded = load(scope, request, progress.part(0, 0.8))
    if bottom := bottom_under(loaded.scope.reservoir, loaded.scope.survey):
        cleaned = load(loaded.scope.at(bottom.key), LoadRequest(exclude=request.exclude), progress.part(0.8, 1))
        return Loaded(cleaned.scope.at(loaded.scope.key), loaded.findings + cleaned.findings)
    if loaded.reads[0].by_year:
        return load_each_year(scope, request, progress.part(0.8, 1))
    raise ReservoirError(
        tr("Give two files of soundings, the earlier first; or one project.")
        + " "
        + tr("If {file} holds the hard bottom too, name that column (--bottom-column).", file=file.name)
    )
