"""Cutting a survey into lines, and ordering each."""

import numpy as np
import pytest
import shapely

from reservoir_gis.compute.interpolation.auto import Auto
from reservoir_gis.compute.interpolation.idw import IDW
from reservoir_gis.compute.lines.grouping import held_out_groups
from reservoir_gis.compute.lines.survey_lines import crossings_of, survey_lines
from reservoir_gis.compute.shore.shoreline import Shoreline
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.workflows.importing.files import load_soundings
from tests.helpers import CENTRE, bowl_lines, shared


def mown(count=6, step=2.0):
    """One track up and down lines 400 m long and 40 m apart, with half circles between; and each point's line."""
    parts, truth = [], []
    for line in range(count):
        y, angle = np.arange(0, 400, step), np.arange(0, np.pi, step / 20)
        leg = np.r_[np.column_stack([0 * y, y]), np.column_stack([20 - 20 * np.cos(angle), 400 + 20 * np.sin(angle)])]
        parts.append(leg * (1, (-1) ** line) + (40 * line, 400 * (line % 2)))
        truth += [line if 10 < each < 390 else -1 for each in leg[:, 1]]
    xy = np.concatenate(parts)
    return xy + np.random.default_rng(0).normal(0, 0.3, xy.shape) + CENTRE, np.array(truth)


def assert_same_lines(lines, truth):
    pairs = np.unique(np.column_stack([truth, lines.line_of])[truth >= 0], axis=0)
    assert len(pairs) == len(set(pairs[:, 0])) == len(set(pairs[:, 1]))
    assert sorted(np.concatenate(lines.ids)) == list(range(len(truth)))


def test_a_track_is_cut_at_its_turns_and_not_at_a_stray_fix():
    xy, truth = mown()
    xy[100] += 3000
    lines = survey_lines(xy)
    assert_same_lines(lines, truth)
    assert lines.along[0][[50, 150]] == pytest.approx([100, 300], abs=2) and lines.paths[0].length < 450


def test_times_restore_a_shuffled_track():
    xy, truth = mown()
    order = np.random.default_rng(1).permutation(len(xy))
    lines = survey_lines(xy[order], time=order.astype(float))
    assert_same_lines(lines, truth[order])
    assert all((np.diff(order[ids]) == 1).all() for ids in lines.ids)


def test_shuffled_lines_are_found_and_ordered_by_position():
    xy = np.random.default_rng(0).permutation(bowl_lines(100))
    lines = survey_lines(xy)
    assert_same_lines(lines, ((xy[:, 0] - xy[:, 0].min()) / 100).round().astype(int))
    for ids, along in zip(lines.ids, lines.along):
        assert along == pytest.approx(xy[ids, 1] - xy[ids, 1].min())


def test_a_named_line_is_followed_round_its_bend():
    angle = np.random.default_rng(0).permutation(np.linspace(0, 1.5 * np.pi, 300))
    xy = np.r_[100 * np.column_stack([np.cos(angle), np.sin(angle)]), [[0, 0]]]
    lines = survey_lines(xy, np.r_[np.zeros(300, int), 7])
    assert abs(np.sign(np.diff(angle[lines.ids[0]])).sum()) == 299
    assert shapely.length(lines.paths) == pytest.approx([150 * np.pi, 0], rel=0.01)


@pytest.mark.parametrize("count", [0, 1, 2, 7, 500])
@pytest.mark.parametrize("spread", [0, 100])
def test_scattered_soundings_all_get_a_place(count, spread):
    lines = survey_lines(np.random.default_rng(0).uniform(0, spread, (count, 2)))
    assert sum(map(len, lines.ids)) == count and (lines.origin == "strips" or not count)


def test_a_crossing_line_gives_its_level_without_its_excluded_soundings():
    run = np.arange(0.0, 101, 4)
    xy = np.r_[np.column_stack([run, 0 * run + 30]), np.column_stack([0 * run + 70, run])]
    z = np.r_[0 * run, run / 10]
    z[len(run) + 7] = 99
    lines = survey_lines(xy, np.repeat([0, 1], len(run)))
    assert crossings_of(lines, 0, z, z < 99) == pytest.approx(np.array([[70, 3, 1]]))


def crossed_track():
    """Four lines north and south and then four east and west, on one track: each crossing breaks a straight stretch."""
    run = np.arange(0.0, 500, 2)
    legs = [np.column_stack([np.full(len(run), 100.0 * (line + 1)), run[:: (-1) ** line]]) for line in range(4)]
    xy = np.concatenate(legs + [leg[:, ::-1] for leg in legs])
    return xy + CENTRE, np.repeat(np.arange(8), len(run))


@pytest.mark.parametrize("shuffled", [False, True])
def test_the_lines_that_are_held_out_are_those_that_were_run(shuffled):
    xy, truth = crossed_track()
    order = np.random.default_rng(0).permutation(len(xy)) if shuffled else np.arange(len(xy))
    soundings = Soundings(xy[order], np.sin(xy[order, 0] / 90), time=order.astype(float))
    groups, kind = held_out_groups(soundings)
    assert kind == "found"
    np.testing.assert_array_equal(groups, truth[order])
    np.testing.assert_array_equal(survey_lines(soundings.xy, time=soundings.time).line_of, truth[order])
    automatic = Auto(Shoreline(), IDW, time=soundings.time).fit(soundings.xy, soundings.z)
    assert automatic.findings[0]["count"] == 8


def test_a_single_line_is_held_out_in_blocks():
    xy = np.column_stack([np.arange(100.0), np.zeros(100)])
    groups, kind = held_out_groups(Soundings(xy, np.zeros(100)))
    assert len(survey_lines(xy)) == 1
    assert kind == "blocks" and groups.max() > 1


def test_caputh_has_the_same_lines_for_cross_validation_as_on_show():
    options = ImportOptions(columns=("lon", "lat", "depth_m"))
    soundings = load_soundings(shared("surveys/caputh") / "soundings.csv", options).soundings
    lines = survey_lines(soundings.xy, soundings.line, soundings.time)
    assert len(lines) == 159
    np.testing.assert_array_equal(held_out_groups(soundings)[0], lines.line_of)
