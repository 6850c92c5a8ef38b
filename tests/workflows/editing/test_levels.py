from dataclasses import replace

import pytest

from reservoir_gis.gui.editors.tables import sheets_of
from reservoir_gis.model.levels import Level, OperatingLevels
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Source, Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.workflows.core.currency import is_stale
from reservoir_gis.workflows.core.surveys import with_new_survey
from reservoir_gis.workflows.editing.levels import (
    lacks_water_level,
    with_level,
    with_operating_levels,
    with_own_levels,
    with_stated_levels,
)


def three_years():
    own = Survey(year=2020, own_levels=OperatingLevels(low_water=150.0))
    reservoir = Reservoir(surveys=(Survey(year=2000), Survey(year=2010), own))
    return Scope(reservoir, reservoir.keys[0])


def each(scope, name="low_water"):
    return [getattr(scope.reservoir.levels_of(survey), name) for survey in scope.reservoir.surveys]


def test_an_operating_level_is_the_reservoirs_unless_a_survey_has_its_own():
    scope = with_level(with_level(three_years(), Level.LOW_WATER, 155), Level.LOW_WATER, 160)
    assert each(scope) == [160, 160, 150]
    assert each(with_level(scope, Level.LOW_WATER, None)) == [None, None, 150]
    assert [survey.water_level for survey in with_level(scope, Level.WATER, 180).reservoir.surveys] == [180, None, None]
    last = scope.at(scope.reservoir.keys[2])
    assert each(with_level(last, Level.LOW_WATER, 140)) == [160, 160, 140]
    assert each(with_own_levels(last, False)) == [160, 160, 160]
    assert each(with_new_survey(last, 2030)) == [160, 160, 150, 160]


@pytest.mark.parametrize(("name", "level"), [(Level.LOW_WATER, 184), (Level.HIGH_WATER, 186), (Level.FLOOD, 182)])
def test_levels_out_of_order_are_refused(name, level):
    scope = with_operating_levels(three_years(), {Level.LOW_WATER: 160, Level.HIGH_WATER: 183, Level.FLOOD: 185})
    with pytest.raises(ReservoirError, match="cannot be"):
        with_level(scope, name, level)


def test_levels_that_come_with_a_survey_never_change_those_of_another():
    scope = with_stated_levels(three_years(), {Level.LOW_WATER: 160, Level.HIGH_WATER: 183})
    assert each(scope) == [160, 160, 150] and each(scope, "high_water") == [183] * 3
    assert not with_stated_levels(scope, {Level.LOW_WATER: 160}).survey.own_levels
    scope = with_stated_levels(scope, {Level.LOW_WATER: 190, Level.HIGH_WATER: 200})
    assert each(scope) == [190, 160, 150]
    assert [survey.own_levels is not None for survey in scope.reservoir.surveys] == [True, False, True]


def test_the_table_of_surveys_follows_the_same_rules():
    project = Project.of(with_level(three_years(), Level.LOW_WATER, 160))
    sheet = sheets_of(project)["surveys"]
    low, own = ([field.name for field in sheet.fields].index(name) for name in ("low_water", "own_levels"))
    assert each(sheet.edited(project, [(1, low, "161")]).shown) == [161, 161, 150]
    assert each(sheet.edited(project, [(1, low, "161"), (1, own, "yes")]).shown) == [160, 161, 150]
    assert each(sheet.edited(project, [(0, low, "160"), (1, low, "162")]).shown) == [160, 162, 150]
    assert each(sheet.edited(project, [(2, own, ""), (3, 0, "2030")]).shown) == [160] * 4


def test_depths_from_zero_are_doubted_only_where_the_reservoir_stands_elsewhere():
    depths = Scope.of().with_survey(source=Source(from_depths=True), water_level=0.0)
    assert not lacks_water_level(depths.reservoir, depths.survey)
    assert lacks_water_level(replace(depths.reservoir, levels=OperatingLevels(high_water=183.0)), depths.survey)


def test_only_settings_that_the_method_uses_outdate_its_map(demo):
    made = demo.survey.bed.settings
    assert not is_stale(replace(demo, settings=replace(made, nugget=3.0, tension=0.5)))
    assert is_stale(replace(demo, settings=replace(made, power=3.0)))
