import numpy as np
import pytest

from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.model.levels import Level
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.workflows.editing.levels import with_level
from reservoir_gis.workflows.editing.soundings import (
    EditCounts,
    edit_counts,
    measured_levels,
    with_edits_removed,
    with_levels_edited,
    with_soundings_shifted,
)
from reservoir_gis.workflows.importing.coordinates import with_crs
from reservoir_gis.workflows.importing.files import load_soundings
from reservoir_gis.workflows.importing.into_reservoir import with_more_soundings, with_soundings
from reservoir_gis.workflows.mapping.findings import survey_findings


@pytest.fixture
def read(tmp_path):
    (tmp_path / "a.csv").write_text(
        "x,y,depth\n" + "".join(f"{588000 + 9 * i},{9114000 + i * i},{i + 1}\n" for i in range(4))
    )
    return load_soundings(tmp_path / "a.csv", ImportOptions(crs="EPSG:32749", water_level=100))


def test_edits_survive_every_change_and_can_be_taken_back(read, tmp_path):
    scope = with_soundings_shifted(with_soundings(Scope.of(), [read]), [1, 2], 0.5)
    scope = with_levels_edited(scope, [2, 0], [90, 95])
    np.testing.assert_allclose(scope.survey.soundings.z, [95, 98.5, 90, 96])
    scope = with_crs(with_level(with_more_soundings(scope, [read]), Level.WATER, 110), "EPSG:32750")
    save_project(Project.of(scope), tmp_path / "p.rgis")
    scope = open_project(tmp_path / "p.rgis").shown
    np.testing.assert_allclose(scope.survey.soundings.z, [105, 108.5, 100, 106, 109, 108, 107, 106])
    np.testing.assert_allclose(measured_levels(scope.survey), [109, 108, 107, 106] * 2)
    assert edit_counts(scope.survey) == EditCounts(2, 2, 0)
    assert "edits" in {each.key for each in survey_findings(scope.reservoir, scope.survey)}
    restored = with_edits_removed(scope, np.arange(8)).survey
    np.testing.assert_allclose(restored.soundings.z, [109, 108, 107, 106] * 2)
    np.testing.assert_array_equal(restored.soundings.xy, scope.survey.soundings.xy)
    assert restored.cleaning.measured is None


def test_new_soundings_have_no_edits_and_a_level_must_be_a_number(read):
    scope = with_levels_edited(with_soundings(Scope.of(), [read]), [0], 5)
    assert with_soundings(scope, [read]).survey.cleaning.measured is None
    with pytest.raises(ReservoirError, match="possible level"):
        with_levels_edited(scope, [0], np.nan)
