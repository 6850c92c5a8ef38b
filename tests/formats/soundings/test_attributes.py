"""Each sounding keeps its time, its file, its line and its other columns."""

import datetime

import numpy as np
import pytest

from reservoir_gis.formats.soundings import attributes
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.soundings import Soundings, joined
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.workflows.importing.files import load_soundings
from reservoir_gis.workflows.importing.into_reservoir import with_more_soundings, with_soundings

START = datetime.datetime(2024, 3, 15, 11, 58, tzinfo=datetime.UTC)


def read(path, heading, cells, count=8):
    rows = [f"{585000 + 7 * n};{9110000 + n * n % 50};{3 + n % 5},5;{cells(n)}" for n in range(count)]
    path.write_text("\n".join([f"x;y;depth;{heading}", *rows]))
    return load_soundings(path)


@pytest.mark.parametrize("form", ["%Y-%m-%dT%H:%M:%S.%fZ", "%d/%m/%Y %I:%M:%S.%f %p", "%d-%b-%Y;%H:%M:%S,%f"])
def test_times_are_kept_as_logged(tmp_path, form):
    moments = [START + datetime.timedelta(seconds=617.25 * n) for n in range(100)]
    found = read(tmp_path / "a.csv", "date;time" if ";" in form else "time", lambda n: moments[n].strftime(form), 100)
    assert found.soundings.time.tolist() == [moment.timestamp() for moment in moments]
    assert not found.soundings.attributes


def test_doubtful_dates_are_noted_and_stay_as_written(tmp_path):
    found = read(tmp_path / "a.csv", "date", lambda n: f"03/0{4 + n // 4}/2024")
    assert np.ptp(found.soundings.time) == 86_400 and found.soundings.attributes["date"][0] == "03/04/2024"
    assert "dates-month-first" in [each.key for each in found.account.notes]


def test_a_timestamp_beats_columns_that_hold_only_parts_of_the_time(tmp_path):
    found = read(tmp_path / "a.csv", "Unix Timestamp;Date;Time", lambda n: f"{1_700_000_000_000 + 500 * n};2023;{n}")
    assert found.soundings.time.tolist() == [1.7e9 + n / 2 for n in range(8)]
    assert "2023-11-14 22:13:20" in " ".join(map(str, found.account.notes))


def test_columns_follow_their_rows_through_files_and_the_project(tmp_path):
    first = read(tmp_path / "a.csv", "lajur;suhu;kode", lambda n: f"L{9 + n // 6000};2{n % 7},5;00{n % 3}", 12_000)
    second = read(tmp_path / "b.csv", "lajur;suhu;time", lambda n: f"{5 + n // 4};warm;08:00:0{n}")
    scope = with_more_soundings(with_soundings(Scope.of(), [first]), [second])
    save_project(Project.of(scope), tmp_path / "p.rgis")
    survey = open_project(tmp_path / "p.rgis").shown.survey
    some = survey.soundings.take(np.array([1, 11_999, 12_005]))
    assert [survey.source.names[place] for place in some.file] == ["a.csv", "a.csv", "b.csv"]
    assert [some.line_names[line] for line in some.line] == ["L9", "L10", "6"]
    assert {name: values.tolist() for name, values in some.attributes.items()} == {
        "suhu": ["21.5", "21.5", "warm"],
        "kode": ["001", "002", ""],
    }
    np.testing.assert_array_equal(some.time, [np.nan, np.nan, 8 * 3600 + 5])


def test_what_is_left_out_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(attributes, "MOST_TEXTS", 5)
    found = read(tmp_path / "a.csv", "remark;speed", lambda n: f"ping {n};{n}")
    assert list(found.soundings.attributes) == ["speed"]
    assert [each["names"] for each in found.account.notes if each.key == "attributes-left-out"] == [("remark",)]


def test_names_of_lines_outlive_a_part_with_none():
    bare = Soundings(np.zeros((2, 2)), np.zeros(2))
    both = joined([Soundings(bare.xy, bare.z, np.array([1, 0]), line_names=("A", "B")), bare])
    assert both.line is None and both.attributes["line"].tolist() == ["B", "A", "", ""]
