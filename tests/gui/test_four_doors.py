"""Every volume and interval, by every method, is the same in the window, the commands, the API and the report.

Each door starts from the same simulated files. They are rough, so that the methods differ from each other.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import reservoir_gis
from reservoir_gis.model.settings import Method
from reservoir_gis.model.volume import Volume
from reservoir_gis.project.file import save_project
from reservoir_gis.support.memo import forget_all
from tests.helpers import CENTRE, LEVEL, bowl_depth, bowl_lines, bowl_shore, write_geojson, write_rows

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # the API's doubts
CELL = 20
LOW, FLOOD = LEVEL - 12, LEVEL + 1
LEVELS = {"low_water": LOW, "high_water": LEVEL, "flood_level": FLOOD}
BELOW = {"Dead storage": LOW, "Gross storage": LEVEL, "Storage at flood level": FLOOD}
SAME = {"rel": 1e-5}  # files keep a bed as float32


@dataclass
class Files:
    shore: Path
    surveys: list[Path]


def write_files(folder, years):
    surveys = []
    for year in years:
        xy = bowl_lines(125) + np.array([year - 2010, 0])
        xy = xy[bowl_depth(xy) > 0]
        rough = 1 + 0.2 * np.sin((xy - CENTRE) / (70, 90)).prod(axis=1)
        depth = bowl_depth(xy, 20 - (year - 2010) / 5) * rough
        surveys.append(write_rows(folder / f"{year}.csv", "x,y,elevation", xy, LEVEL - depth))
    return Files(write_geojson(folder / "shore.geojson", [bowl_shore()]), surveys)


def set_up_window(user, files, method):
    user.drop(files.shore, *files.surveys)
    if len(files.surveys) > 1:
        user.press("One survey a year")
    for name, level in {"shore_level": LEVEL, **LEVELS}.items():
        user.type(user.window.data.levels[name], level)
    user.choose(user.window.method.fields["method"], method)
    user.type(user.window.method.fields["cell"], CELL)


def window_facts(user, tab):
    """Return the text and the bare amount of each figure in a tab's first table."""
    table = user.tab(tab).tables.view.table.as_exported
    return {name: (text, amount) for name, text, amount, _ in zip(*(column.values for column in table.columns))}


def report_facts(workbook, sheet):
    rows = CalamineWorkbook.from_path(workbook).get_sheet_by_name(sheet).to_python()
    return {row[0]: (row[1], row[2]) for row in rows[1:] if row[0]}


def margin_of(interval):
    return (interval[1] - interval[0]) / 2


def text_of(value, interval):
    return str(Volume(value, round(value - interval[0], 3), round(interval[1] - value, 3)))


def assert_same_facts(window, report):
    assert {name: text for name, (text, _) in window.items()} == {name: report[name][0] for name in window}
    amounts = {name: amount for name, (_, amount) in window.items() if np.isfinite(amount)}
    assert amounts == pytest.approx({name: report[name][1] for name in amounts}, **SAME)


def assert_same_capacities(cli, window, bed, sources):
    """The window's zones against the API's bed, and against `capacity` of a project or a grid."""
    for name, level in BELOW.items():
        api = bed.capacity(level)
        assert window[name][1] == pytest.approx(api.volume_m3, **SAME)
        assert window[name][0] == text_of(api.volume_m3, api.interval_m3)
        for source in sources:
            command = cli("capacity", source, "--level", level)
            assert (command["area_m2"], command["volume_m3"]) == pytest.approx((api.area_m2, api.volume_m3), **SAME)
            assert command["volume_interval_m3"] == pytest.approx(api.interval_m3, **SAME)
    full = bed.capacity()
    assert (window["Area"][1], window["Volume"][1]) == pytest.approx((full.area_m2, full.volume_m3), **SAME)
    assert window["95% interval"][1] == pytest.approx(margin_of(full.interval_m3), **SAME)
    assert window["Effective storage"][1] == pytest.approx(full.volume_m3 - bed.capacity(LOW).volume_m3, **SAME)
    assert window["Flood storage"][1] == pytest.approx(bed.capacity(FLOOD).volume_m3 - full.volume_m3, **SAME)


def report_of(cli, project):
    """Return the workbook of a report that holds only the chapters with volumes."""
    cli("project", "particulars", project, "--leave-out", "method,data,maps,forecast,accuracy,sections,lookup")
    forget_all()
    return cli("report", project, "--out", project.with_suffix(".docx"))["files"][1]


@pytest.mark.parametrize("method", Method)
def test_one_survey(user, cli, tmp_path, method):
    files = write_files(tmp_path, [2010])
    set_up_window(user, files, method)
    save_project(user.project, tmp_path / "unmapped.rgis")
    user.press("Make map")
    save_project(user.project, tmp_path / "mapped.rgis")
    window = window_facts(user, "capacity")
    assert user.window.water.volume.text() == window["Volume"][0]

    forget_all()
    soundings = reservoir_gis.read_soundings(files.surveys[0])
    boundary = reservoir_gis.read_boundary(files.shore)
    bed = reservoir_gis.make_bed(soundings, boundary, shore_level=LEVEL, method=method, cell=CELL)
    bed.save(tmp_path / "api.tif")

    forget_all()
    options = "--boundary", files.shore, "--shore-level", LEVEL, "--method", method, "--cell", CELL
    grid = cli(
        "grid", *files.surveys, *options, "--low-water", LOW, "--flood-level", FLOOD, "--out", tmp_path / "a.tif"
    )
    for key, level in (("dead", LOW), ("volume", LEVEL), ("flood", FLOOD)):
        assert grid[f"{key}_m3"] == pytest.approx(bed.capacity(level).volume_m3, **SAME)
        assert grid[f"{key}_interval_m3"] == pytest.approx(bed.capacity(level).interval_m3, **SAME)

    assert_same_capacities(cli, window, bed, [tmp_path / name for name in ("mapped.rgis", "a.tif", "api.tif")])
    assert_same_facts(window, report_facts(report_of(cli, tmp_path / "unmapped.rgis"), "Storage"))


@pytest.mark.parametrize("method", Method)
def test_two_surveys(user, cli, tmp_path, method):
    files = write_files(tmp_path, [2010, 2020])
    set_up_window(user, files, method)
    save_project(user.project, tmp_path / "unmapped.rgis")
    user.press("Make map")
    later = window_facts(user, "capacity")
    sediment = window_facts(user, "sediment")
    user.choose(user.window.data.survey, 0)
    earlier = window_facts(user, "capacity")
    save_project(user.project, tmp_path / "earlier.rgis")

    forget_all()
    surveys = map(reservoir_gis.read_soundings, files.surveys)
    boundary = reservoir_gis.read_boundary(files.shore)
    api = reservoir_gis.sediment(*surveys, boundary, shore_level=LEVEL, high_water=LEVEL, method=method, cell=CELL)
    volumes = api.deposit_m3, api.scour_m3, api.net_m3
    assert [sediment[name][1] for name in ("Deposit", "Scour", "Net deposit")] == pytest.approx(volumes, **SAME)
    assert sediment["Net deposit"][0].startswith(text_of(api.net_m3, api.interval_m3))
    assert_same_capacities(cli, earlier, api.earlier, [tmp_path / "earlier.rgis"])

    forget_all()
    options = "--boundary", files.shore, "--shore-level", LEVEL, "--method", method, "--cell", CELL
    command = cli("sediment", *files.surveys, *options, "--high-water", LEVEL)
    assert [command[key] for key in ("deposit_m3", "scour_m3", "net_m3")] == pytest.approx(volumes, **SAME)
    assert command["net_interval_m3"] == pytest.approx(api.interval_m3, **SAME)
    capacities = earlier["Gross storage"][1], later["Gross storage"][1]
    assert (command["earlier_m3"], command["later_m3"]) == pytest.approx(capacities, **SAME)
    assert_same_capacities(cli, later, api.later, [tmp_path / "unmapped.rgis"])

    workbook = report_of(cli, tmp_path / "unmapped.rgis")
    assert_same_facts(later, report_facts(workbook, "Storage"))
    assert_same_facts(sediment, report_facts(workbook, "Sedimentation"))
