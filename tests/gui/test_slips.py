"""What the window does when its user errs, or changes their mind."""

from dataclasses import replace
from itertools import compress

import numpy as np
import pyproj
import pytest
import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from reservoir_gis.cartography.layers.stack import with_layer
from reservoir_gis.cartography.map.scene import title_of
from reservoir_gis.model.display import Theme
from reservoir_gis.model.features import Features
from reservoir_gis.model.scope import Scope
from reservoir_gis.workflows.sediment.comparing import compare
from tests.gui.operator import facts
from tests.helpers import CENTRE, DEPTH, bowl_depth, bowl_lines, write_bowl, write_rows, write_workbook


@pytest.fixture
def keeper(user, tmp_path):
    shore, depths = write_bowl(tmp_path)
    user.drop(shore, depths.rename(tmp_path / "bowl 2004.csv"))
    user.choose(user.window.method.fields["method"], "tin")
    user.type(user.window.method.fields["cell"], 10)
    user.press("Make map")
    return user


def said(user):
    return user.window.banner.text.text() if user.window.banner.isVisible() else ""


def test_the_map_moves_with_its_depths_and_a_wild_level_is_doubted(keeper, tmp_path):
    levels, tab = keeper.window.data.levels, keeper.tab("capacity")
    volume = facts(tab)["Volume"]
    keeper.type(levels["water_level"], 183)
    assert np.nanmin(keeper.scope.survey.bed.surface.z) == pytest.approx(183 - DEPTH, abs=0.1)
    assert facts(tab)["Volume"] == volume and not tab.stale.isVisible() and not said(keeper)
    keeper.type(levels["shore_level"], 1830)
    assert "1,647 m above the highest sounding" in said(keeper) and tab.stale.isVisible()
    tab.tables.view.export()
    path = keeper.give_file(tmp_path / "storage.csv")
    assert "out of date" in said(keeper) and "out of date" in path.read_text(encoding="utf-8")


def test_undo_in_a_field_undoes_the_level_and_the_next_one_counts(keeper):
    field = keeper.window.data.levels["shore_level"]
    keeper.type(field, 1.5)
    undo = QKeyEvent(QKeyEvent.Type.ShortcutOverride, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    undo.ignore()
    QApplication.sendEvent(field, undo)
    assert not undo.isAccepted()
    field.undo()
    keeper.type(field, 2.5)
    assert keeper.scope.survey.shore_level == 2.5


def test_surveys_are_compared_in_order_of_time_and_twins_are_pointed_out(keeper, tmp_path):
    xy = bowl_lines()
    later = write_rows(tmp_path / "2014.csv", "x,y,depth", xy, np.minimum(bowl_depth(xy), 15))
    keeper.drop(later)
    keeper.press("OK")
    tab, (first, second) = keeper.tab("sediment"), keeper.scope.reservoir.surveys
    keeper.choose(tab.earlier, second.key)
    keeper.choose(tab.later, first.key)
    keeper.press("Compare")
    assert facts(tab)["Surveys"] == "2004 to 2014" and keeper.project.display.theme == "change"
    keeper.press("Make map")
    assert keeper.project.display.theme == "depth"
    keeper.drop(later)
    keeper.press("OK")
    assert "another survey of 2014" in said(keeper)
    keeper.document.undo()
    assert not said(keeper)


def test_a_book_from_elsewhere_is_doubted_and_counted_alone(keeper, tmp_path):
    monuments = [("patok", "x", "y"), ("A", 300_000, 9_200_000), ("B", 300_100, 9_200_000)]
    rows = [("TAHUN 2019",), ("Cross 1 : A - B",), ("jarak", "elevasi"), (0, 9), (50, 2), (100, 9)]
    keeper.drop(write_workbook(tmp_path / "buku.xlsx", Patok=monuments, Ukur=rows))
    assert "from this reservoir" in keeper.dialog().account.toPlainText()
    keeper.press("Import")
    assert keeper.scope.survey.year == 2019 and said(keeper).startswith("Loaded 3 soundings")


def test_a_line_or_a_range_that_misses_is_explained(keeper):
    keeper.tab("section")
    keeper.document.sketch("section", shapely.LineString([CENTRE + 2000, CENTRE + 3000]))
    assert "crosses no map" in keeper.tab("section").notice.text()
    keeper.menu("Select by range…")
    for field, degrees in zip(keeper.dialog().box, (111, -9, 112, -8)):
        keeper.type(field, degrees)
    keeper.press("Select")
    assert "misses the layer" in said(keeper)


def test_a_layer_that_cannot_be_converted_does_not_hold_up_a_survey(user, tmp_path):
    one_way = pyproj.CRS("+proj=wag7 +datum=WGS84").to_wkt()
    user.open(with_layer(user.project, "World", Features("points", np.array([[0.0, 0], [4e6, 2e6]]), {}, one_way))[0])
    user.drop(*write_bowl(tmp_path))
    assert not user.dialog() and user.canvas.scene.bounds == user.scope.reservoir.boundary.shape.bounds
    assert user.window.layers.list.item(0).text() == "(off the map) World"


def test_a_result_for_a_hidden_tab_waits_and_is_dropped_if_the_survey_changes(user, tmp_path):
    xy = bowl_lines()
    depth = bowl_depth(xy)
    depth[-400] = 60
    user.drop(write_rows(tmp_path / "a.csv", "x,y,depth", xy, depth))
    whole, drawer = user.project, user.window.drawer
    for count, spikes in ((100, "0"), (len(xy), "1")):
        user.open(whole)
        drawer.open_tab("quality")
        drawer.open_tab("index")
        if count < len(xy):
            fewer = user.scope.survey.soundings.take(np.arange(count))
            user.document.adjust(whole.with_scope(user.scope.with_survey(soundings=fewer)))
        user.wait()
        assert not user.document.marks.get("quality")
        assert user.tab("quality").counts["spikes"].text() == spikes and user.document.marks["quality"]


def test_two_surveys_with_no_year_are_not_given_a_span_of_years(keeper):
    undated = (replace(keeper.scope.survey, year=None, key=key) for key in "ab")
    reservoir = replace(keeper.scope.reservoir, name="Bowl", surveys=tuple(undated))
    scope = compare(Scope(reservoir, "a", keeper.project.settings), ("a", "b"))
    project = keeper.project.with_scope(scope).with_display(theme=Theme.CHANGE)
    keeper.window.context.document.edit("", project)
    assert "Surveys" not in facts(keeper.tab("sediment")) and "Deposit" in facts(keeper.tab("sediment"))
    assert title_of(project) == "Bowl"
    assert title_of(project.with_scope(scope.with_reservoir(name=""))) == "Map of deposit and scour"


def test_a_name_too_long_for_its_field_ends_in_an_ellipsis(keeper):
    field, name = keeper.window.data.name, "Waduk Serbaguna Gajah Mungkur Wonogiri Jawa Tengah"
    field.clearFocus()

    def picture(text):
        field.show_text(text)
        return field.grab().toImage()

    shortened = [picture(name[:length] + "…") for length in range(4, 20)]
    fitting = [field.fontMetrics().horizontalAdvance(name[:length] + "…") < field.width() for length in range(4, 20)]
    assert picture(name) in list(compress(shortened, fitting)) and field.text() == name
