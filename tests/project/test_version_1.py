"""What 0.1.0 stored as sentences comes back as findings, in either language."""

import json
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from reservoir_gis.project.file import open_project
from reservoir_gis.project.migrations import version_1_sentences
from reservoir_gis.project.migrations.version_1_sentences import finding_in, message_in
from reservoir_gis.support.language import set_language
from reservoir_gis.workflows.storage.capacity import capacity_of
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date
from tests.helpers import shared

WORDINGS_1 = json.loads(Path(version_1_sentences.__file__).with_name("version_1_wordings.json").read_text("utf-8"))


@pytest.mark.parametrize("code", ["en", "id"])
def test_every_wording_is_recognised_and_can_be_worded_again(code):
    for wording, key in WORDINGS_1[code].items():
        found = message_in(re.sub(r"\{\w+\}", "17", wording))
        assert found.key == key and "{" not in str(found)


def test_numbers_and_methods_within_a_sentence_change_language():
    stored = (
        "Validasi silang 10 jalur memilih Berpandu tepi (88%) + Spline, tegangan 0,4 (12%). "
        "Galat diperkirakan hingga sekitar 1.005,15 m (RMS)."
    )
    said = str(finding_in(stored))
    assert "10 lines" in said and "Shore-guided (88%) + Spline, tension 0.4 (12%)" in said and "1,005.15 m" in said
    assert str(message_in("Otomatis: Berpandu tepi, campuran")) == "Automatic: Shore-guided, blended"


def test_an_unknown_sentence_keeps_its_words_and_its_warning():
    found = finding_in("⚠ Something else.")
    assert (str(found), found.weight) == ("Something else.", "doubt")


@pytest.mark.parametrize(("code", "word"), [("en", "Automatic"), ("id", "Otomatis")])
def test_the_released_project_is_worded_in_either_language(code, word):
    set_language(code)
    reservoir = open_project(shared("released/version-1.rgis")).shown.reservoir
    assert reservoir.comparison.method.key == "change-interpolated"
    for survey in reservoir.surveys:
        assert str(survey.bed.method).startswith(word)
        assert "unrecognised" not in {each.key for each in (*survey.source.findings, *survey.bed.findings)}


def test_surveys_that_were_compared_without_maps_get_the_comparisons_beds(tmp_path):
    path = shutil.copyfile(shared("released/version-1.rgis"), tmp_path / "old.rgis")
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("DELETE FROM maps")
    scope = open_project(path).shown
    earlier, later = (capacity_of(scope.at(key)).gross.value for key in scope.reservoir.keys)
    assert earlier - later == pytest.approx(850_761.7, rel=1e-6)  # as 0.1.0 and 0.2.0 give the net deposit
    assert bring_up_to_date(scope, Purpose.REPORT) == scope


@pytest.mark.parametrize(("first", "own"), [(150.0, False), (140.0, True), (None, True)])
def test_a_survey_whose_levels_differed_keeps_them_as_its_own(tmp_path, first, own):
    path = shutil.copyfile(Path(__file__).parents[1] / "data" / "version-1.rgis", tmp_path / "old.rgis")
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE surveys SET low_water = 150, high_water = 183")
        database.execute("UPDATE surveys SET low_water = ? WHERE year = 2004", (first,))
    reservoir = open_project(path).shown.reservoir
    earliest, *others = reservoir.surveys
    assert (reservoir.levels_of(earliest).low_water, earliest.own_levels is not None) == (first, own)
    assert {(reservoir.levels_of(survey).low_water, survey.own_levels) for survey in others} == {(150, None)}
