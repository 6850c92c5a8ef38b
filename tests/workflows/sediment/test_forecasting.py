"""Forecasts from tables, a design capacity and surveys."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from reservoir_gis.compute.storage.forecast import TYPES, AreaReduction, Curve
from reservoir_gis.model.boundary import Boundary, Waterline
from reservoir_gis.model.levels import OperatingLevels
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Catchment, Design, Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.sediment import CapacityTable
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.table import Table
from reservoir_gis.model.volume import Volume
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.workflows.editing.catchment import with_reservoir_type
from reservoir_gis.workflows.reporting.report import chapters_of
from reservoir_gis.workflows.sediment.budget import sediment_of
from reservoir_gis.workflows.sediment.forecast import forecast_of
from reservoir_gis.workflows.sediment.forecast_views import forecast_chart, forecast_tables
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date
from tests.helpers import RADIUS, bowl_depth, bowl_lines, bowl_shore, shared

HEIGHT = np.linspace(0, 1, 81)


def tabled(millions, **figures):
    tables = tuple(CapacityTable(year, 100 + 40 * HEIGHT, 1e6 * each * HEIGHT**3) for year, each in millions.items())
    return Scope.of().with_reservoir(capacity_tables=tables, **figures)


def bowls(depths, **figures):
    """Surveys of the paraboloid, by their years and its depth, that are up to date for a forecast."""
    xy = bowl_lines()
    surveys = tuple(
        Survey(year=year, soundings=Soundings(xy, -bowl_depth(xy, deep)), water_level=0.0, waterline=Waterline(0.0))
        for year, deep in depths.items()
    )
    boundary = Boundary(shapely.MultiPolygon([bowl_shore()]))
    reservoir = Reservoir(levels=OperatingLevels(-12.0, 0.0), boundary=boundary, surveys=surveys, **figures)
    return bring_up_to_date(Scope.of(reservoir, MethodSettings("spline", cell=20)), Purpose.FORECAST)


def keys(found):
    return {each.key for each in found.findings}


def test_two_tables_give_a_constant_rate_and_say_so():
    found = forecast_of(tabled({2000: 12, 2020: 10}, catchment=Catchment(area=5e7)))
    assert [each.year for each in found.outlooks] == [2020, 2030, 2045, 2070]
    assert [each.curve.gross for each in found.outlooks] == pytest.approx([10e6, 9e6, 7.5e6, 5e6])
    assert {"constant-rate", "rate-without-range", "full-level-assumed", "steady-supply"} <= keys(found)
    assert "at least 2.0 mm a year" in forecast_tables(found)[0].columns[1].values
    assert found.intake_year is None


def test_a_shrinking_reservoir_traps_less():
    found = forecast_of(
        tabled({2019: 10.01, 2020: 10}, catchment=Catchment(area=1e8, inflow=1e8, dry_density=1.2)), 500
    )
    assert (found.rate.value, found.yield_mm, found.yield_tonnes) == pytest.approx(
        (1e4, 0.1 / 0.852, 120 / 0.852), rel=1e-3
    )
    assert 5e6 < found.outlooks[-1].curve.gross < 5.5e6 and "short-record" in keys(found)
    assert np.diff([each.trap_efficiency for each in found.outlooks]).max() < 0


def test_the_bed_stands_at_the_intake_in_the_year_forecast():
    scope = tabled({2000: 12, 2020: 10}, catchment=Catchment(inflow=1e8), levels=OperatingLevels(low_water=120.0))
    found = forecast_of(scope)
    assert "intake-at-low-water" in keys(found)
    assert forecast_of(scope, round(found.intake_year - 2020.5)).outlooks[-1].bed == pytest.approx(120, abs=0.2)
    lower = forecast_of(scope.with_reservoir(design=Design(intake_level=110.0)))
    assert lower.intake_year < found.intake_year and "intake-at-low-water" not in keys(lower)


@pytest.mark.parametrize(
    ("figures", "key"),
    [
        ({"design": Design(intake_level=90.0)}, "intake-reached"),
        ({"design": Design(intake_level=150.0)}, "intake-above-full"),
        ({"catchment": Catchment(inflow=1e3)}, "odd-inflow"),
        ({"catchment": Catchment(inflow=1e13)}, "odd-inflow"),
        ({"catchment": Catchment(area=1e5, inflow=1e8)}, "odd-runoff"),
        ({"design": Design(opened=1990, gross=30e6)}, "hindcast-missed"),
        ({"design": Design(opened=1990, gross=11.5e6)}, "capacity-rose"),
    ],
)
def test_what_is_unlikely_is_doubted(figures, key):
    found = forecast_of(tabled({2000: 12, 2020: 10}, **figures))
    assert key in keys(found) and len(forecast_tables(found)) >= 4 and forecast_chart(found).series


def test_silt_that_has_all_settled_low_is_not_spread_in_silence():
    old = CapacityTable(2000, 100 + 40 * HEIGHT, 1e7 * HEIGHT**3)
    new = replace(old, year=2020, volume=np.maximum(old.volume - 1e5, 0))
    found = forecast_of(Scope.of().with_reservoir(capacity_tables=(old, new), design=Design(intake_level=112.0)))
    assert [each["measured"] for each in found.findings if each.key == "settles-otherwise"] == [100]


def silted_tables(slope, kind):
    """The curve of 2000, and that of 2020 once a tenth has settled by a type's pattern; and the first's reduction."""
    original = Curve(100 + 40 * HEIGHT, 1e7 * HEIGHT**slope)
    reduction = AreaReduction(original, next(each for each in TYPES.values() if each.name == kind))
    tables = (
        CapacityTable(2000, original.level, original.volume),
        CapacityTable(2020, original.level, reduction.after(1e6).volume),
    )
    return Scope.of().with_reservoir(capacity_tables=tables, design=Design(intake_level=118.0)), reduction


def test_the_type_and_the_heights_are_those_of_the_original_curve():
    """Silt that goes on settling as it has reaches the intake when the original curve says, at 50,000 m³ a year."""
    scope, reduction = silted_tables(3.7, "I")
    found = forecast_of(scope)
    assert found.kind == "I" and "type-near-border" not in keys(found)
    assert found.intake_year == pytest.approx(2000.5 + reduction.deposit_to(118) / 5e4, abs=3)


def test_near_a_border_both_years_are_given_until_the_user_chooses():
    scope, _ = silted_tables(3.51, "I")
    (both,) = (each for each in forecast_of(scope).findings if each.key == "type-near-border")
    chosen = [forecast_of(with_reservoir_type(scope, kind)) for kind in ("I", "II")]
    assert [both["year"], both["other_year"]] == [str(int(each.intake_year)) for each in chosen]
    assert [each.kind for each in chosen] == ["I", "II"] and "type-near-border" not in keys(chosen[0])


def test_what_cannot_be_forecast_is_refused():
    with pytest.raises(ReservoirError, match="two different years"):
        forecast_of(Scope.of())
    with pytest.raises(ReservoirError, match=r"Left out.*2000, 2020"):
        forecast_of(tabled({2000: 12, 2020: 10}, levels=OperatingLevels(high_water=150.0)))
    with pytest.raises(ReservoirError, match="did not shrink from 2000 to 2020"):
        forecast_of(tabled({2000: 10, 2020: 11}))
    with pytest.raises(ReservoirError, match="year of opening"):
        forecast_of(tabled({2000: 10}, design=Design(opened=2010, gross=9e6)))


def test_the_design_and_one_survey_are_enough():
    gross = np.pi * RADIUS**2 * 10
    found = forecast_of(bowls({2020: 20}, design=Design(opened=2000, gross=gross + 2e6)))
    assert found.rate.value == pytest.approx(1e5, rel=0.02) and "rate-from-design" in keys(found)


def test_three_surveys_give_a_range_a_trial_and_a_chapter():
    scope = bowls({2000: 22, 2010: 20, 2020: 18})
    found, measured = forecast_of(scope), sediment_of(scope.reservoir)
    assert found.rate.value == pytest.approx(np.pi * RADIUS**2 / 10, rel=0.03)
    (trial,) = found.hindcasts
    assert trial.predicted == pytest.approx(np.pi * RADIUS**2 * 9, rel=0.01)
    assert (found.intake_range is None) == (measured.net.margin is None)
    (chapter,) = [
        each for each in chapters_of(Project.of(scope), scope) if each.title == "Trap efficiency and forecast"
    ]
    assert "What the forecast rests on" in [block.title for block in chapter.blocks if isinstance(block, Table)]


def test_the_range_follows_that_of_the_sediment(monkeypatch):
    scope = bowls({2010: 20, 2020: 18})
    measured = sediment_of(scope.reservoir)
    net = measured.net.value
    lopsided = replace(measured, net=Volume(net, net / 4, net / 2))
    monkeypatch.setattr("reservoir_gis.workflows.sediment.past.sediment_of", lambda _: lopsided)
    found = forecast_of(scope)
    wait = found.intake_year - 2020.5
    assert np.subtract(found.intake_range, 2020.5) == pytest.approx([wait / 1.5, wait / 0.75])
    assert np.ptp(found.outlooks[1].interval) == pytest.approx(0.75 * net)


def test_the_real_tables_of_sefidrud():
    year, level, volume = np.loadtxt(shared("surveys/sefidrud/capacity.csv"), delimiter=",", skiprows=1).T
    tables = tuple(CapacityTable(int(y), level[year == y], 1e6 * volume[year == y]) for y in np.unique(year))
    found = forecast_of(Scope.of().with_reservoir(capacity_tables=tables))
    assert found.hindcasts[1].predicted == pytest.approx(1e6 * (1099.952 - 0.3 * (1229.78 - 1099.952)))
    assert {"capacity-rose", "rate-within-error", "hindcast-missed", "table-extended"} <= keys(found)


def test_the_command(cli, tmp_path):
    file = tmp_path / "a.rgis"
    cli("project", "new", file, "--name", "A", "--catchment", 50, "--inflow", 100, "--density", 1.1, "--intake", 120)
    assert "two different years" in cli("forecast", file, fails=True)
    tables = tabled({2019: 10.01, 2020: 10}).reservoir.capacity_tables
    save_project(Project.of(open_project(file).shown.with_reservoir(capacity_tables=tables)), file)
    found = cli("forecast", file, "--years", 30, "--catchment", 100, "--out", tmp_path / "a.csv")
    assert [row["years"] for row in found["table"]] == [0, 10, 25, 30] and found["intake_level"] == 120
    assert found["yield_t_per_km2_year"] == pytest.approx(110 / 0.852, rel=1e-3)
    assert "2050" in (tmp_path / "a.csv").read_text("utf-8-sig").splitlines()[0]
    assert cli("forecast", file, "--type", "IV")["reservoir_type"] == "IV"
    assert "Dry density" in cli("forecast", file, "--density", 1100, fails=True)
