"""Maps with an earlier bed, on a bowl with ridges that sparse lines cannot see."""

from dataclasses import replace

import numpy as np
import pytest
import rasterio
import shapely

from reservoir_gis.formats.crs.systems import reproject
from reservoir_gis.formats.rasters.beds import read_bed
from reservoir_gis.model.bed import EarlierBed
from reservoir_gis.model.grid import Grid, cell_centres, sample
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Coordinates
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.workflows.core.currency import is_stale
from reservoir_gis.workflows.mapping.earlier_bed import denser_surveys, with_earlier_bed_file
from tests.helpers import CENTRE, LEVEL, bowl_depth, bowl_lines, bowl_shore, scope_of, shared, with_map, write_rows

SHORE = shapely.MultiPolygon([bowl_shore()])
GRID = Grid.covering(bowl_shore().buffer(40).bounds, 10)
CELLS = cell_centres(GRID, *np.indices(GRID.shape).reshape(2, -1))
WET = CELLS[bowl_depth(CELLS) > 0.5]


def bed(xy, phase=0.0, silt=0.0):
    x, y = (xy - CENTRE).T
    ridges = np.sin(x / 37 + y / 70 + phase) + np.sin(x / 53 - y / 45 + 3 * phase)
    return LEVEL - bowl_depth(xy) * (1 - silt + 0.15 * ridges)


def sparse(method=Method.IDW):
    xy = bowl_lines(130)
    scope = scope_of(Soundings(xy, bed(xy, silt=0.05)), SHORE, LEVEL, MethodSettings(method, cell=10), year=2024)
    return scope.with_reservoir(coordinates=Coordinates("EPSG:32749"))


def mapped_with(scope, z):
    return with_map(scope.with_survey(earlier_bed=EarlierBed(GRID, np.reshape(z, GRID.shape), "old")))


def errors(scope):
    surface = scope.survey.bed.surface
    return sample(surface.grid, surface.z, WET) - bed(WET, silt=0.05)


def rms(values):
    return np.sqrt(np.mean(values**2))


def said_of_earlier_bed(scope):
    return next(each for each in scope.survey.bed.findings if each.key.startswith("guide-"))


def test_a_true_earlier_bed_on_another_datum_halves_the_error_and_the_band_still_holds():
    plain, helped = with_map(sparse(Method.SHORE)), mapped_with(sparse(Method.SHORE), bed(CELLS) + 3)
    assert rms(errors(helped)) < 0.5 * rms(errors(plain))
    assert said_of_earlier_bed(helped)["offset"].value == pytest.approx(3, abs=0.3)
    before, after = (
        sample(each.grid, each.variance, WET) for each in (plain.survey.bed.surface, helped.survey.bed.surface)
    )
    assert after.mean() < 0.5 * before.mean() and np.mean(errors(helped) ** 2 < 1.96**2 * after) > 0.9


@pytest.mark.parametrize(
    ("z", "key"),
    [
        (np.full(len(CELLS), LEVEL), "guide-useless"),
        (np.random.default_rng(0).normal(LEVEL, 3, len(CELLS)), "guide-useless"),
        (LEVEL + 5 * np.sin((CELLS[:, 0] - CENTRE[0]) / 23) * np.cos(CELLS[:, 1] / 31), "guide-useless"),
        (np.full(len(CELLS), np.nan), "guide-elsewhere"),
    ],
)
def test_a_useless_earlier_bed_does_no_harm_and_is_named(z, key):
    scope = mapped_with(sparse(), z)
    assert said_of_earlier_bed(scope).key == key
    assert errors(scope) == pytest.approx(errors(with_map(sparse())))


def test_the_survey_s_own_map_does_not_narrow_its_error():
    plain = with_map(sparse(Method.SHORE))
    own = plain.survey.bed.surface
    again = with_map(plain.with_survey(earlier_bed=EarlierBed(own.grid, own.z, "own")))
    assert again.survey.bed.error_of_mean == pytest.approx(plain.survey.bed.error_of_mean, rel=0.05)


def test_tiles_in_degrees_shape_a_map_that_is_saved_and_not_stale(tmp_path):
    lonlat = reproject(CELLS, "EPSG:32749", "EPSG:4326")
    (west, south), step, paths = lonlat.min(axis=0), 0.0001, []
    for index, north in enumerate((south + 0.005, south + 0.01)):
        x, y = np.meshgrid(west + step * (np.arange(100) + 0.5), north - step * (np.arange(50) + 0.5))
        z = bed(reproject(np.column_stack([x.ravel(), y.ravel()]), "EPSG:4326", "EPSG:32749")).reshape(x.shape)
        profile = {"width": 100, "height": 50, "count": 1, "dtype": "float32", "crs": "EPSG:4326"}
        paths.append(tmp_path / f"{index}.tif")
        with rasterio.open(
            paths[-1], "w", transform=rasterio.Affine(step, 0, west, 0, -step, north), **profile
        ) as file:
            file.write(z, 1)
    scope = with_map(with_earlier_bed_file(sparse(), paths))
    earlier = scope.survey.earlier_bed
    assert rms(sample(earlier.grid, earlier.z, WET) - bed(WET)) < 0.1
    assert rms(errors(scope)) < 0.5 * rms(errors(with_map(sparse())))
    save_project(Project.of(scope), tmp_path / "a.rgis")
    assert not is_stale(open_project(tmp_path / "a.rgis").shown) and is_stale(scope.with_survey(earlier_bed=None))


def test_only_a_denser_survey_is_offered_or_taken(tmp_path):
    scope = sparse()
    others = [Survey(str(gap), 2000, soundings=Soundings(xy := bowl_lines(gap), bed(xy))) for gap in (30, 120)]
    reservoir = replace(scope.reservoir, surveys=(scope.survey, *others))
    assert [each.key for each in denser_surveys(reservoir, scope.survey)] == ["30"]
    with pytest.raises(ReservoirError, match="hardly denser"):
        with_earlier_bed_file(scope, [write_rows(tmp_path / "a.csv", "x,y,elevation", xy, bed(xy))])


def test_an_earlier_bed_that_a_series_passes_over_is_not_passed_over_in_silence():
    scope = sparse()
    xy = bowl_lines(30)
    dense = Survey(soundings=Soundings(xy, bed(xy)), year=2000, waterline=scope.survey.waterline)
    guided = scope.with_survey(earlier_bed=EarlierBed(GRID, bed(CELLS).reshape(GRID.shape), "old"))
    alone = with_map(guided)
    together = with_map(guided.with_reservoir(surveys=(dense, guided.survey)))
    assert "earlier-bed-unused" not in [each.key for each in alone.survey.bed.findings]
    (said,) = [each for each in together.survey.bed.findings if each.key == "earlier-bed-unused"]
    assert said["survey"] == "2000"


def test_the_command_takes_a_terrain_model_from_before_the_dam(cli, tmp_path):
    folder = shared("truth/himachal")
    command = "grid", folder / "soundings_later.csv", "--boundary", folder / "shoreline.geojson", "--shore-level", 183
    truth, found = np.loadtxt(folder / "truth_later.csv", delimiter=",", skiprows=1), []
    for more in ((), ("--earlier-bed", folder / "predam.tif")):
        cli(*command, *more, "--cell", 5, "--out", tmp_path / "bed.tif")
        surface = read_bed(tmp_path / "bed.tif").surface
        found.append(np.sqrt(np.nanmean((sample(surface.grid, surface.z, truth[:, :2]) - truth[:, 2]) ** 2)))
    assert found[1] < 0.85 * found[0]
