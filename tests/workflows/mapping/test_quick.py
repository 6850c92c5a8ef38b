"""The first look, and the remake after an exclusion."""

import numpy as np
import pytest

from reservoir_gis.model.corrections import Cleaning
from reservoir_gis.model.grid import sample
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.workflows.core.currency import is_stale
from reservoir_gis.workflows.mapping.findings import map_findings
from reservoir_gis.workflows.mapping.shortcuts import Remaker, first_look
from reservoir_gis.workflows.storage.curve import storage_of
from tests.helpers import DEPTH, LEVEL, RADIUS, bowl_depth, bowl_lines, bowl_shore, scope_of

VOLUME = np.pi * RADIUS**2 * DEPTH / 2


def bowl():
    xy = bowl_lines(190)
    z = LEVEL - bowl_depth(xy)
    z[100] -= 8
    return scope_of(Soundings(xy, z), bowl_shore(), LEVEL, MethodSettings(cell=10))


def keys(findings):
    return {each.key for each in findings}


def test_a_first_look_is_near_the_truth_marked_and_never_exported():
    scope = bowl()
    scope = scope.with_survey(bed=first_look(scope))
    assert storage_of(scope.survey.bed).volume(LEVEL) == pytest.approx(VOLUME, rel=0.03)
    assert "rough-map" in keys(map_findings(scope)) and is_stale(scope)


def test_a_remake_keeps_what_was_learnt_until_it_is_asked_again():
    remaker, scope = Remaker(), bowl()
    scope = scope.with_survey(bed=remaker.map_of(scope), cleaning=Cleaning(excluded=np.array([100])))
    scope = scope.with_survey(bed=remaker.map_of(scope))
    bed, spike = scope.survey.bed, scope.survey.soundings.xy[100:101]
    assert keys(bed.findings) & {"settings-reused", "spikes"} == {"settings-reused"} and not is_stale(scope)
    assert sample(bed.surface.grid, bed.surface.z, spike) == pytest.approx(LEVEL - bowl_depth(spike), abs=0.1)
    afresh = remaker.map_of(scope)
    assert "settings-reused" not in keys(afresh.findings)
    assert storage_of(bed).volume(LEVEL) == pytest.approx(storage_of(afresh).volume(LEVEL), rel=0.003)
    assert "settings-reused" not in keys(
        remaker.map_of(scope.with_survey(cleaning=Cleaning(excluded=np.arange(60)))).findings
    )
