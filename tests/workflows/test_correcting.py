import numpy as np
import pytest

from reservoir_gis.compute.lines.delay import estimate_delay
from reservoir_gis.compute.lines.offsets import estimate_offsets
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.model.corrections import Corrections
from reservoir_gis.model.levels import Level
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.workflows.correcting.effects import effect_table
from reservoir_gis.workflows.correcting.setting import with_corrections
from reservoir_gis.workflows.editing.levels import with_level
from reservoir_gis.workflows.editing.soundings import with_edits_removed, with_levels_edited
from reservoir_gis.workflows.importing.files import load_soundings, read_boundary
from reservoir_gis.workflows.importing.into_reservoir import with_boundary, with_more_soundings, with_soundings
from reservoir_gis.workflows.mapping.findings import survey_findings
from tests.boat import boat_run, write_run
from tests.helpers import bowl_shore, write_bowl, write_rows


@pytest.mark.parametrize("delay", [0, 1, -0.6])
def test_a_planted_delay_is_found(delay):
    time, xy, depth = boat_run(delay=delay)
    assert estimate_delay(Soundings(xy, -depth, time=time)).value == pytest.approx(delay, abs=0.2)


def test_a_flat_bed_or_lines_in_one_direction_cannot_tell_the_delay():
    time, xy, depth = boat_run()
    assert estimate_delay(Soundings(xy, np.random.default_rng(0).normal(-5, 0.05, len(xy)), time=time)) is None
    north = np.gradient(xy[:, 1]) > 0
    assert estimate_delay(Soundings(xy[north], -depth[north], time=time[north])) is None


def test_the_odd_group_gets_the_offset_and_a_lone_one_gets_none():
    groups = np.repeat([[0, 1], [1, 2], [0, 2], [3, 3]], 4, axis=0)
    levels = np.array([0.3, 0, 0, 9])
    found = estimate_offsets(groups, levels[groups[:, 1]] - levels[groups[:, 0]], 4)
    assert [each and each.value for each in found] == [-0.3, 0, 0, None]


def test_quality_proposes_a_delay_and_a_day_s_offset_and_options_apply_them(cli, tmp_path):
    files = (
        write_run(tmp_path / "a.csv", delay=1),
        write_run(tmp_path / "b.csv", delay=1, day=1, turned=True, deeper=0.3),
    )
    found = cli("quality", *files)
    assert found["delay_s"] == pytest.approx(1, abs=0.2) and found["crossing_rms"] > 0.3
    assert [each["offset_m"] for each in found["level_offsets"]] == pytest.approx([0, 0.3] * 2, abs=0.05)
    assert [each["group"] for each in found["level_offsets"]] == ["2024-05-01", "2024-05-02", "a.csv", "b.csv"]
    corrected = cli("quality", *files, "--delay", "auto", "--level-offsets", "day")
    assert corrected["crossing_rms"] < 0.08  # the noise of two pings
    assert corrected["delay_s"] == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize(
    ("options", "ratio"),
    [
        (["--sound-speed", 1470], 0.98),
        (["--temperature", 25, "--sounder-speed", 1450], 1496.7 / 1450),
        (["--bar-check", "4.9,5"], 0.98),
    ],
)
def test_the_volume_scales_with_the_speed_of_sound(cli, tmp_path, options, ratio):
    shore, depths = write_bowl(tmp_path)
    command = "grid", depths, "--boundary", shore, "--method", "idw", "--cell", 20, "--out", tmp_path / "b.tif"
    assert cli(*command, *options)["volume_m3"] / cli(*command)["volume_m3"] == pytest.approx(ratio)


def test_corrections_lie_on_top_of_gauged_depths_and_can_be_taken_back(tmp_path):
    rows = [(588000 + 9 * i, 9114000 + i * i, 10, 100 + 3 * i) for i in range(3)]
    path = write_rows(tmp_path / "a.csv", "x,y,depth,water level", rows)
    read = load_soundings(path, ImportOptions(crs="EPSG:32749", draft=0.5))
    scope = with_corrections(with_soundings(Scope.of(), [read]), Corrections(draft=0.2, sound_speed=1470))
    np.testing.assert_allclose(scope.survey.soundings.z, [90, 93, 96])
    scope = with_levels_edited(scope, [1], 80)
    other = load_soundings(
        write_rows(tmp_path / "b.csv", "x,y,depth", np.array(rows)[:, :3]), ImportOptions(water_level=50)
    )
    scope = with_level(with_more_soundings(scope, [other]), Level.WATER, 104)
    save_project(Project.of(scope), tmp_path / "p.rgis")
    scope = with_levels_edited(open_project(tmp_path / "p.rgis").shown, [0], 91)
    np.testing.assert_allclose(scope.survey.soundings.z, [91, 81, 97, 41, 41, 41])
    restored = with_edits_removed(with_corrections(scope, Corrections()), [0, 1]).survey
    np.testing.assert_allclose(restored.soundings.z, [90.5, 93.5, 96.5, 41, 41, 41])
    assert restored.cleaning.measured is None


def test_the_effect_of_a_draft_is_the_area_times_the_draft(tmp_path):
    shore, depths = write_bowl(tmp_path)
    scope = with_soundings(with_boundary(Scope.of(), read_boundary(shore)), [load_soundings(depths)])
    change = effect_table(scope, Corrections(draft=0.5), None).columns[3].values
    assert change[1] == pytest.approx(0.5 * bowl_shore().area, rel=0.02)


def test_an_rtk_track_in_another_time_zone_gives_positions_and_heights(cli, tmp_path):
    time, xy, depth = boat_run()
    surface, fixed = 183 + 0.2 * np.sin(time / 900), np.ones(len(time), bool)
    fixed[500:530] = False
    track = write_rows(tmp_path / "rtk.csv", "time,x,y,elevation", np.c_[time - 7 * 3600, xy, surface + 1.5][fixed])
    sonar = write_rows(tmp_path / "sonar.csv", "time,x,y,depth", time, xy + 2, depth)
    cli("project", "new", path := tmp_path / "p.rgis", "--name", "A", "--crs", "EPSG:32749")
    added = cli(
        "project", "add", path, "--year", 2024, "--soundings", sonar, "--rtk-track", track, "--antenna-height", 1.5
    )
    assert any("no fix at the time of 30 soundings" in warning for warning in added["warnings"])
    scope = open_project(path).shown
    assert scope.survey.water_level == pytest.approx(183, abs=0.2) and not scope.survey.level_assumed
    scope = with_levels_edited(with_level(scope, Level.WATER, 150), [0], surface[0] - depth[0])
    np.testing.assert_allclose(scope.survey.soundings.xy, xy + 2 * ~fixed[:, None], atol=1e-3, rtol=0)
    np.testing.assert_allclose(scope.survey.soundings.z, surface - depth, atol=1e-3)
    assert "rtk-other-level" in {each.key for each in survey_findings(scope.reservoir, scope.survey)}


@pytest.mark.parametrize(
    ("given", "words"), [(Corrections(sound_speed=4900), "m/s"), (Corrections(delay=1), "no times of day")]
)
def test_a_correction_that_cannot_be_right_is_refused(tmp_path, given, words):
    with pytest.raises(ReservoirError, match=words):
        with_corrections(with_soundings(Scope.of(), [load_soundings(write_bowl(tmp_path)[1])]), given)
