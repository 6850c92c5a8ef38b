"""Every table here is of a cone: at h metres above its bottom, the area is 30,000 h² m² and the volume 10,000 h³ m³."""

import numpy as np
import pytest

from reservoir_gis.formats.books.capacity_tables import TableOptions, find_capacity_tables, read_capacity_table
from reservoir_gis.formats.readers import open_tables
from reservoir_gis.project.file import open_project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.workflows.importing.files import purpose_of
from tests.helpers import shared, write_bowl, write_workbook

H = np.arange(11.0)
Z, A, V = 100 + H, 3e4 * H**2, 1e4 * H**3
FOOT, ACRE = 0.3048, 43560 * 0.3048**2


def rows(*columns):
    return "".join(",".join(f"{cell:.10g}" for cell in row) + "\n" for row in zip(*np.broadcast_arrays(*columns)))


def written(folder, text):
    (folder / "a.csv").write_text(text, "utf-8")
    return folder / "a.csv"


def read(path, **options):
    found = find_capacity_tables(open_tables(path))
    return {(each.name, each.year): read_capacity_table(each, 0, TableOptions(**options)) for each in found}


ONE = {
    "juta": ("Elevasi (m),Luas (ha),Volume (juta m³)\n" + rows(Z, A / 1e4, V / 1e6), None),
    "units below": ("No,Elevasi,Luas,Volume\n,(m),(km²),(10⁶ m³)\n1,2,3,4\n" + rows(H + 1, Z, A / 1e6, V / 1e6), None),
    "hm3, falling": ("Level,Storage hm3\n" + rows(Z[::-1], V[::-1] / 1e6), None),
    "title": ("Capacity in MCM\nElevation,Capacity\n" + rows(Z, V / 1e6), None),
    "acre-feet": (
        "Elevation (ft),Area (acres),Capacity (acre-feet)\n" + rows(Z / FOOT, A / ACRE, V / ACRE / FOOT),
        None,
    ),
    "feet unsaid": ("Elevation,Storage_AF\n" + rows(Z / FOOT, V / ACRE / FOOT), "capacity-levels-in-feet"),
    "by its areas": ("Elevation,Area (ha),Volume\n" + rows(Z, A / 1e4, V / 1e3), "capacity-unit-judged"),
    "by its size": ("Elevation,Volume\n" + rows(Z, V / 1e6), "capacity-unit-judged"),
    "steps": ("Elevation,Volume (m3),Storage (m3)\n" + rows(Z, np.diff(V, prepend=0), V), None),
    "two units": ("Elevation (m),Volume (m3),Volume (ac-ft)\n" + rows(Z, V, V / ACRE / FOOT), None),
    "gauge too": ("water_level_m,elevation_m,volume_m3\n" + rows(H, Z, V), None),
    "pages": ("Elev,Vol m3\n" + rows(Z[:6], V[:6]) + "Page 2\nElev,Vol m3\n" + rows(Z[6:], V[6:]), None),
    "continued": ("Elev,Vol m3,Elev,Vol m3\n" + rows(Z[:5], V[:5], Z[6:], V[6:]) + rows(Z[5:6], V[5:6]), None),
    "depth down": ("Depth (m),Volume (m3)\n" + rows(H, V[::-1]), "capacity-by-depth"),
    "depth up": ("Depth (m),Volume (m3)\n" + rows(H, V), "capacity-by-depth"),
    "summed down": ("Depth,Area m2,Volume m3\n" + rows(H, A[::-1], V[-1] - V[::-1]), "capacity-by-depth"),
}
YEARS = {
    "as numbers": "Year,Elev,Vol m3\n" + (rows(1990, Z, V) + rows(2005, Z, V / 2)).replace("1990,", "1990.0,"),
    "stacked": "Year,Elevation,Volume m3\n" + rows(1990, Z, V) + rows(2005, Z, V / 2),
    "titles": "Waduk Contoh\nTahun 1990\nElevasi,Volume m3\n" + rows(Z, V) + "Tahun 2005\n" + rows(Z, V / 2),
    "headed twice": "Survey 1990\nElev,Vol m3\n" + rows(Z, V) + "\nResurvey 2005\nElev,Vol m3\n" + rows(Z, V / 2),
    "columns": "Elevation,Volume 1990 (m3),Volume 2005 (m3)\n" + rows(Z, V, V / 2),
    "bare years": "Capacity (m3)\nElevation,1990,2005\n" + rows(Z, V, V / 2),
    "merged": "Elevasi,Luas (m2),,Volume (m3),\n,1990,2005,1990,2005\n" + rows(Z, A, A / 2, V, V / 2),
    "grouped": "1990,,2005,\nElev,Vol m3,Elev,Vol m3\n" + rows(Z, V, Z, V / 2),
}
DAMS = {
    "paired": "Upper_Elev,Upper_Vol,Lower_Elev,Lower_Volume\n" + rows(Z, V, Z - 50, V / 2),
    "levels first": "Upper level,Lower level,Lower volume,Upper volume\n" + rows(Z, Z - 50, V / 2, V),
    "volumes first": "Upper,,Lower,\nVolume,Level,Volume,Level\n" + rows(V, Z, V / 2, Z - 50),
    "titles": "Upper dam\nLevel,Volume\n" + rows(Z, V) + "Lower dam\nLevel,Volume\n" + rows(Z - 50, V / 2),
}


@pytest.mark.parametrize("form", ONE)
def test_one_table_in_many_forms(tmp_path, form):
    text, said = ONE[form]
    (table,) = read(written(tmp_path, text), water_level=110).values()
    assert table.level == pytest.approx(Z) and table.volume == pytest.approx(V)
    assert table.area is None or table.area == pytest.approx(A)
    assert [each.key for each in table.findings] == [said] * bool(said)
    assert purpose_of(tmp_path / "a.csv") == "capacity"


@pytest.mark.parametrize("form", [*YEARS, "sheets"])
def test_several_years(tmp_path, form):
    sheets = {str(year): [("Elevation", "Volume m3"), *zip(Z, V / part)] for year, part in ((1990, 1), (2005, 2))}
    found = read(written(tmp_path, YEARS[form]) if form in YEARS else write_workbook(tmp_path / "a.xlsx", **sheets))
    assert list(found) == [("", 1990), ("", 2005)]
    for table, part in zip(found.values(), (1, 2)):
        assert table.level == pytest.approx(Z) and table.volume == pytest.approx(V / part) and not table.findings


@pytest.mark.parametrize("form", DAMS)
def test_each_dam_keeps_its_own_levels(tmp_path, form):
    found = read(written(tmp_path, DAMS[form]))
    ends = {name: (table.level[-1], table.volume[-1]) for (name, _), table in found.items()}
    assert ends == {"upper": (110, 1e7), "lower": (60, 5e6)}


@pytest.mark.parametrize("heading", ["Elevasi,0,1,2,3,4,5,6,7,8,9\n", "," + rows(*np.arange(10)[:, None] / 100)])
def test_a_lookup_table(tmp_path, heading):
    height = np.arange(200).reshape(20, 10) / 100
    text = "Tabel volume (m3)\n" + heading + rows(100 + height[:, 0], *(1e4 * height**3).T)
    (table,) = read(written(tmp_path, text)).values()
    assert table.level == pytest.approx(100 + height.ravel()) and table.volume == pytest.approx(
        1e4 * height.ravel() ** 3
    )


def test_the_reservoir_s_size_settles_a_unit_and_faults_are_told(tmp_path):
    path = written(tmp_path, "Elevation,Volume\n" + rows(Z, V / 1e3))
    assert read(path, size=2e7)["", None].volume == pytest.approx(V)
    path = written(tmp_path, "Elevation,Area (ha),Volume (m3)\n" + rows(Z, A, V))
    assert [each.key for each in read(path)["", None].findings] == ["capacity-against-areas"]
    with pytest.raises(ReservoirError, match="line 7"):
        read(written(tmp_path, "Elevation,Volume\n" + rows(Z, np.where(H == 5, 1, V))))


def test_soundings_with_a_volume_column_are_soundings(tmp_path):
    assert purpose_of(written(tmp_path, "x,y,elevation,volume\n" + rows(5e5 + H, 9e6 + H**2, Z, V))) == "soundings"


def test_the_command_line_knows_them_and_adds_them(cli, tmp_path):
    path, project = written(tmp_path, DAMS["paired"]), tmp_path / "a.rgis"
    found = cli("inspect", path)
    assert (found["kind"], [table["name"] for table in found["tables"]]) == ("capacity", ["upper", "lower"])
    for words in ((path,), (write_bowl(tmp_path)[1], "--boundary", path)):
        assert "is a capacity table" in cli("grid", *words, "--out", tmp_path / "a.tif", fails=True)
    cli("project", "new", project, "--name", "Cone")
    add = "project", "add", project, "--capacity-table", path
    assert "--table" in cli(*add, "--year", 1980, fails=True)
    assert "--year" in cli(*add, "--table", "Lower", fails=True)
    assert not cli(*add, "--table", "Lower", "--year", 1980, "--volume-unit", "m3")["surveys"]
    written(tmp_path, YEARS["stacked"])
    cli(*add)
    assert "--replace" in cli(*add, fails=True)
    tables = open_project(project).shown.reservoir.capacity_tables
    assert [(table.year, table.volume[-1]) for table in tables] == [(1980, 5e6), (1990, 1e7), (2005, 5e6)]


def test_sefidrud_has_six():
    found = read(shared("surveys/sefidrud") / "capacity.csv")
    assert [year for _, year in found] == [1983, 1993, 2003, 2006, 2010, 2018]
    assert found["", 1983].volume[0] == pytest.approx(7.638e6)
