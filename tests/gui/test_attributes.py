import numpy as np
import pytest
import shapely
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from reservoir_gis.cartography.layers.stack import with_layer
from reservoir_gis.gui.views.plots import Plot
from reservoir_gis.model.chart import Chart, Series
from reservoir_gis.model.features import Features, geometry_array
from tests.gui.operator import LEFT, PLAIN
from tests.helpers import CENTRE

RIGHT = Qt.MouseButton.RightButton
XY = CENTRE + np.array([(20.0 * (n % 10), 60.0 * (n // 10)) for n in range(40)])


@pytest.fixture
def surveyor(user, tmp_path):
    rows = [f"{x},{y},{2 + n % 10},L{8 + n // 10},2024-03-15 08:{n:02}:00,2{n % 3}" for n, (x, y) in enumerate(XY)]
    (path := tmp_path / "log.csv").write_text("\n".join(["x,y,depth,line,time,temperature", *rows]))
    user.drop(path)
    return user


def ask(user, mode, *conditions):
    user.menu("Select by attribute…")
    dialog = user.dialog()
    for place, (field, test, value) in enumerate(conditions):
        if place:
            user.press("Add a condition")
        user.choose(dialog.rows[place].field, field)
        user.choose(dialog.rows[place].test, test)
        QTest.keyClicks(dialog.rows[place].value, value)
    user.choose(dialog.mode, mode)
    return dialog


def select(user, mode, *conditions):
    ask(user, mode, *conditions)
    user.press("Select")
    return user.context.selection.ids.tolist()


def from_menu(user, xy, text):
    QTest.mouseClick(user.canvas, RIGHT, PLAIN, user.spot(xy))
    menu = QApplication.activePopupWidget()
    (action,) = [a for a in menu.actions() if a.text().replace("&", "") == text]
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    user.wait()


def test_conditions_make_and_change_a_selection(surveyor):
    assert select(surveyor, "replace", ("depth", ">", "9,5"), ("line_name", "<", "L10")) == [8, 9, 18, 19]
    assert select(surveyor, "add", ("time", ">=", "08:38")) == [8, 9, 18, 19, 38, 39]
    assert select(surveyor, "remove", ("line_name", "=", "l9")) == [8, 9, 38, 39]
    assert select(surveyor, "intersect", ("temperature", "=", "22")) == [8, 38]
    shown = {column.name: column.text(38) for column in surveyor.tab("selection").table.table.columns}
    assert (shown["Survey line"], shown["Time"]) == ("L11", "2024-03-15 08:38:00")
    dialog = ask(surveyor, "replace", ("depth", ">", "deep"))
    assert "not a number" in dialog.count.text() and not dialog.ok.isEnabled()


def test_identify_needs_no_map_and_lists_every_layer(surveyor):
    plots = Features("polygons", geometry_array([shapely.Point(XY[12]).buffer(30)]), {"owner": np.array(["A"], object)})
    surveyor.document.edit("Layer", with_layer(surveyor.project, "Plots", plots)[0])
    surveyor.wait()
    from_menu(surveyor, XY[12], "Identify here")
    layers, names, values = (column.values for column in surveyor.tab("identify").attributes.table.columns)
    assert list(filter(None, layers)) == ["Soundings", "Plots"]
    assert {"Survey line": "L9", "owner": "A"}.items() <= dict(zip(names, values)).items()


def test_the_menu_of_the_map(surveyor):
    from_menu(surveyor, XY[12], "Copy the coordinates")
    copied = [float(text) for text in QApplication.clipboard().text().split("\t")]
    assert copied == pytest.approx(XY[12], abs=surveyor.canvas.view.scale)
    from_menu(surveyor, XY[12], "Select this line")
    from_menu(surveyor, XY[12], "Exclude")
    assert surveyor.scope.survey.cleaning.excluded.tolist() == list(range(10, 20))
    from_menu(surveyor, XY[0], "Draw a section from here")
    surveyor.click(XY[9])
    QTest.mouseClick(surveyor.canvas, RIGHT, PLAIN, surveyor.spot(XY[9]))
    assert QApplication.activePopupWidget() is None
    assert surveyor.document.sketches["section"].length == pytest.approx(180, abs=3)


def test_the_menu_asks_for_the_line_of_a_sounding(surveyor, qtbot):
    with qtbot.waitSignal(surveyor.document.line_wanted) as asked:
        from_menu(surveyor, XY[12], "Open this line in the editor")
    assert asked.args == [12]


def test_the_menu_of_a_plot(user):
    plot = Plot(user.context)
    plot.show_chart(Chart("T", "Level", "Area", [Series("a", np.array([1, np.nan, 2]), np.array([3.5, 0, 4]))]))
    plot.show()
    plot.plot.setXRange(50, 60)
    user.wait()
    QTest.mouseClick(plot.view.viewport(), RIGHT)
    assert plot.menu.isVisible()
    plot.menu.close()
    reset, _, picture, data = plot.menu.actions()
    for action in (reset, data):
        action.trigger()
    user.wait()
    assert plot.plot.viewRange()[0][1] < 3
    assert QApplication.clipboard().text() == "Series\tLevel\tArea\na\t1\t3.5\na\t2\t4\n"
    picture.trigger()
    user.wait()
    assert not QApplication.clipboard().image().isNull()
    plot.deleteLater()
