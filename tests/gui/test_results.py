"""The results beside the map: the room that they leave, the next step, and the dark theme."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDockWidget

from reservoir_gis.cartography.map.picture import map_picture
from reservoir_gis.cartography.map.scene import build_scene
from reservoir_gis.gui.appearance import apply_language
from reservoir_gis.gui.tabs.drawer import JOBS, tab_titles
from reservoir_gis.model.boundary import Boundary
from reservoir_gis.model.project import Project
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from tests.gui.operator import LEFT
from tests.gui.walker import two_surveys
from tests.helpers import CENTRE, bowl_depth, bowl_lines, pixels


def mapped(user):
    user.open(two_surveys())
    user.document.set_method(method="idw", cell=20.0)
    user.window.menus.make_map.trigger()
    user.wait()
    return user


def click_job(user, job):
    bar = user.window.drawer.bar
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(list(JOBS).index(job)).center())
    user.wait()


@pytest.mark.parametrize("code", ["en", "id"])
def test_the_map_stays_large_beside_every_result_on_a_small_screen(new_operator, code):
    apply_language(code)
    user = mapped(new_operator())
    window = user.window
    window.resize(1366, 700)
    user.document.set_method(cell=25.0)  # the map is now out of date, which is a doubt
    user.context.say("A message that runs on to a second line of the banner. " * 2, {"OK": print}, warning=True)
    window.findings.more.setChecked(True)
    for key in tab_titles():
        tab = user.tab(key)
        assert window.banner.isVisible() and window.findings.isVisible() and window.size().toTuple() == (1366, 700)
        assert user.canvas.height() >= 400 and user.canvas.width() >= 600, key
        assert tab.size() == tab.parentWidget().size() and tab.height() >= 540, f"{key} needs scrolling"
        assert window.drawer.tabs.sizeHint().width() <= window.drawer.tabs.width(), key


def test_every_tab_belongs_to_one_job():
    assert sorted(key for keys in JOBS.values() for key in keys) == sorted(tab_titles())


def test_a_job_opens_its_latest_tab_and_the_map_brings_the_panels_back(user, new_operator):
    window, width = mapped(user).window, user.canvas.width()
    user.tab("section")
    assert not window.layers.isVisible() and window.data.isVisible()
    click_job(user, "more")
    assert window.drawer.key == "variogram"
    click_job(user, "storage")
    assert window.drawer.key == "section"
    click_job(user, "map")
    assert window.layers.isVisible() and not window.drawer.isVisible() and user.canvas.width() == width
    click_job(user, "report")
    user.press("Export data")
    user.dialog().reject()
    window.layout_memory.keep()
    assert not any(dock.isHidden() for dock in new_operator().window.findChildren(QDockWidget))


def test_the_map_stands_still_when_a_selection_opens_its_table(user):
    mapped(user).menu("Select")
    corners = CENTRE + np.array([[-300, -200], [-50, 200]])
    before = [user.canvas.mapToGlobal(user.spot(xy)) for xy in corners]
    user.drag(*corners)
    assert user.window.drawer.is_open and len(user.context.selection.ids)
    for _ in ("open", "closed"):
        assert [user.canvas.mapToGlobal(user.spot(xy)) for xy in corners] == before
        user.window.drawer.toggle()
        user.wait()


def test_the_next_step_follows_the_work_and_leads_to_it(user):
    def take(expected):
        user.wait()
        assert user.window.next_step.step == expected
        QTest.mouseClick(user.window.next_step, LEFT, pos=QPoint(8, 8))
        user.wait()

    take("soundings")
    user.dialog().reject()
    whole, xy = two_surveys().shown, bowl_lines(100)
    z = -bowl_depth(xy, 18)
    z[len(z) // 2] -= 40
    spiked = whole.with_survey(soundings=Soundings(xy, z))
    user.open(Project.of(spiked.with_reservoir(boundary=Boundary())))
    take("boundary")
    user.dialog().reject()
    user.open(Project.of(replace(spiked, settings=MethodSettings("idw", cell=20.0))))
    take("shore")
    user.type(user.window.data.levels["shore_level"], 0)
    take("map")
    take("flags")
    user.press("Exclude spikes and stray fixes")
    take("map")  # which compares the surveys too
    assert user.scope.reservoir.compared
    user.open(Project.of(user.scope.with_reservoir(comparison=None)))
    take("compare")
    user.press("Compare")
    take("report")
    assert user.window.drawer.key == "documents"


def test_the_dark_theme_darkens_the_screen_but_not_the_paper(user):
    def paper():
        return pixels(map_picture(build_scene(user.project), 400, 300))

    light, boxes = (mapped(user), paper())[1], user.window.layers.list
    user.document.adjust(user.project.with_layer("monuments", visible=False))
    try:
        user.menu("Dark")
        screen = user.picture().mean(axis=2)
        assert np.median(screen[:, :8]) < 50
        assert screen[-40:-8, 15:60].max() > 200, "the scale bar"
        title = screen[14:38, 14:60]
        assert np.median(title) < 110 and title.max() > 200
        assert pixels(boxes.viewport().grab().toImage())[2:14, :18].mean(axis=2).max() > 130, "the unticked box"
        assert np.abs(paper() - light).max() < 8  # two drawings of one map can differ by a shade at a few pixels
    finally:
        user.menu("Light")
    assert np.median(user.picture()[:, :8]) > 230


def test_a_rejected_variogram_says_what_to_try_and_the_scores_are_explained(user):
    mapped(user).document.set_method(fit="manual", model="spherical", nugget=500.0, partial_sill=1.0, range=100.0)
    words = user.tab("variogram").verdict.text()
    assert "overstates its errors" in words and "smaller nugget" in words and "Q2 is their mean square" in words
    assert "G is 1 for a perfect map" in user.tab("evaluation").notes.text()
