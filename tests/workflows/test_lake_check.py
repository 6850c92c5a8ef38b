"""Whether what is read could be a lake, and shorelines from points."""

import numpy as np
import pytest
import shapely

from reservoir_gis.compute.cleaning.quality import check_quality
from reservoir_gis.compute.geometry.outline import points_along
from reservoir_gis.compute.geometry.rings import shore_through
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.workflows.importing.files import load_soundings, read_boundary
from reservoir_gis.workflows.importing.into_reservoir import with_boundary, with_more_soundings, with_soundings
from reservoir_gis.workflows.mapping.maps import make_map
from tests.helpers import CENTRE, bowl_depth, bowl_lines, bowl_shore, shared, write_geojson, write_rows

XY = bowl_lines()
DEPTH = bowl_depth(XY)


def read(folder, header, *columns, **options):
    write_rows(folder / "a.csv", header, *columns)
    return load_soundings(folder / "a.csv", ImportOptions(**options))


def keys(found):
    return [each.key for each in found.account.warnings]


def branched():
    """Long arms, 16 m wide, and two islands."""
    arms = shapely.MultiLineString([[(0, 0), (700, 300), (900, 0)], [(0, 0), (-200, 800)], [(400, 170), (380, 600)]])
    islands = shapely.MultiPoint([(-90, -60), (80, -120)]).buffer(40)
    return shapely.Point(0, 0).buffer(250).union(arms.buffer(8)).difference(islands)


def disc(radius, east=0):
    return shapely.Point(CENTRE[0] + east, CENTRE[1]).buffer(radius, quad_segs=8)


@pytest.mark.parametrize(("spacing", "share", "noise"), [(20, 1, 0), (2, 0.3, 0), (2, 1, 0.5), (0.5, 1, 0.02)])
def test_points_in_no_order_give_the_lake_with_its_arms_and_islands(spacing, share, noise):
    lake, random = branched(), np.random.default_rng(1)
    xy = random.permutation(points_along(lake, spacing))
    xy = xy[: int(share * len(xy))]
    found = shore_through(xy + random.normal(0, noise, xy.shape))
    assert found.symmetric_difference(lake).area < 0.03 * lake.area
    assert sum(shapely.Polygon(ring).area > 100 for part in found.geoms for ring in part.interiors) == 2


def test_a_table_sorted_by_easting_is_put_in_order_and_a_cloud_is_refused(tmp_path):
    xy = points_along(bowl_shore(), 7)
    write_rows(tmp_path / "a.csv", "x,y", *xy[np.argsort(xy[:, 0])].T)
    found = read_boundary(tmp_path / "a.csv")
    assert found.outlines[0].shape.area == pytest.approx(bowl_shore().area, rel=1e-3)
    assert keys(found) == ["shore-put-in-order"]
    write_rows(tmp_path / "a.csv", "x,y", *(CENTRE + np.random.default_rng(0).uniform(0, 500, (1500, 2))).T)
    with pytest.raises(ReservoirError, match="not in order"):
        read_boundary(tmp_path / "a.csv")


def test_zero_depths_are_the_shore_only_if_they_go_round(tmp_path):
    random, shore = np.random.default_rng(0), points_along(bowl_shore(), 15)
    lost = np.where(random.random(len(XY)) < 0.03, 0, DEPTH)
    rows = random.permutation(np.column_stack([np.r_[XY, shore], np.r_[lost, np.zeros(len(shore))]]))
    scope = with_soundings(Scope.of(), [read(tmp_path, "x,y,depth", *rows.T, water_level=80)])
    assert scope.reservoir.boundary.shape.area == pytest.approx(bowl_shore().area, rel=0.02)
    assert scope.survey.shore_level == 80
    flags = check_quality(scope.survey.soundings, scope.reservoir.boundary.shape).flags
    assert (bowl_depth(rows[np.r_[flags["spikes"], flags["strays"]], :2]) > 0.1).all()
    assert [each.key for each in scope.reservoir.boundary.findings] == ["shore-from-zeros"]
    track = read(tmp_path, "x,y,depth", *XY.T, lost)
    assert with_more_soundings(scope, [track]).reservoir.boundary.shape.equals(scope.reservoir.boundary.shape)
    assert with_soundings(scope, [track]).reservoir.boundary.shape is None


def test_a_wrong_unit_and_a_bed_upside_down_are_doubted(tmp_path):
    assert keys(read(tmp_path, "x,y,depth", *XY.T, DEPTH)) == []
    assert keys(read(tmp_path, "x,y,depth (m)", *XY.T, 100 * DEPTH)) == ["too-deep-for-its-size"]
    assert keys(read(tmp_path, "x,y,depth", *XY.T, 100 * DEPTH, z_unit="cm")) == []
    assert keys(read(tmp_path, "x,y,depth", *XY.T, 80 - DEPTH)) == ["bed-upside-down"]
    assert keys(read(tmp_path, "x,y,elevation", *XY.T, DEPTH)) == ["bed-upside-down"]


@pytest.mark.parametrize("share", [0.02, 0.25, 0.45])
def test_a_far_group_is_flagged_and_kept_out_of_the_map(tmp_path, share):
    xy, count = XY.copy(), int(share * len(XY))
    xy[:count, 0] -= 300_000
    found = read(tmp_path, "x,y,depth", *xy.T, DEPTH)
    assert "far-groups" in keys(found)
    assert check_quality(found.soundings, None).flags["strays"].tolist() == list(range(count))
    assert with_soundings(Scope.of(), [found]).survey.cleaning.excluded.tolist() == list(range(count))


@pytest.mark.parametrize(
    ("heading", "first", "second", "years"),
    [
        ("tahun", "2005", "2020", [2005, 2020]),
        ("date", "2005-03-01", "2020-07-14", [2005, 2020]),
        ("date", "2019-12-30", "2020-01-02", []),
    ],
)
def test_years_are_told_apart_each_with_its_water_level(tmp_path, heading, first, second, years):
    rows = [
        f"{when},{x},{y},{d},{level}" for when, level in ((first, 80), (second, 83)) for (x, y), d in zip(XY, DEPTH)
    ]
    (tmp_path / "a.csv").write_text("\n".join([f"{heading},x,y,depth,water level", *rows]))
    found = load_soundings(tmp_path / "a.csv")
    assert ("several-years" in keys(found)) == bool(years)
    parts = [(year, len(part.soundings), part.water_level) for year, part in (found.by_year or {}).items()]
    assert parts == [(year, len(XY), level) for year, level in zip(years, (80, 83))]


def test_commands_take_years_as_surveys(tmp_path, cli):
    table, project = tmp_path / "a.csv", tmp_path / "a.rgis"
    write_rows(
        table,
        "year,x,y,elevation",
        np.repeat([2005, 2020], len(XY)),
        *np.r_[XY, XY].T,
        np.r_[80 - DEPTH, 80 - DEPTH / 2],
    )
    cli("project", "new", project, "--name", "A")
    surveys = cli("project", "add", project, "--soundings", table)["surveys"]
    assert [(each["year"], each["count"]) for each in surveys] == [(2005, len(XY)), (2020, len(XY))]
    quick = "--method", "tin", "--cell", 20, "--water-level", 80
    old, new = (cli("grid", table, "--year", year, "--out", tmp_path / "a.tif", *quick) for year in (2005, 2020))
    assert new["volume_m3"] == pytest.approx(old["volume_m3"] / 2, rel=0.03)
    assert cli("sediment", table, *quick)["net_m3"] == pytest.approx(new["volume_m3"], rel=0.05)


@pytest.mark.parametrize("form", ["lines", "bands", "stacked", "two"])
def test_nested_contours_give_the_shore_with_its_island(tmp_path, form):
    island, rings = disc(10, 85), [disc(100), disc(60), disc(30)]
    lake = rings[0].difference(island)
    shapes, depths = {
        "lines": ([each.exterior for each in (*rings, island)], [0, 2, 4, 0]),
        "bands": ([lake.difference(rings[1]), rings[1].difference(rings[2]), rings[2]], [0, 2, 4]),
        "stacked": ([lake, *rings[1:]], [0, 2, 4]),
        "two": ([lake, rings[1]], [0, 2]),
    }[form]
    shapes = [shapely.LineString(each) if form == "lines" else each for each in shapes]
    write_geojson(tmp_path / "a.geojson", shapes, depth=depths)
    boundary = read_boundary(tmp_path / "a.geojson")
    assert sum(each.shape.area for each in boundary.outlines) == pytest.approx(lake.area)
    found = load_soundings(tmp_path / "a.geojson")
    if form == "lines":
        assert len(np.unique(found.soundings.xy, axis=0)) == len(found.soundings)
        reservoir = with_soundings(with_boundary(Scope.of(), boundary), [found]).reservoir
        bed = make_map(Scope.of(reservoir, MethodSettings(Method.SPLINE, cell=5)))
        assert "beyond-shore" not in [each.key for each in bed.findings]


def test_a_ground_overlay_is_no_lake(tmp_path):
    ring = "<LinearRing><coordinates>111,-8 111.01,-8 111,-8.01 111,-8</coordinates></LinearRing>"
    box = "<LatLonBox><north>-7</north><south>-9</south><east>112</east><west>110</west></LatLonBox>"
    (tmp_path / "a.kml").write_text(
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document><GroundOverlay id="a">{box}</GroundOverlay>'
        f"<Placemark><Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon></Placemark></Document></kml>"
    )
    assert [each.shape.area for each in read_boundary(tmp_path / "a.kml").outlines] == [pytest.approx(0.01**2 / 2)]


def test_clean_surveys_get_no_doubt():
    for path in shared("truth").glob("*/soundings.csv"):
        found = load_soundings(path)
        flags = check_quality(found.soundings, None).flags
        assert (keys(found), len(flags["spikes"]), len(flags["strays"])) == ([], 0, 0), path
