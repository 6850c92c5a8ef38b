"""Comparing two surveys. That gives every survey its bed, so that each year has one capacity wherever it is shown."""

import hashlib
import itertools
import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.model.grid import Surface
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.sediment import Comparison
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.coordinates import overlap_problem
from reservoir_gis.workflows.mapping.findings import as_accepted, survey_findings
from reservoir_gis.workflows.mapping.fitting import checked_inputs, inputs_of
from reservoir_gis.workflows.mapping.maps import described_map, inputs_digest, radius_findings, series_digest, with_map
from reservoir_gis.workflows.mapping.registry import in_effect
from reservoir_gis.workflows.sediment.series import BedSeries, bed_series
from reservoir_gis.workflows.terrain.banks import banks_of
from reservoir_gis.workflows.terrain.findings import level_findings, terrain_findings

LEAST_DETECTABLE = 0.14  # metres: 1.96 √2 times a sounder's 5 cm


def comparison_digest(reservoir: Reservoir, keys: tuple[str, ...], settings: MethodSettings) -> str:
    parts = [inputs_digest(inputs_of(reservoir.showing(key))) for key in keys]
    numbers = [float(value) if type(value) is int else value for value in vars(settings).values()]
    return hashlib.sha256(repr([parts, numbers]).encode()).hexdigest()


def comparison_is_current(project: Project) -> bool:
    reservoir, found = project.reservoir, project.reservoir.comparison
    if not (found and reservoir.compared and {*found.others} <= {survey.key for survey in reservoir.surveys}):
        return False
    # Files of version 1 count even the settings that kriging does not use.
    keys, ways = (found.earlier, found.later, *found.others), (in_effect(project.settings), project.settings)
    return any(found.inputs == comparison_digest(reservoir, keys, each) for each in ways)


def beds_agree(reservoir: Reservoir) -> bool:
    """Whether the maps of the compared surveys are those of the comparison."""
    found, beds = reservoir.comparison, [survey.bed for survey in reservoir.compared or ()]
    if not (found and beds and beds[0] and beds[1] and beds[0].surface.grid == beds[1].surface.grid == found.grid):
        return False
    some = (slice(None, None, 7),) * 2
    own = beds[0].surface.z[some], beds[1].surface.z[some]
    stored = found.later_bed[some] - found.change[some], found.later_bed[some]
    return bool(beds[0].series) and not np.any(np.abs(np.subtract(own, stored)) > 0.002)


def sounded_surveys(reservoir: Reservoir) -> list[Survey]:
    """Those with soundings of the bed, in order of time."""
    return sorted((s for s in reservoir.surveys if len(s.used) and not s.quantity), key=lambda survey: survey.when or 0)


def _level_findings(earlier: Survey, later: Survey) -> list[Finding]:
    found = []
    if not earlier.lies_under(later) and any(s.from_depths and not s.water_level for s in (earlier, later)):
        found.append(finding("same-water-level"))
    if len({earlier.shore_level, later.shore_level} - {None}) > 1:
        found.append(finding("shore-levels-differ"))
    return found


def _coverage_findings(gaps: np.ndarray) -> list[Finding]:
    """`gaps` are (2, cells). Sparse lines have wide gaps everywhere; here one survey lacks a whole part."""
    usual = 4 * np.percentile(gaps, 25, axis=1)
    share = np.mean(np.ptp(gaps, axis=0) > 2 * usual.max())
    return [finding("coverage-differs", share=round(100 * share))] if share > 0.05 else []


def _series_of(
    reservoir: Reservoir, pair: tuple[str, str], settings: MethodSettings, progress: Progress
) -> tuple[list[str], BedSeries]:
    """With the keys of its places. A third survey that misses the boundary is left out."""
    keys = [
        survey.key
        for survey in sounded_surveys(reservoir)
        if survey.key in pair or not overlap_problem(reservoir.boundary, survey.used.xy)
    ]
    if not {*pair} <= {*keys}:
        raise ReservoirError(tr("This needs two surveys with soundings."))
    inputs = [checked_inputs(reservoir.showing(key)) for key in keys]
    level = next((each.shore_level for each in reversed(inputs) if each.shore_level is not None), None)
    return keys, bed_series(tuple(replace(each, shore_level=level) for each in inputs), in_effect(settings), progress)


def _with_beds(
    reservoir: Reservoir, keys: list[str], series: BedSeries, settings: MethodSettings, progress: Progress
) -> Reservoir:
    own, surveys = tuple(keys[place] for place in sorted(series.members)), {s.key: s for s in reservoir.surveys}
    shared = {"series": own, "series_inputs": series_digest(reservoir, own)}
    doubts = [
        each for m in series.members.values() if m.changed for each in m.changed.findings if each.key == "datum-shift"
    ]
    if any(a.lies_under(b) for a, b in itertools.permutations(surveys.values(), 2)):  # one water surface, so one datum
        doubts = []
    for place, member in series.members.items():
        key = keys[place]
        bed = described_map(reservoir.showing(key), settings, series.method, member.surface, series.outline, progress)
        note = finding("bed-of-a-series", surveys=[surveys[other].source for other in own if other != key])
        bed = replace(bed, findings=(*bed.findings, *doubts, note), error_of_mean=member.error_of_mean, **shared)  # type: ignore[arg-type]
        surveys[key] = replace(surveys[key], bed=bed)
    return replace(reservoir, surveys=tuple(surveys.values()))


def compare(
    reservoir: Reservoir, earlier: str, later: str, settings: MethodSettings, progress: Progress = SILENT
) -> Reservoir:
    """With the comparison, and with the bed of every survey as it follows from that.

    Time runs one way: two surveys with dates are put in order, whichever is given first.
    """
    if earlier == later:
        raise ReservoirError(tr("Choose two different surveys."))
    when = {survey.key: survey.when or 0 for survey in reservoir.surveys}
    if when[earlier] > when[later] > 0:
        earlier, later = later, earlier
    keys, series = _series_of(
        reservoir, (earlier, later), settings, progress.part(0, 0.97, tr("Comparing the surveys"))
    )
    places = keys.index(earlier), keys.index(later)
    if not {*places} <= series.members.keys():
        raise ReservoirError(tr("The two surveys cover different places."))
    reservoir = _with_beds(reservoir, keys, series, settings, progress.muted())
    (before, after), steps = (series.members[place].surface for place in places), series.path(*places)
    old, new, change = reservoir.showing(earlier).survey, reservoir.showing(later).survey, after.z - before.z
    found = [
        each for step in steps for each in step.findings if not (each.key == "datum-shift" and old.lies_under(new))
    ]
    found += [*_level_findings(old, new), *_coverage_findings(series.gaps[list(places)])]
    found += radius_findings(change, centres_inside(after.grid, series.outline))
    for survey in (old, new):
        assert survey.bed is not None
        found += [
            each.about(survey.source) for each in survey.bed.findings if each.key in ("spikes", "poor-prediction")
        ]
    found += [finding("compared-without-boundary")] * (reservoir.boundary is None)
    others = tuple(keys[place] for place in sorted(series.members) if place not in places)
    comparison = Comparison(
        earlier,
        later,
        comparison_digest(reservoir, (earlier, later, *others), in_effect(settings)),
        after.grid,
        series.outline,
        after.z,
        change,
        np.maximum(1.96 * np.sqrt(sum(step.variance for step in steps)), LEAST_DETECTABLE),
        math.hypot(*(step.error_of_mean for step in steps)),
        steps[-1].method,
        tuple(found),
        others,
    )
    return replace(reservoir, comparison=comparison)


def _with_stored_beds(project: Project, progress: Progress) -> Project:
    """The two maps as the comparison holds them. A file of version 1 has maps that were made apart from it."""
    reservoir, found = project.reservoir, project.reservoir.comparison
    assert found is not None
    keys = found.earlier, found.later
    for key, z in zip(keys, (found.later_bed - found.change, found.later_bed)):
        own = reservoir.showing(key)
        bed = with_map(project.with_whole(own), progress.muted()).survey.bed
        assert bed is not None
        alike = bed.surface.grid == found.grid
        surface = Surface(found.grid, z, bed.surface.variance if alike else None)
        bed = replace(
            bed, surface=surface, outline=found.outline, series=keys, series_inputs=series_digest(reservoir, keys)
        )
        project = project.with_keyed_survey(key, bed=bed)
    return project


def with_comparison(project: Project, progress: Progress = SILENT) -> Project:
    """With an up-to-date comparison, if there are two surveys: the same two as before, or else the last two."""
    reservoir, found = project.reservoir, project.reservoir.comparison
    pair = reservoir.compared or sounded_surveys(reservoir)[-2:]
    if len(pair) < 2:
        return project
    if found and comparison_is_current(project) and finding("older-comparison") not in found.findings:
        if beds_agree(reservoir):
            return project
        if not found.others and all(survey.bed for survey in pair):
            return _with_stored_beds(project, progress)
    return project.with_whole(compare(reservoir, pair[0].key, pair[1].key, project.settings, progress))


def with_agreed_map(project: Project, progress: Progress = SILENT) -> Project:
    """With the current survey's map as a report would have it: found with the other surveys, if there are any."""
    if len(sounded_surveys(project.reservoir)) > 1 and not project.survey.quantity:
        with suppress(ReservoirError):  # surveys that cannot be compared still have a map each
            project = with_comparison(project, progress.part(0, 0.9))
    return with_map(project, progress.part(0.9, 1))


def sediment_level(reservoir: Reservoir) -> float | None:
    """Only what lies below this is sediment: high water, or else the highest level that either survey states."""
    earlier, later = reservoir.compared or (reservoir.survey, reservoir.survey)
    stated = [level for s in (earlier, later) for level in (s.water_level, s.shore_level) if level is not None]
    return next(
        (level for level in (later.high_water, earlier.high_water) if level is not None), max(stated, default=None)
    )


@remember(2)
def _below(found: Comparison, level: float) -> Comparison:
    change = np.minimum(found.later_bed, level) - np.minimum(found.later_bed - found.change, level)
    dry = np.minimum(found.later_bed, found.later_bed - found.change) >= level
    return replace(found, change=change, limit=np.where(dry, 0.0, found.limit))


def sediment_map(reservoir: Reservoir) -> Comparison | None:
    """The comparison, with only the change that lies below high water."""
    found, level = reservoir.comparison, sediment_level(reservoir)
    return found if found is None or level is None else _below(found, level)


def comparison_findings(project: Project) -> tuple[Finding, ...]:
    """Its own, and those of both surveys."""
    reservoir = project.reservoir
    if not (reservoir.comparison and reservoir.compared):
        return ()
    found, level = list(reservoir.comparison.findings), sediment_level(reservoir)
    if not comparison_is_current(project):
        found.insert(0, finding("stale-comparison"))
    elif not beds_agree(reservoir) and any(survey.bed for survey in reservoir.compared):
        found.append(finding("two-capacities"))
    found += [finding("no-high-water")] * (level is None)
    if level is not None and (banks := banks_of(reservoir, later := reservoir.compared[1])) and level > banks.shore:
        found += [*terrain_findings(reservoir, later), *level_findings(reservoir, later, level)]
    for survey in reservoir.compared:
        found += [each.about(survey.source) for each in survey_findings(reservoir.showing(survey.key))]
    return as_accepted(reservoir, found)
