import numpy as np
import pyogrio.raw
import pytest
import shapely

from reservoir_gis import Grid
from reservoir_gis.cartography.sheets.section_sheets import SectionSheets
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.grid import Surface
from reservoir_gis.model.outputs import SectionOptions
from reservoir_gis.model.project import Project
from reservoir_gis.model.ranges import DrawnSection
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.workflows.storage.capacity import capacity_of
from reservoir_gis.workflows.storage.charts import curve_charts
from reservoir_gis.workflows.storage.sections import section
from tests.helpers import pdf_page, pdf_text

OPTIONS = SectionOptions(scale=1000, vertical_scale=200, lines="drawn", number="X-7")
LINE = shapely.LineString([(50, 50), (150, 50)])


def sloping(year, base):
    """A bed that rises by a tenth to the east."""
    grid, xy = Grid(0, 100, 2, 50, 100), np.array([(10.0, 10.0), (190, 90)])
    surface = Surface(grid, base + 0.1 * np.meshgrid(grid.x, grid.y)[0])
    bed = BedMap(surface, shapely.MultiPolygon([shapely.box(*grid.bounds)]), MethodSettings(), "", "a plane")
    return Survey(year=year, soundings=Soundings(xy, base + 0.1 * xy[:, 0]), bed=bed, water_level=125.0)


@pytest.fixture(scope="module")
def project():
    surveys = sloping(2010, 100), sloping(2020, 101.25)
    return Project((Reservoir("Situ Cé", surveys=surveys, sections=(DrawnSection("A", LINE),)),))


def test_the_pdf_is_true_to_its_scales_and_its_band_to_the_beds(project, tmp_path):
    SectionSheets(project, OPTIONS).save(path := tmp_path / "a.pdf")
    wanted = "1:1,000", "1:200", "X-7", "Water level 125.00", "105.00", "106.25", "115.00", "116.25", "1 of 1"
    assert [words for words in wanted if words not in pdf_text(path, "-raw")] == []
    picture = pdf_page(path, 1, 127).astype(int)
    rows, columns = np.nonzero((picture[..., 0] - picture[..., 2] > 120) & (picture[..., 1] > 80))
    bed = columns > 160  # right of the key
    assert (np.ptp(columns[bed]) / 5, np.ptp(rows[bed]) / 5) == pytest.approx((100, 50), abs=1)


def test_the_dxf_is_in_metres_with_a_layer_for_each_year(project, tmp_path):
    SectionSheets(project, OPTIONS).save(path := tmp_path / "a.dxf")
    about, _, shapes, columns = pyogrio.raw.read(path)
    fields = dict(zip(about["fields"], columns))
    (early,), (late,) = (shapely.bounds(shapely.from_wkb(shapes[fields["Layer"] == f"BED_{y}"])) for y in (2010, 2020))
    assert early[2:] - early[:2] == pytest.approx((100, 5 * 10), abs=1e-3)
    assert late[1] - early[1] == pytest.approx(5 * 1.25, abs=1e-3)
    assert {"Cross-sections: Situ Cé", "106.25"} <= set(fields["Text"])


def test_what_cannot_be_drawn_is_refused_with_a_way_out(project):
    with pytest.raises(ReservoirError, match="Choose 1:300"):
        SectionSheets(project, SectionOptions(scale=100, lines="drawn"))
    with pytest.raises(ReservoirError, match="No such line"):
        SectionSheets(project, SectionOptions(lines="range"))


def test_a_year_keeps_its_colour(project):
    scope = project.shown
    later = scope.with_reservoir(surveys=(sloping(2030, 102), *scope.reservoir.surveys))
    shown = [*map(scope.at, scope.reservoir.keys), later.at(later.reservoir.keys[0])]
    charts = [chart for each in shown for chart in (*curve_charts(each, capacity_of(each)), section(each, LINE, "")[1])]
    pairs = {(series.name, series.colour) for chart in charts for series in chart.series if series.name.isdigit()}
    assert len(pairs) == len({colour for _, colour in pairs}) == 3
