import numpy as np
import pyogrio.raw
import pyproj
import pytest
import shapely
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.operator import LEFT
from tests.helpers import CENTRE, bowl_depth, bowl_lines, pixels, write_bowl, write_geojson

SHIFT, CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
OFFSETS = bowl_lines() - CENTRE


def at(x, y):
    return CENTRE + np.array([x, y])


def within(x0, y0, x1, y1):
    return set(np.flatnonzero(shapely.contains_xy(shapely.box(x0, y0, x1, y1), *OFFSETS.T)))


@pytest.fixture
def surveyor(user, tmp_path):
    user.drop(*write_bowl(tmp_path))
    user.tab("selection")
    user.document.zoom_wanted.emit((*at(-150, -150), *at(150, 150)))
    user.menu("Select")
    return user


def selected(user):
    return set(user.context.selection.ids)


def test_box_circle_lasso_and_click(surveyor):
    surveyor.drag(at(100, 100), at(0, 0))
    assert selected(surveyor) == within(0, 0, 100, 100)
    assert tuple(surveyor.colour_at(at(25, 45))) == (255, 176, 0)
    surveyor.drag(at(-100, 0), at(-50, 50), keys=SHIFT)
    surveyor.drag(at(50, 0), at(100, 100), keys=CONTROL)
    assert selected(surveyor) == within(0, 0, 50, 100) | within(-100, 0, -50, 50)
    surveyor.key(Qt.Key.Key_Escape)
    assert not selected(surveyor)
    surveyor.click(at(26, 15))
    assert selected(surveyor) == within(20, 10, 30, 20)
    surveyor.menu("Circle")
    surveyor.drag(at(25, 5), at(25, 40))
    assert selected(surveyor) == within(20, -30, 30, 40)
    surveyor.menu("Lasso")
    surveyor.drag(at(0, 0), at(100, 0), at(100, 50), at(50, 50), at(50, 100), at(0, 100))
    assert selected(surveyor) == within(0, 0, 100, 100) - within(50, 50, 100, 100)


def test_the_table_is_linked_both_ways_and_sorts(surveyor):
    tab = surveyor.tab("selection")
    surveyor.drag(at(0, 0), at(100, 100))
    assert set(tab.table.chosen_rows()) == within(0, 0, 100, 100)
    assert f"mean {bowl_depth(bowl_lines()[sorted(selected(surveyor))]).mean():.2f} m" in tab.summary.text()
    surveyor.key(Qt.Key.Key_Escape)
    header = tab.table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(3) + 12, 8))
    surveyor.wait()
    QTest.mouseClick(tab.table.viewport(), LEFT, pos=QPoint(10, 8))
    assert selected(surveyor) == {np.argmin(bowl_depth(bowl_lines()))}


def test_exclude_undo_copy_and_export(surveyor, tmp_path):
    surveyor.menu("Select by range…")
    for field, value in zip(surveyor.dialog().box, (*at(0, 0), *at(100, 100))):
        surveyor.type(field, value)
    surveyor.press("Select")
    surveyor.press("Copy")
    assert len(QApplication.clipboard().text().splitlines()) == 21
    for name in ("a.shp", "a.csv"):
        surveyor.menu("Export selection…")
        assert pyogrio.read_info(surveyor.give_file(tmp_path / name))["features"] == 20
    surveyor.press("Exclude")
    survey = surveyor.scope.survey
    assert (len(survey.soundings), len(survey.used)) == (len(OFFSETS), len(OFFSETS) - 20)
    surveyor.menu("Undo")
    assert not len(surveyor.scope.survey.cleaning.excluded)
    surveyor.menu("Redo")
    surveyor.drag(at(0, 0), at(50, 100))
    surveyor.press("Restore")
    assert set(surveyor.scope.survey.cleaning.excluded) == within(50, 0, 100, 100)


def test_layers_work_with_no_survey_and_are_reprojected(user, tmp_path):
    plots = write_geojson(
        tmp_path / "plots.geojson", [shapely.Point(at(x, 0)).buffer(80) for x in (0, 200)], name=["Sawah", "Kebun"]
    )
    degrees = pyproj.Transformer.from_crs(32749, 4326, always_xy=True).transform(*at(200, 0))
    posts = write_geojson(tmp_path / "posts.geojson", [shapely.Point(degrees)], epsg=None, name=["<b>Post</b>"])
    for path in (plots, posts):
        user.menu("Add a layer…")
        user.give_file(path)
    user.hover(user.spot(at(200, 0)))
    assert user.window.status.readout.text().endswith("posts: <b>Post</b>")
    user.hover(user.spot(at(0, 0)))
    assert user.window.status.readout.text().endswith("plots: Sawah")
    user.menu("Style and labels…")
    user.choose(user.dialog().label, "name")
    user.press("OK")
    user.menu("Move down")
    assert user.window.layers.list.item(1).text() == "posts"
    assert [layer.style.label for layer in user.project.layers if layer.name == "posts"] == ["name"]
    user.menu("Remove the layer")
    assert [layer.name for layer in user.project.layers if layer.name] == ["plots"]


def test_measure(surveyor):
    surveyor.menu("Measure")
    for corner in (at(0, 0), at(100, 0), at(100, 80)):
        surveyor.click(corner)
    surveyor.key(Qt.Key.Key_Return)
    words = surveyor.window.banner.text.text().replace(",", "").split()
    assert (float(words[1]), float(words[5])) == pytest.approx((180, 4000), rel=0.04)


def test_index_inspector_and_its_study(surveyor, tmp_path):
    tab = surveyor.tab("index")
    surveyor.choose(tab.build, 0.5)
    surveyor.drag(at(0, 0), at(100, 100))
    assert "found 20 boxes" in tab.facts.text() and len(surveyor.document.marks["index"]) == 2
    surveyor.press("Run the reinsertion study")
    assert [len(table) for table in tab.tables.tables] == [3, 30]
    surveyor.press("Save plot…")
    assert pixels(surveyor.give_file(tmp_path / "plot.png")).std() > 10
    surveyor.press("Export table…")
    assert surveyor.give_file(tmp_path / "study.csv").read_text("utf-8-sig").startswith("Share (%),Build (ms)")
