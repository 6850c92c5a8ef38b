"""The top of the silt and the hard bottom, from two columns of one file."""

import numpy as np
import pytest

from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.model.levels import Level
from reservoir_gis.model.reservoir import Design
from reservoir_gis.model.scope import Scope
from reservoir_gis.workflows.editing.levels import with_level
from reservoir_gis.workflows.importing.files import load_soundings
from reservoir_gis.workflows.importing.hard_bottom import with_hard_bottom
from reservoir_gis.workflows.importing.into_reservoir import with_soundings
from tests.helpers import LEVEL, RADIUS, bowl_depth, bowl_lines, write_bowl, write_rows

XY = bowl_lines(100)
TOP, BOTTOM = bowl_depth(XY, 18), bowl_depth(XY, 20)
FIND = ImportOptions(find_bottom=True, water_level=LEVEL)


def read(folder, headings, *columns):
    return load_soundings(write_rows(folder / "a.csv", f"x,y,{headings}", XY, *columns), FIND)


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("depth 33kHz,depth 200kHz", BOTTOM, TOP),
        ("210 kHz,24 kHz", TOP, BOTTOM),
        ("Depth_LF,Depth_HF", BOTTOM, TOP),
        ("top of silt,hard bottom", TOP, BOTTOM),
        ("top of silt,hard bottom", LEVEL - TOP, LEVEL - BOTTOM),
        ("depth to silt (ft),depth to refusal", TOP / 0.3048, BOTTOM / 0.3048),
        ("permukaan lumpur,dasar keras", TOP, BOTTOM),
        ("elevasi dasar keras,elevasi atas sedimen", LEVEL - BOTTOM, LEVEL - TOP),
        ("kedalaman,elevasi tanah keras", TOP, LEVEL - BOTTOM),
        ("kedalaman (m),tebal lumpur (cm)", TOP, 100 * (BOTTOM - TOP)),
        ("sediment thickness,elevation", BOTTOM - TOP, LEVEL - TOP),
    ],
)
def test_headings_tell_the_top_from_the_bottom(tmp_path, headings, first, second):
    found = read(tmp_path, headings, first, second)
    assert np.allclose(found.soundings.z, LEVEL - TOP) and np.allclose(found.bottom.soundings.z, LEVEL - BOTTOM)
    assert not [each for each in found.account.found if each.weight == "doubt"]


@pytest.mark.parametrize("headings", ["depth,bottom elevation", "depth,bottom hardness", "depth,ice thickness"])
def test_other_columns_are_no_hard_bottom(tmp_path, headings):
    assert read(tmp_path, headings, TOP, LEVEL - TOP).bottom is None


def test_a_row_with_one_value_serves_that_one_and_a_bottom_above_the_top_is_doubted(tmp_path):
    top, bottom = TOP.copy(), BOTTOM.copy()
    top[:3], bottom[3:8], bottom[300], bottom[301] = np.nan, np.nan, 0, top[301] - 1
    found = read(tmp_path, "depth 200 kHz,depth 33 kHz", top, bottom)
    assert (len(found.soundings), len(found.bottom.soundings)) == (len(XY) - 3, len(XY) - 6)
    (doubt,) = [each for each in found.account.found if each.weight == "doubt"]
    assert (doubt.key, doubt["count"], doubt["line"], doubt.places) == ("bottom-above-top", 1, "303", (tuple(XY[301]),))


def test_the_bottom_is_an_earlier_survey_of_the_opening_year_and_is_loaded_once(tmp_path):
    reads = [read(tmp_path, "depth,hard bottom", TOP, BOTTOM)]
    scope = with_soundings(Scope.of().with_reservoir(design=Design(opened=1990)).with_survey(year=2024), reads)
    scope = with_hard_bottom(with_hard_bottom(scope, reads), reads)
    bottom, top = scope.reservoir.surveys
    assert (bottom.label, top.label, len(bottom.soundings)) == ("Hard bottom (1990)", "2024", len(XY))
    assert top is scope.survey and "bottom-of-opening" in {each.key for each in bottom.source.findings}


def test_a_later_water_level_moves_the_top_and_the_bottom_together(tmp_path):
    file = write_rows(tmp_path / "a.csv", "x,y,depth,hard bottom", XY, TOP, BOTTOM)
    reads = [load_soundings(file, ImportOptions(find_bottom=True))]
    scope = with_level(with_hard_bottom(with_soundings(Scope.of(), reads), reads), Level.WATER, LEVEL)
    bottom, top = scope.reservoir.surveys
    assert np.allclose(top.soundings.z, LEVEL - TOP) and np.allclose(bottom.soundings.z, LEVEL - BOTTOM)


def test_the_silts_volume_on_the_command_line(cli, tmp_path):
    options = "--boundary", write_bowl(tmp_path)[0], "--method", "tin", "--cell", 20, "--water-level", LEVEL
    file = write_rows(tmp_path / "a.csv", "x,y,depth,rod", XY, TOP, BOTTOM - TOP)
    assert "--bottom-column" in cli("sediment", file, *options, fails=True)
    found = cli("sediment", file, *options, "--bottom-column", "rod", "--bottom-is", "thickness")
    assert found["net_m3"] == pytest.approx(np.pi * RADIUS**2, rel=0.03)
    assert "above the top" in str(cli("sediment", file, *options, "--bottom-column", "rod")["warnings"])
