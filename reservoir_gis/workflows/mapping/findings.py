"""The findings of a survey, its map and its volume. Each step adds its own to those of what it was made from."""

from reservoir_gis.model.ranges import FieldBook, RangeNetwork
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.findings import Amount, Finding, finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import number, tr
from reservoir_gis.workflows.core.accepting import as_accepted
from reservoir_gis.workflows.core.currency import FIRST_LOOK, is_from_older_release, is_stale, required_bed
from reservoir_gis.workflows.correcting.findings import correction_findings
from reservoir_gis.workflows.editing.slips import level_doubt
from reservoir_gis.workflows.editing.soundings import edit_findings
from reservoir_gis.workflows.importing.range_lines import range_problems
from reservoir_gis.workflows.mapping.unsounded import unsounded_findings
from reservoir_gis.workflows.terrain.findings import level_findings, terrain_findings


@remember(4)
def _book_findings(book: FieldBook, network: RangeNetwork) -> list[Finding]:
    return range_problems(Reservoir(network=network), book)


def survey_findings(reservoir: Reservoir, survey: Survey) -> tuple[Finding, ...]:
    """Return what a reader must know about a survey's files, levels and cleaning, and about the boundary."""
    findings = list(reservoir.boundary_of(survey).findings)
    if survey.waterline.from_terrain and survey.shore_level is not None:
        findings.append(finding("shore-level-from-terrain", level=Amount(survey.shore_level, 2)))
    findings += survey.source.findings
    if doubt := level_doubt(survey):
        findings.append(doubt)
    findings += edit_findings(survey)
    findings += correction_findings(survey)
    if survey.earlier_bed:
        findings += survey.earlier_bed.findings
    if survey.source.book is not None:
        findings += _book_findings(survey.source.book, reservoir.network)
    if survey.level_assumed and len(survey.soundings):
        findings.append(finding("level-not-stated"))
    return as_accepted(reservoir, findings)


def findings_of_drawing(scope: Scope) -> list[Finding]:
    """Return what was found in drawing a survey's map, and what that leaves unknown of the full reservoir."""
    bed = required_bed(scope.survey)
    return [*bed.findings, *unsounded_findings(bed, scope.levels.full)]


def bed_findings(scope: Scope) -> tuple[Finding, ...]:
    """Return what a reader must know about a survey and its map, whatever level is asked for."""
    bed = scope.survey.bed
    findings = list(survey_findings(scope.reservoir, scope.survey))
    if bed is None:
        return tuple(findings)
    if bed.fingerprint == FIRST_LOOK:
        findings.insert(0, finding("rough-map"))
    elif is_stale(scope):
        findings.insert(0, finding("stale-map"))
    if is_from_older_release(scope.survey):
        findings.append(finding("older-map"))
    findings += findings_of_drawing(scope)
    findings += terrain_findings(scope.reservoir, scope.survey)
    return as_accepted(scope.reservoir, findings)


def map_findings(scope: Scope, level: float | None = None) -> tuple[Finding, ...]:
    """Return the findings of a map, and of its volumes up to a level or the highest operating level.

    With no `level`, the survey's own is taken.
    """
    findings = list(bed_findings(scope))
    if scope.survey.bed is None or not scope.survey.is_bed:
        return tuple(findings)
    levels = scope.levels
    if level is None:
        level = levels.default
    if levels.stated is None and level == levels.default:
        findings.append(finding("level-from-soundings"))
    findings += level_findings(scope.reservoir, scope.survey, max(level, levels.top))
    return as_accepted(scope.reservoir, findings)


def level_text(scope: Scope, chosen: float | None) -> str:
    """Return a chosen water level in words, or with None the survey's own.

    One that was not measured is never passed off as measured.
    """
    level = scope.levels.default if chosen is None else chosen
    metres = number(level, 2)
    if scope.survey.level_assumed:
        if chosen is None and level == 0:
            return tr("not stated")
        return tr("{level} m from that of the survey", level=metres)
    if scope.levels.stated is None and level == scope.levels.default:
        return tr("not stated; the highest sounding is at {level} m", level=metres)
    return f"{metres} m"
