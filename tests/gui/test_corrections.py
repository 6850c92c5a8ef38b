import numpy as np
import pytest

from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.workflows.importing.files import load_soundings
from reservoir_gis.workflows.importing.into_reservoir import with_soundings
from tests.boat import boat_run, write_run
from tests.helpers import write_rows


def test_corrections_are_proposed_previewed_applied_and_undone(user, tmp_path):
    files = (
        write_run(tmp_path / "a.csv", delay=1),
        write_run(tmp_path / "b.csv", delay=1, day=1, turned=True, deeper=0.3),
    )
    before = with_soundings(Scope.of(), [load_soundings(file) for file in files])
    user.open(Project.of(before))
    user.menu("Corrections…")
    dialog = user.dialog()
    user.type(dialog.temperature, 25)
    user.press("Use it")
    user.press("Add these offsets")
    user.press("Load a track…")
    user.give_file(write_rows(tmp_path / "rtk.csv", "time,x,y", *boat_run()[:2]))
    assert "no fix at the time of 4,200 soundings" in dialog.message.text()
    user.press("Remove")
    names, rms = (column.values for column in dialog.effects.table.columns[:2])
    assert names == ["As measured", "Speed of sound", "Delay", "Level offsets"] and rms[0] > 0.3 > 0.08 > rms[-1]
    assert user.scope.survey.cleaning.measured is None
    user.press("Apply")
    given = user.scope.survey.cleaning.corrections
    assert (given.sound_speed, given.delay) == pytest.approx((1496.7, 1), abs=0.2)
    user.menu("Undo")
    np.testing.assert_array_equal(user.scope.survey.soundings.z, before.survey.soundings.z)
