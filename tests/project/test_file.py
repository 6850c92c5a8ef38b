import math
import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest
import shapely

from reservoir_gis import ReservoirError
from reservoir_gis.model.boundary import Waterline
from reservoir_gis.model.display import Theme
from reservoir_gis.model.grid import Surface
from reservoir_gis.model.levels import OperatingLevels
from reservoir_gis.model.particulars import Particulars, Signatory
from reservoir_gis.model.project import Project
from reservoir_gis.model.sediment import Comparison
from reservoir_gis.model.survey import Source, SourceFile, SurveyKind
from reservoir_gis.project import migrations
from reservoir_gis.project.arrays import get_array, put_array
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.project.locking import Claim
from reservoir_gis.support.findings import Amount, finding, phrase
from reservoir_gis.support.progress import SILENT
from reservoir_gis.workflows.core.currency import is_stale
from tests.helpers import ROOT
from tests.project.sample import sample_project


def assert_same(a, b, computed=False):
    """Measured data comes back exactly, and computed grids to float32's precision."""
    if is_dataclass(a):
        for field in fields(a):
            is_grid = isinstance(a, Surface | Comparison) and isinstance(getattr(a, field.name), np.ndarray)
            assert_same(getattr(a, field.name), getattr(b, field.name), is_grid)
    elif isinstance(a, tuple | dict):
        assert type(a) is type(b) and len(a) == len(b)
        for key in a if isinstance(a, dict) else range(len(a)):
            assert_same(a[key], b[key])
    elif computed:
        np.testing.assert_allclose(a, b, rtol=2.0**-24, strict=True)
    elif isinstance(a, np.ndarray) and a.dtype != object:
        np.testing.assert_array_equal(a, b, strict=True)
    else:
        assert np.all(a == b)


@pytest.fixture
def saved(tmp_path):
    save_project(sample_project(), tmp_path / "a b#1.rgis")
    return tmp_path / "a b#1.rgis"


def change(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def with_reservoir(project, **changes):
    return project.with_scope(project.shown.with_reservoir(**changes))


def test_everything_comes_back(saved):
    assert_same(sample_project(), open_project(saved))


def test_the_particulars_come_back(tmp_path):
    signing = (Signatory("Approved by", "<b>A</b>", "=1+1"), Signatory("Checked by"))
    particulars = Particulars(client="Dinas é", logo="AAEC", signatories=signing, left_out=("maps",))
    save_project(with_reservoir(sample_project(), particulars=particulars), tmp_path / "a.rgis")
    back = open_project(tmp_path / "a.rgis").shown.reservoir.particulars
    assert back == particulars and back.logo_data == bytes([0, 1, 2])


@pytest.mark.parametrize("version", range(1, migrations.current_version() + 1))
def test_a_file_of_every_version_opens_whole(version):
    assert_same(sample_project(), open_project(ROOT / "tests" / "data" / f"version-{version}.rgis"))


def test_findings_come_back_as_data(tmp_path):
    spikes = finding("spikes", count=3).at(np.array([[1.0, 2.0]])).about("a.csv")
    skipped = finding("skipped", count=2, reason=phrase("no-fix"), lines="3–4")
    walls = finding("vertical-walls", shore=Amount(183, 2), level=Amount(185, 2))
    project = sample_project()
    scope = project.shown.with_survey(source=Source(findings=(spikes, skipped, walls)), level_assumed=True)
    project = project.with_scope(scope.with_reservoir(accepted=(skipped,), levels=OperatingLevels(flood_level=185.0)))
    save_project(project, tmp_path / "a.rgis")
    assert_same(project, open_project(tmp_path / "a.rgis"))


def test_a_surveys_own_waterline_kind_and_drafts_come_back(tmp_path):
    project = sample_project()
    scope = project.shown.with_survey(
        kind=SurveyKind.HARD_BOTTOM,
        waterline=Waterline(181.5, shapely.MultiPolygon([shapely.box(0, 0, 9, 9)]), from_terrain=True),
        source=Source((SourceFile("log.csv", 0.2), SourceFile("log.csv", 0.8))),
    )
    save_project(project.with_scope(scope), tmp_path / "a.rgis")
    assert_same(scope.survey, open_project(tmp_path / "a.rgis").shown.survey)


@pytest.mark.parametrize("kind", ["<f8", "<f4", "<i8", "<i4", "|b1", "|u1"])
@pytest.mark.parametrize("shape", [(0,), (0, 2), (1,), (37, 5)])
def test_packing_keeps_every_bit(saved, kind, shape):
    size = np.dtype(kind).itemsize * math.prod(shape)
    values = np.random.default_rng(0).integers(0, 2 if kind == "|b1" else 256, size, np.uint8).view(kind).reshape(shape)
    with closing(sqlite3.connect(saved)) as database:
        back = get_array(database, put_array(database, values, False, SILENT), SILENT)
    assert (back.shape, back.dtype, back.tobytes()) == (shape, values.dtype, values.tobytes())


def test_a_saved_map_is_not_stale(demo, tmp_path):
    save_project(Project.of(replace(demo, settings=demo.survey.bed.settings)), tmp_path / "a.rgis")
    assert not is_stale(open_project(tmp_path / "a.rgis").shown)


def test_settings_and_choices_of_a_later_release_are_passed_over(saved):
    change(
        saved,
        """
        UPDATE project SET settings = json_set(settings, '$.smoothing', 3), display = json_set(display, '$.theme', 'x');
        UPDATE maps SET settings = json_set(settings, '$.smoothing', 3);
        ALTER TABLE surveys ADD COLUMN boat TEXT;
        """,
    )
    assert_same(sample_project().with_display(theme=Theme.DEPTH), open_project(saved))


def test_migration_works_on_a_copy(saved, monkeypatch):
    before = saved.read_bytes()
    monkeypatch.setattr(
        migrations,
        "STEPS",
        [*migrations.STEPS, lambda database: database.execute("UPDATE reservoirs SET place = 'migrated'")],
    )
    assert open_project(saved).shown.reservoir.place == "migrated"
    assert saved.read_bytes() == before


def test_a_newer_file_is_refused(saved):
    change(saved, f"PRAGMA user_version = {migrations.current_version() + 1}")
    with pytest.raises(ReservoirError, match="newer version"):
        open_project(saved)


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(path.read_bytes()[:-5000]),
        lambda path: path.write_bytes(b"x,y,z\n1,2,3\n" * 50),
        lambda path: change(
            path, "UPDATE arrays SET data = (SELECT data FROM arrays WHERE id = 1) WHERE shape = '[2]'"
        ),
        lambda path: change(path, "DELETE FROM soundings"),
        lambda path: change(path, "UPDATE project SET display = json_set(display, '$.reservoir', 9)"),
        lambda path: change(path, "DELETE FROM cleanings"),
        lambda path: change(path, "DELETE FROM boundaries"),
    ],
)
def test_damage_is_noticed(saved, damage):
    damage(saved)
    with pytest.raises(ReservoirError, match="damaged"):
        open_project(saved)


def test_a_second_claim_is_refused_until_the_first_ends(saved):
    with Claim(saved), pytest.raises(ReservoirError, match="another window"):
        Claim(saved)
    Claim(saved).release()
    assert list(saved.parent.iterdir()) == [saved]


def test_a_project_whose_path_is_as_long_as_windows_allows(tmp_path):
    folder = tmp_path / ("f" * (240 - len(str(tmp_path)) - 1))
    folder.mkdir()
    path = folder / "Waduk Sermo 1.rgis"
    assert len(str(path)) == 259
    with Claim(path):
        save_project(sample_project(), path)
    assert_same(sample_project(), open_project(path))
    assert list(folder.iterdir()) == [path]


def test_a_full_disk_leaves_the_old_project(saved, monkeypatch):
    connect = sqlite3.connect

    def small_disk(*arguments, **options):
        database = connect(*arguments, **options)
        database.execute("PRAGMA max_page_count = 8")
        return database

    monkeypatch.setattr(sqlite3, "connect", small_disk)
    with pytest.raises(ReservoirError, match="disk is full"):
        save_project(with_reservoir(sample_project(), name="New"), saved)
    assert_same(sample_project(), open_project(saved))


def test_a_read_only_folder_or_file(saved, monkeypatch):
    saved.chmod(0o444)
    with pytest.raises(ReservoirError, match="read-only"):
        save_project(sample_project(), saved)

    def refuse(*_):  # permissions do not bind the root user, as whom tests may run
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr("os.mkdir", refuse)
    with pytest.raises(ReservoirError, match="folder is read-only"):
        save_project(sample_project(), saved.with_name("other.rgis"))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_killed_at_100_moments_of_saving(tmp_path):
    ran = subprocess.run(
        [sys.executable, "-m", "tests.project.killing", tmp_path], cwd=ROOT, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    whole, interrupted = map(int, ran.stdout.split())
    assert whole == 100 and interrupted > 30
