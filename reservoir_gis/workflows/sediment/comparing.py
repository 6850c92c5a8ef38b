"""Comparing two surveys. That gives every survey its bed, so that each year has one capacity wherever it is shown."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.model.inputs import comparison_fingerprint
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.sediment import Comparison
from reservoir_gis.model.settings import in_effect
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.declaring import Topic
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, Finding, finding, on_topic
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.accepting import as_accepted
from reservoir_gis.workflows.core.currency import beds_agree, comparison_is_current, required_bed
from reservoir_gis.workflows.core.inputs import checked_inputs
from reservoir_gis.workflows.core.overlap import overlap_problem
from reservoir_gis.workflows.mapping.findings import survey_findings
from reservoir_gis.workflows.mapping.maps import described_map, radius_findings
from reservoir_gis.workflows.sediment.change import BedChange
from reservoir_gis.workflows.sediment.levels import sediment_level
from reservoir_gis.workflows.sediment.series import BedSeries, bed_series
from reservoir_gis.workflows.terrain.banks import banks_of
from reservoir_gis.workflows.terrain.findings import level_findings, terrain_findings

LEAST_DETECTABLE = 0.14  # metres: 1.96 √2 times a sounder's 5 cm


def _level_findings(earlier: Survey, later: Survey) -> list[Finding]:
    findings = []
    if not earlier.lies_under(later) and any(s.source.from_depths and not s.water_level for s in (earlier, later)):
        findings.append(finding("same-water-level"))
    if len({earlier.shore_level, later.shore_level} - {None}) > 1:
        findings.append(finding("shore-levels-differ"))
    return findings


def _coverage_findings(gaps: np.ndarray) -> list[Finding]:
    """Return a doubt if one survey lacks a whole part. `gaps` are (2, cells); sparse lines have wide ones all over."""
    usual = 4 * np.percentile(gaps, 25, axis=1)
    share = np.mean(np.ptp(gaps, axis=0) > 2 * usual.max())
    return [finding("coverage-differs", share=round(100 * share))] if share > 0.05 else []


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
    inputs = [checked_inputs(reservoir, survey) for survey in surveys]
    # The beds of a series have one waterline: that of the latest survey which has one.
    latest = next((each for each in reversed(inputs) if each.shore_level is not None), inputs[-1])
    alike = tuple(replace(each, boundary=latest.boundary, shore_level=latest.shore_level) for each in inputs)
    return keys, bed_series(alike, in_effect(scope.settings), progress)


def _datum_doubts(changes: Iterable[BedChange]) -> list[Finding]:
    return [finding("datum-shift", shift=Amount(change.datum_shift, 2)) for change in changes if change.datum_shift]


def _with_beds(scope: Scope, keys: list[str], series: BedSeries, progress: Progress) -> Scope:
    """Return the scope with each member of a series as its survey's map."""
    reservoir = scope.reservoir
    members = tuple(keys[place] for place in sorted(series.members))
    reference = reservoir.survey_of(keys[series.reference])
    doubts = _datum_doubts(member.changed for member in series.members.values() if member.changed)
    if any(a.lies_under(b) for a, b in itertools.permutations(reservoir.surveys, 2)):  # one water surface, so one datum
        doubts = []
    for place, member in series.members.items():
        own = scope.at(keys[place])
        bed = described_map(own, series.method, member.surface, series.outline, progress)
        note = finding("bed-of-a-series", surveys=[reservoir.survey_of(key).name for key in members if key != own.key])
        findings = [*bed.findings, *doubts, note]
        if own.survey.earlier_bed and own.key != reference.key:
            findings.append(finding("earlier-bed-unused", survey=reference.name))
        bed = replace(bed, findings=tuple(findings), error_of_mean=member.error_of_mean, series=members)
        scope = scope.replacing(replace(own.survey, bed=bed))
    return scope


def _findings_of_pair(reservoir: Reservoir, earlier: Survey, later: Survey) -> list[Finding]:
    """Return the doubts about false soundings in either map, and what the lack of a boundary means."""
    findings = []
    for survey in (earlier, later):
        findings += [each.about(survey.name) for each in on_topic(required_bed(survey).findings, Topic.FALSE_SOUNDINGS)]
    if reservoir.boundary.shape is None:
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
    steps = series.path(*places)

    findings = [each for step in steps for each in step.findings]
    if not old.lies_under(new):
        findings += _datum_doubts(steps)
    findings += _level_findings(old, new)
    findings += _coverage_findings(series.gaps[list(places)])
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
        limit=np.maximum(1.96 * np.sqrt(sum(step.variance for step in steps)), LEAST_DETECTABLE),
        error_of_mean=math.hypot(*(step.error_of_mean for step in steps)),
        method=steps[-1].method,
        findings=tuple(findings),
        others=others,
    )
    return scope.with_reservoir(comparison=comparison)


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
