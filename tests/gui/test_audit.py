"""Settling, in the window, the doubts that could overturn a figure. One press does it."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from reservoir_gis.gui.dialogs.waterline import WaterlineDialog
from reservoir_gis.gui.panels.method import MethodPanel
from reservoir_gis.model.project import Project
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.workflows.core.currency import comparison_is_current
from reservoir_gis.workflows.mapping.unsounded import unsounded_findings
from tests.gui.operator import facts
from tests.helpers import (
    CENTRE,
    LEVEL,
    RADIUS,
    bowl_depth,
    bowl_lines,
    bowl_shore,
    scope_of,
    silting_bowl,
    with_comparison,
    with_map,
    write_pool_levels,
)


def opened(user, change_later, change_earlier=lambda xy, z: (xy, z)):
    """The silting bowl, with its soundings changed, compared by a quick method."""
    scope = replace(silting_bowl(), settings=MethodSettings("tin", cell=20))
    for survey, change in zip(scope.reservoir.surveys, (change_earlier, change_later)):
        scope = scope.replacing(replace(survey, soundings=Soundings(*change(survey.soundings.xy, survey.soundings.z))))
    user.open(Project.of(with_comparison(scope)))


def doubts(user):
    return [each.key for each in user.window.findings.found if each.weight == "doubt"]


def press_for(user, key, button):
    """Press a button beside the doubt that is listed first."""
    assert doubts(user)[0] == key
    user.press(button)


def test_a_small_gap_is_noted_under_the_method(user):
    xy = bowl_lines(50)[bowl_lines(50)[:, 0] < CENTRE[0] + 0.75 * RADIUS]
    scope = with_map(
        scope_of(Soundings(xy, LEVEL - bowl_depth(xy)), bowl_shore(), LEVEL, MethodSettings("tin", cell=20))
    )
    (gap,) = unsounded_findings(scope.survey.bed, LEVEL)
    assert gap.weight == "note"
    user.open(Project.of(scope))
    assert str(gap) in user.window.findChild(MethodPanel).notes.text()


def test_an_offset_of_the_datum_is_removed(user):
    opened(user, lambda xy, z: (xy, z - 0.5))
    assert facts(user.tab("sediment"))["Offset of the datum"].startswith("-0.5")
    press_for(user, "datum-lower", "Remove the offset")
    assert user.scope.survey.cleaning.corrections.up == pytest.approx(0.5, abs=0.03)
    assert comparison_is_current(user.scope) and not doubts(user)


def test_a_shift_is_removed(user):
    opened(user, lambda xy, z: (xy + np.array([0, 20]), z))
    press_for(user, "surveys-shifted", "Remove the shift")
    assert user.scope.survey.cleaning.corrections.north == pytest.approx(-20, abs=1) and not doubts(user)


def test_a_waterline_is_moved_for_its_own_survey_alone(user):
    def moved(xy, z):
        return xy + np.array([0, 20]), z

    opened(user, moved, moved)
    boundary = user.scope.reservoir.boundary
    press_for(user, "off-the-waterline", "Move the waterline")
    assert user.scope.reservoir.boundary is boundary
    assert user.scope.survey.waterline.shape.centroid.y - CENTRE[1] == pytest.approx(20, abs=1)


def test_spikes_in_both_surveys_are_settled_at_once(user):
    def spiked(xy, z):
        return xy, z - 30 * (np.arange(len(z)) == 700)

    opened(user, spiked, spiked)
    press_for(user, "spikes", "Exclude")
    assert [each.cleaning.excluded.tolist() for each in user.scope.reservoir.surveys] == [[700], [700]]
    assert comparison_is_current(user.scope) and not doubts(user)


def test_unsounded_water_is_tabled_apart_and_gets_its_lines(user):
    opened(user, lambda xy, z: (xy[xy[:, 0] < CENTRE[0]], z[xy[:, 0] < CENTRE[0]]))
    assert any(name.startswith("In the unsurveyed") for name in facts(user.tab("sediment")))
    press_for(user, "unsounded-sediment", "Plan lines")
    lines = shapely.MultiLineString([line.xy for line in user.scope.reservoir.plan.lines])
    assert lines.centroid.x > CENTRE[0] + 0.2 * RADIUS


def test_a_waterline_that_comes_with_another_year_replaces_none_unasked(user, tmp_path):
    low, high = write_pool_levels(tmp_path)
    user.drop(low.shore, low.soundings)
    user.type(user.window.data.levels["shore_level"], low.level)
    boundary = user.scope.reservoir.boundary
    user.drop(high.shore, high.soundings)
    user.press("OK")  # a new survey
    user.type(user.dialog(WaterlineDialog).level, high.level)
    user.press("OK")
    reservoir = user.scope.reservoir
    assert reservoir.boundary is boundary
    assert [each.shore_level for each in reservoir.surveys] == [low.level, high.level]
    assert "shore_2020.geojson" in user.window.data.boundary.toolTip()

    user.drop(high.shore)
    user.press("Use as boundary")
    user.press("A new boundary for every survey")
    user.press("OK")
    assert user.scope.reservoir.boundary.file == "shore_2020.geojson" and user.scope.survey.waterline.shape is None
