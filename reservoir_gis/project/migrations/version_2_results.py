"""The maps and comparisons of versions 1 and 2, which held digests over lists of values.

A result that was up to date by its digest gets today's fingerprint, and nothing is computed again. Any other keeps its
digest, which matches no fingerprint, so it stays out of date.
"""

import hashlib
from dataclasses import replace
from typing import Any

from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.grid import Surface
from reservoir_gis.model.inputs import Inputs, comparison_fingerprint, inputs_of, others_fingerprint
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.settings import MethodSettings, in_effect
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.fingerprint import digest_of

# The fields of `MethodSettings` in those versions, in the order that their digest took them.
_SETTINGS = (
    *("method", "cell", "neighbours", "power", "search", "radius", "ellipse_ratio", "ellipse_angle", "shore_points"),
    *("drift", "model", "fit", "nugget", "partial_sill", "range", "lag", "cutoff", "tension"),
)


def with_fingerprints(project: Project) -> Project:
    """Return a project of version 1 or 2 with its results recognisable as up to date, where they are."""
    return replace(project, reservoirs=tuple(_converted(each, project.settings) for each in project.reservoirs))


def _converted(reservoir: Reservoir, settings: MethodSettings) -> Reservoir:
    surveys = tuple(replace(survey, bed=_converted_map(reservoir, survey)) for survey in reservoir.surveys)
    reservoir = replace(reservoir, surveys=surveys)
    comparison = reservoir.comparison
    if comparison is None or not {*comparison.keys} <= {*reservoir.keys}:
        return reservoir
    # Version 1 counted even the settings that the method does not use.
    digests = [_comparison_digest(reservoir, comparison.keys, each) for each in (in_effect(settings), settings)]
    is_current = comparison.fingerprint in digests
    if is_current:
        comparison = replace(comparison, fingerprint=comparison_fingerprint(reservoir, comparison.keys, settings))
    return _with_compared_beds(replace(reservoir, comparison=comparison), settings, is_current)


def _converted_map(reservoir: Reservoir, survey: Survey) -> BedMap | None:
    bed = survey.bed
    if bed is None:
        return None
    inputs = inputs_of(reservoir, survey)
    if bed.fingerprint == _inputs_digest(inputs):
        bed = replace(bed, fingerprint=inputs.fingerprint())
    if not bed.series or bed.others_fingerprint == _digest(_inputs_digests(reservoir, bed.series)):
        bed = replace(bed, others_fingerprint=others_fingerprint(reservoir, survey))
    return bed


def _with_compared_beds(reservoir: Reservoir, settings: MethodSettings, is_current: bool) -> Reservoir:
    """Version 1 could compare surveys that had no maps. Such a survey gets the bed that the comparison holds."""
    comparison = reservoir.comparison
    assert comparison is not None
    for survey in reservoir.compared or ():
        if survey.bed or not len(survey.used):
            continue
        z = comparison.later_bed if survey.key == comparison.later else comparison.later_bed - comparison.change
        bed = BedMap(
            surface=Surface(comparison.grid, z),
            outline=comparison.outline,
            settings=settings,
            fingerprint=inputs_of(reservoir, survey).fingerprint() if is_current else "",
            method=comparison.method,
            series=comparison.keys,
            others_fingerprint=others_fingerprint(reservoir, survey),
        )
        reservoir = reservoir.with_survey(replace(survey, bed=bed))
    return reservoir


def _digest(parts: list[Any]) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _inputs_digest(inputs: Inputs) -> str:
    bulky = (inputs.soundings.xy, inputs.soundings.z, inputs.boundary, inputs.walls, inputs.thalweg)
    parts: list[Any] = [None if part is None else digest_of(part) for part in bulky]
    parts.append(None if inputs.shore_level is None else float(inputs.shore_level))
    for ground in (inputs.earlier_bed, inputs.terrain):
        if ground:
            parts += [digest_of(ground.z), repr(ground.grid)]
    return _digest(parts)


def _inputs_digests(reservoir: Reservoir, keys: tuple[str, ...]) -> list[Any]:
    return [key in reservoir.keys and _inputs_digest(inputs_of(reservoir, reservoir.survey_of(key))) for key in keys]


def _comparison_digest(reservoir: Reservoir, keys: tuple[str, ...], settings: MethodSettings) -> str:
    values = [settings.method.value, *(getattr(settings, name) for name in _SETTINGS[1:])]
    return _digest([_inputs_digests(reservoir, keys), [float(each) if type(each) is int else each for each in values]])
