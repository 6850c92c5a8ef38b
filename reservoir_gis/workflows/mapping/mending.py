"""Mending what `misfits` finds, as the user asks."""

from dataclasses import replace

import numpy as np
import shapely

from reservoir_gis.model.alignment import Shift
from reservoir_gis.model.inputs import inputs_of
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.quality import false_soundings
from reservoir_gis.workflows.correcting.proposing import propose
from reservoir_gis.workflows.correcting.setting import with_corrections, with_survey_moved
from reservoir_gis.workflows.editing.soundings import with_excluded
from reservoir_gis.workflows.importing.into_reservoir import boundary_is_shared
from reservoir_gis.workflows.mapping.misfits import disagreeing_groups, waterline_shift


def without_spikes(scope: Scope, progress: Progress) -> Scope:
    """Return the scope with the spikes and stray fixes excluded from every survey of the bed, as they share a map."""
    surveys = scope.reservoir.sounded_surveys
    mended = scope
    for place, survey in enumerate(surveys):
        if len(false := false_soundings(scope.reservoir, survey, progress.nth(place, len(surveys)))):
            mended = with_excluded(mended.at(survey.key), false, True)
    return mended.at(scope.key)


def _required_shift(scope: Scope) -> Shift:
    shift = waterline_shift(inputs_of(scope.reservoir, scope.survey))
    if shift is None:
        raise ReservoirError(tr("The soundings show no clear shift from their waterline."))
    return shift


def with_soundings_on_waterline(scope: Scope) -> Scope:
    """Return the scope with its survey moved onto its waterline."""
    shift = _required_shift(scope)
    return with_survey_moved(scope, east=-shift.east, north=-shift.north)


def with_waterline_on_soundings(scope: Scope) -> Scope:
    """Return the scope with the waterline moved onto its survey's soundings. Other surveys keep theirs in place."""
    shift = _required_shift(scope)
    old = scope.reservoir.boundary_of(scope.survey)
    note = finding("waterline-moved", east=Amount(shift.east, 1), north=Amount(shift.north, 1))
    findings = (*old.findings, note)
    shape, walls = shapely.transform(
        [old.shape, scope.reservoir.breaklines.walls], lambda xy: xy + np.array([shift.east, shift.north])
    )
    if scope.survey.waterline.shape is not None or boundary_is_shared(scope):
        return scope.with_survey(
            waterline=replace(scope.survey.waterline, shape=shape, file=old.file, findings=findings)
        )
    breaklines = replace(scope.reservoir.breaklines, walls=walls)
    return scope.with_reservoir(boundary=replace(old, shape=shape, findings=findings), breaklines=breaklines)


def with_groups_levelled(scope: Scope, progress: Progress) -> Scope:
    """Return the scope with the level offsets that make its survey's files, or its days, agree where they cross."""
    found = disagreeing_groups(scope.reservoir, scope.survey, progress.part(0, 0.4))
    if found is None:
        return scope
    by = found[0]
    offsets = propose(scope.reservoir, scope.survey, progress.part(0.4, 1)).level_offsets(by)
    cleaning = scope.survey.cleaning
    return with_corrections(scope, replace(cleaning.corrections, offsets_by=by, offsets=offsets), cleaning.rtk)
