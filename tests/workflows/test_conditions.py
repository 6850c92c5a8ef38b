"""Selecting by attributes."""

import numpy as np
import pyogrio.raw
import pytest

from reservoir_gis.model.moments import as_moments
from reservoir_gis.model.reservoir import Coordinates, Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import SILENT
from reservoir_gis.workflows.exporting.products import ExportRequest, export_product
from reservoir_gis.workflows.importing.files import load_soundings
from reservoir_gis.workflows.importing.into_reservoir import with_soundings
from reservoir_gis.workflows.selecting.conditions import matching, parse_condition
from reservoir_gis.workflows.selecting.features import select_in_file

FIELDS = {
    "depth": np.array([0.1 + 0.2, 5, 12.5, np.nan]),
    "line": np.array(["L9", "L10", "l1", None], object),
    "number": np.array(["9", "10", "-2,5", "x"], object),
    "day": np.array(["15/03/2024"] * 4, object),
    "time": np.array(["2024-03-15T08:30:20", "2024-03-15T23:00", "2024-03-16T07:00", "NaT"], "datetime64[ms]"),
    "clock": as_moments(np.array([30, 3600, 86_430, np.nan])),
}


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("depth=0,3", [0]),
        ("Depth >= 5", [1, 2]),
        ("depth!=5", [0, 2, 3]),
        ("depth=", [3]),
        ("line=L1", [2]),
        ("line~l1", [1, 2]),
        ("line<L10", [0, 2]),
        ("line!=", [0, 1, 2]),
        ("number<10", [0, 2]),
        ("time=2024-03-15", [0, 1]),
        ("time<=2024-03-15", [0, 1]),
        ("time>2024-03-15", [2]),
        ("time>2024-03-15 08:30", [0, 1, 2]),
        ("time=08:30", [0]),
        ("time<9.00", [0, 2]),
        ("clock<00:01", [0, 2]),
    ],
)
def test_a_condition(text, rows):
    assert matching(FIELDS, [parse_condition(text)]).tolist() == rows


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("depth", "no condition"),
        ("speed>1", "There are: depth"),
        ("depth>deep", "not a number"),
        ("depth>", "Type a value"),
        ("depth~1", "Only text"),
        ("time>15/03/2024", "not a time"),
        ("time>2024-13-01", "not a time"),
        ("clock>2024-03-15", "no date"),
        ("day>01/04/2024", "no order"),
    ],
)
def test_a_condition_that_makes_no_sense(text, said):
    with pytest.raises(ReservoirError, match=said):
        matching(FIELDS, [parse_condition(text)])


@pytest.fixture
def log(tmp_path):
    rows = [f"{585000 + 9 * n},{9110000 + n * n},{2 + n},L{7 + n // 3},15/03/2024 08:0{n}:30,ok" for n in range(6)]
    (path := tmp_path / "log.csv").write_text("\n".join(["x,y,depth,line,time,Excluded", *rows]))
    return path


def test_conditions_on_a_file(log):
    conditions = list(map(parse_condition, ["line=L8", "time<08:05"]))
    assert select_in_file(log, None, None, SILENT, conditions)[1].tolist() == [3, 4]


@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".gpkg", ".shp"])
def test_exports_carry_the_attributes(log, ending):
    scope = with_soundings(Scope.of(Reservoir(coordinates=Coordinates("EPSG:32749"))), [load_soundings(log)] * 2)
    export_product(scope, ExportRequest("soundings"), out := log.with_name("out" + ending))
    again = load_soundings(out).soundings
    assert np.diff(again.time[:6]).tolist() == [60] * 5
    assert [again.attributes[name][3] for name in ("line_name", "file")] == ["L8", "log.csv"]
    if ending == ".gpkg":
        assert "Excluded_in_file" in pyogrio.raw.read(out)[0]["fields"]
