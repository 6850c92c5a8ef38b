"""Plans: their figures, what they keep, their files and their command."""

import csv
from dataclasses import replace

import numpy as np
import pyogrio.raw
import pyproj
import pytest
import shapely

from reservoir_gis.model.boundary import Boundary, Waterline
from reservoir_gis.model.plan import Plan, PlannedLine
from reservoir_gis.model.project import Project
from reservoir_gis.model.ranges import Monument, Range, RangeNetwork
from reservoir_gis.model.reservoir import Coordinates
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.workflows.importing.coordinates import with_crs
from reservoir_gis.workflows.planning.exporting import export_plan
from reservoir_gis.workflows.planning.figures import figures_of
from reservoir_gis.workflows.planning.lines import laid_out, with_drawn_line, with_moved_line, without_lines
from tests.helpers import CENTRE, DEPTH, RADIUS, bowl_depth, bowl_lines, bowl_shore, write_bowl

LAKE = Scope.of(settings=MethodSettings("tin", 10)).with_reservoir(
    coordinates=Coordinates("EPSG:32749"), boundary=Boundary(shapely.MultiPolygon([bowl_shore()]))
)
LINES = (
    PlannedLine("L01", "cross").through(np.add(CENTRE, [(-100, -300), (-100, 300)])),
    PlannedLine("R <2>", "kept").through(np.add(CENTRE, [(100, 300), (100, -300)])),
    PlannedLine("C01", "check").through(np.add(CENTRE, [(200, -300), (200, 0), (-200, 0)])),
)
PLANNED = LAKE.with_reservoir(plan=Plan(LINES, speed=6.0))


def doubts(scope):
    return {each.key for each in figures_of(scope, False).findings if each.weight == "doubt"}


def test_the_hours_count_lines_travel_and_turns():
    found = figures_of(PLANNED, False)
    assert (found.effort.length, found.crossings) == (1900, 2) and not doubts(PLANNED)
    assert found.effort.travel == pytest.approx(300)
    assert found.effort.hours(6) == pytest.approx(2.2 / 6 + 3 / 60)


def test_the_interval_falls_with_more_lines_but_not_below_its_systematic_part():
    margins = [each.margin for each in figures_of(laid_out(LAKE, length=4000)).outlook]
    assert len(margins) > 2 and margins == sorted(margins, reverse=True) and margins[-1] > 1.96 * 0.0075


def test_changes_by_hand_bring_their_doubts():
    assert doubts(without_lines(PLANNED, ["C01"])) == {"plan-unchecked"}
    assert doubts(with_moved_line(PLANNED, 0, LINES[0].xy + np.array([0, 250]))) == {"plan-on-land"}
    pools = shapely.MultiPolygon([bowl_shore(), shapely.Point(CENTRE[0] + 700, CENTRE[1]).buffer(100)])
    assert doubts(PLANNED.with_reservoir(boundary=Boundary(pools))) == {"plan-misses-pools"}


def test_a_drawn_line_is_cut_to_the_water():
    lines = with_drawn_line(PLANNED, np.add(CENTRE, [(0, -900), (0, 900)])).reservoir.plan.lines
    assert {line.name: line.length for line in lines}["L02"] == pytest.approx(2 * RADIUS)
    with pytest.raises(ReservoirError, match="not on the water"):
        with_drawn_line(PLANNED, np.add(CENTRE, [(600, 0), (900, 0)]))


def test_kept_ranges_count_towards_the_length():
    monuments = tuple(Monument(name, CENTRE[0] + x, CENTRE[1]) for name, x in (("A", -520), ("B", 520)))
    scope = LAKE.with_reservoir(network=RangeNetwork(monuments, (Range("16", "A", "B"),)))
    lengths = {line.name: line.length for line in laid_out(scope, None, 3000, "ranges").reservoir.plan.lines}
    assert lengths["16"] == pytest.approx(2 * RADIUS) and 2900 < sum(lengths.values()) <= 3000
    assert 1000 <= figures_of(laid_out(scope, None, 1001, "ranges"), False).effort.length <= 1001
    with pytest.raises(ReservoirError, match="old lines alone"):
        laid_out(scope, None, 900, "ranges")


def test_an_earlier_survey_gives_its_lines_and_its_volume():
    xy = bowl_lines(200)
    scope = LAKE.with_survey(soundings=Soundings(xy, -bowl_depth(xy)), waterline=Waterline(0.0))
    found = figures_of(laid_out(scope, 200, keep="lines"), False)
    kept = sorted(line.xy[0, 0] for line in found.plan.lines if line.kind == "kept")
    assert kept == pytest.approx(np.unique(xy[:, 0]))
    assert found.volume == pytest.approx(np.pi * RADIUS**2 * DEPTH / 2, rel=0.08)


def test_a_plan_is_saved_and_follows_the_coordinate_system(tmp_path):
    save_project(Project.of(PLANNED), tmp_path / "p.rgis")
    assert open_project(tmp_path / "p.rgis").shown.reservoir.plan == PLANNED.reservoir.plan
    moved = with_crs(PLANNED, "EPSG:32649").reservoir.plan.lines[0].xy  # the same zone, without the false northing
    assert moved == pytest.approx(LINES[0].xy - (0, 1e7), abs=1e-3)


@pytest.mark.parametrize("ending", ["gpx", "kml", "gpkg", "dxf"])
def test_gdal_reads_the_lines_and_their_names_back(tmp_path, ending):
    export_plan(path := tmp_path / f"plan.{ending}", figures_of(PLANNED, False))
    _, _, shapes, fields = pyogrio.raw.read(path, layer="routes" if ending == "gpx" else None)
    shapes = shapely.from_wkb(shapes)
    xy = shapely.get_coordinates(shapes[shapely.get_dimensions(shapes) == 1])
    if ending in ("gpx", "kml"):
        xy = np.column_stack(pyproj.Transformer.from_crs(4326, 32749, always_xy=True).transform(*xy.T))
    assert xy == pytest.approx(np.concatenate([line.xy for line in LINES]), abs=0.01)
    assert {line.name for line in LINES} <= {str(value) for field in fields for value in field}


def test_the_hypack_file_and_the_table_of_end_points(tmp_path):
    found = figures_of(PLANNED, False)
    export_plan(tmp_path / "a.lnw", found)
    rows = (tmp_path / "a.lnw").read_bytes().decode().split("\r\n")
    assert rows[:6] == ["LNS 3", "LIN 2", "PTS 587900.00 9112700.00", "PTS 587900.00 9113300.00", "LNN L01", "EOL"]
    assert "LNN R__2_" in rows and "LIN 3" in rows
    export_plan(tmp_path / "a.csv", found)
    legs = list(csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))
    assert [float(leg["Grid bearing (°)"]) for leg in legs] == [0, 180, 0, 270] and "End latitude" in legs[0]
    with pytest.raises(ReservoirError, match="where on Earth"):
        export_plan(tmp_path / "a.gpx", replace(found, crs=None))


def test_the_command(cli, tmp_path):
    (shore, depths), out = write_bowl(tmp_path), tmp_path / "lines.gpkg"
    found = cli("plan", "--boundary", shore, "--out", out, "--spacing", 50)
    shapes = shapely.from_wkb(pyogrio.raw.read(out)[2])
    assert (found["lines"], found["length_m"]) == (len(shapes), pytest.approx(shapely.length(shapes).sum()))
    assert 1 < found["length_m"] / (np.pi * RADIUS**2 / 50) < 1.2
    found = cli("plan", depths, "--boundary", shore, "--method", "tin", "--cell", 10, "--out", out, "--length", 9000)
    assert 8700 < found["length_m"] <= 9000
    save_project(Project.of(PLANNED), tmp_path / "p.rgis")
    assert cli("plan", tmp_path / "p.rgis", "--out", out)["length_m"] == 1900
    for options, words in (
        (("--boundary", shore), "either a spacing"),
        (("--boundary", shore, "--spacing", 50, "--length", 900), "either a spacing"),
        (("--boundary", shore, "--spacing", 0), "above zero"),
        (("--boundary", shore, "--spacing", 50, "--speed", 0), "speed"),
        (("--spacing", 50), "needs a shoreline"),
    ):
        assert words in cli("plan", "--out", out, *options, fails=True)
