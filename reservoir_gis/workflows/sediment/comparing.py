"""Comparing two surveys. That gives every survey its bed, so that each year has one capacity wherever it is shown."""

import math
from dataclasses import replace

import numpy as np

from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.unsounded.coverage import Pattern
from reservoir_gis.compute.unsounded.leeway import sediment_leeway
from reservoir_gis.model.alignment import Alignment
from reservoir_gis.model.inputs import comparison_fingerprint
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.sediment import Comparison
from reservoir_gis.model.settings import in_effect
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.volume import Z_95
from reservoir_gis.support.declaring import Topic
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding, on_topic
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.accepting import as_accepted
from reservoir_gis.workflows.core.currency import beds_agree, comparison_is_current, is_from_older_release, required_bed
from reservoir_gis.workflows.core.inputs import checked_inputs
from reservoir_gis.workflows.core.overlap import overlap_problem
from reservoir_gis.workflows.mapping.findings import survey_findings
from reservoir_gis.workflows.mapping.maps import Drawn, described_map, radius_findings
from reservoir_gis.workflows.mapping.unsounded import levels_at_nodes, pattern_findings, widened_if_unbounded
from reservoir_gis.workflows.sediment.doubts import sediment_doubts
from reservoir_gis.workflows.sediment.levels import sediment_level
from reservoir_gis.workflows.sediment.series import BedSeries, Member, bed_series
from reservoir_gis.workflows.terrain.banks import banks_of
from reservoir_gis.workflows.terrain.findings import level_findings, terrain_findings

LEAST_DETECTABLE = 0.14  # metres: 1.96 √2 times a sounder's 5 cm


def _level_findings(earlier: Survey, later: Survey) -> list[Finding]:
    if not earlier.lies_under(later) and any(s.source.from_depths and not s.water_level for s in (earlier, later)):
        return [finding("same-water-level")]
    return []


def _series_of(scope: Scope, pair: tuple[str, str], progress: Progress) -> tuple[list[str], BedSeries]:
    """Return the beds of all surveys, and the key of each place. A third that misses the boundary is left out."""
    reservoir = scope.reservoir
    surveys = [
        survey
        for survey in reservoir.sounded_surveys
        if survey.key in pair or not overlap_problem(reservoir.shape_of(survey), survey.used.xy)
    ]
    keys = [survey.key for survey in surveys]
    if not {*pair} <= {*keys}:
        raise ReservoirError(tr("This needs two surveys with soundings."))
    inputs = tuple(checked_inputs(reservoir, survey) for survey in surveys)
    return keys, bed_series(inputs, in_effect(scope.settings), progress)


def _with_beds(scope: Scope, keys: list[str], series: BedSeries, progress: Progress) -> Scope:
    """Return the scope with each member of a series as its survey's map."""
    reservoir = scope.reservoir
    members = tuple(keys[place] for place in sorted(series.members))
    reference = reservoir.survey_of(keys[series.reference])
    for place, member in series.members.items():
        own = scope.at(keys[place])
        bed = described_map(own, member.drawn, progress)
        note = finding("bed-of-a-series", surveys=[reservoir.survey_of(key).name for key in members if key != own.key])
        findings = [*bed.findings, note]
        if own.survey.earlier_bed and own.key != reference.key:
            findings.append(finding("earlier-bed-unused", survey=reference.name))
        bed = replace(bed, findings=tuple(findings), series=members, shore_level=member.drawn.shore_level)
        scope = scope.replacing(replace(own.survey, bed=bed))
    return scope


def _with_unsounded_water(reservoir: Reservoir, comparison: Comparison, earlier: Drawn, later: Drawn) -> Comparison:
    """Return the comparison with the water that either survey did not reach, and how much silt could lie there."""
    if earlier.coverage is None or later.coverage is None:
        return comparison
    both = earlier.coverage.shared_with(later.coverage)
    before, after = (levels_at_nodes(each.surface, both.mesh) for each in (earlier, later))
    leeway = sediment_leeway((earlier.coverage, later.coverage), before, after, later.method.shore_model is not None)
    surveys = [reservoir.survey_of(key) for key in (comparison.earlier, comparison.later)]
    return replace(
        comparison,
        unsounded=both.outline(),
        leeway=widened_if_unbounded(leeway, reservoir, surveys, both.mesh),
        alignment=comparison.alignment if both.pattern == Pattern.ACROSS else None,  # it is read from the banks
        findings=(*comparison.findings, *pattern_findings(both.pattern)),
    )


def _alignment(earlier: Member, later: Member) -> Alignment | None:
    return earlier.alignment and later.alignment and later.alignment.against(earlier.alignment)


def _findings_of_pair(reservoir: Reservoir, earlier: Survey, later: Survey) -> list[Finding]:
    """Return the doubts about false soundings in either map, and what the lack of a boundary means."""
    findings = []
    for survey in (earlier, later):
        findings += [each.about(survey.name) for each in on_topic(required_bed(survey).findings, Topic.FALSE_SOUNDINGS)]
    if reservoir.shape_of(earlier) is None and reservoir.shape_of(later) is None:
        findings.append(finding("compared-without-boundary"))
    return findings


def compare(scope: Scope, pair: tuple[str, str], progress: Progress = SILENT) -> Scope:
    """Return the scope with a new comparison of two surveys, by their keys, and every survey's bed as that gives it.

    Time runs one way: two surveys with dates are put in order, whichever is given first. Doors call
    `workflows.updating.bring_up_to_date`.
    """
    earlier, later = pair
    if earlier == later:
        raise ReservoirError(tr("Choose two different surveys."))
    when = {survey.key: survey.when or 0 for survey in scope.reservoir.surveys}
    if when.get(earlier, 0) > when.get(later, 0) > 0:
        earlier, later = later, earlier
    keys, series = _series_of(scope, (earlier, later), progress.part(0, 0.97, tr("Comparing the surveys")))
    places = keys.index(earlier), keys.index(later)
    if not {*places} <= series.members.keys():
        raise ReservoirError(tr("The two surveys cover different places."))

    scope = _with_beds(scope, keys, series, progress.muted())
    old = scope.reservoir.survey_of(earlier)
    new = scope.reservoir.survey_of(later)
    later_bed = required_bed(new).surface
    change = later_bed.z - required_bed(old).surface.z
    members = [series.members[place] for place in places]
    steps = series.path(*places)

    findings = [*series.findings, *(each for step in steps for each in step.findings)]
    findings += _level_findings(old, new)
    findings += radius_findings(change, centres_inside(later_bed.grid, series.outline))
    findings += _findings_of_pair(scope.reservoir, old, new)

    others = tuple(keys[place] for place in sorted(series.members) if place not in places)
    comparison = Comparison(
        earlier=earlier,
        later=later,
        fingerprint=comparison_fingerprint(scope.reservoir, (earlier, later, *others), scope.settings),
        grid=later_bed.grid,
        outline=series.outline,
        later_bed=later_bed.z,
        change=change,
        limit=np.maximum(Z_95 * np.sqrt(sum(step.variance for step in steps)), LEAST_DETECTABLE),
        error_of_mean=math.hypot(*(step.error_of_mean for step in steps)),
        method=steps[-1].method,
        findings=tuple(findings),
        others=others,
        alignment=None if old.lies_under(new) else _alignment(*members),  # one water surface is one datum
    )
    return scope.with_reservoir(
        comparison=_with_unsounded_water(scope.reservoir, comparison, members[0].drawn, members[1].drawn)
    )


def comparison_findings(scope: Scope) -> tuple[Finding, ...]:
    """Return the findings of the reservoir's comparison, and of both its surveys; none if there is no comparison."""
    reservoir = scope.reservoir
    if reservoir.comparison is None or reservoir.compared is None:
        return ()
    findings = list(reservoir.comparison.findings)
    if not comparison_is_current(scope):
        findings.insert(0, finding("stale-comparison"))
    elif not beds_agree(reservoir):
        findings.append(finding("two-capacities"))
    elif is_from_older_release(reservoir.compared[1]):
        findings.append(finding("older-map"))

    findings += sediment_doubts(reservoir)
    later = reservoir.compared[1]
    level = sediment_level(reservoir)
    if level is None:
        findings.append(finding("no-high-water"))
    elif (banks := banks_of(reservoir, later)) and level > banks.shore:
        findings += terrain_findings(reservoir, later)
        findings += level_findings(reservoir, later, level)
    for survey in reservoir.compared:
        findings += [each.about(survey.name) for each in survey_findings(reservoir, survey)]
    return as_accepted(reservoir, findings)
