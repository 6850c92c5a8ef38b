import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QFileDialog,
    QLabel,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QScrollArea,
    QTableView,
    QToolButton,
    QWidget,
)

from reservoir_gis.gui.app import Program
from reservoir_gis.gui.appearance import apply_language
from reservoir_gis.gui.tabs.drawer import tab_titles
from reservoir_gis.model.project import Project
from reservoir_gis.project.file import open_project
from reservoir_gis.workflows.importing.examples import demo_example
from scripts import translations
from tests.helpers import write_bowl


def words(text):
    return set(re.findall(r"[a-z]{3,}", re.sub(r"<[^>]*>|\{\w+\}|--[a-z-]+|&nbsp;|&", "", text).lower()))


def shown_texts(window):
    for widget in window.findChildren(QWidget):
        yield from (widget.toolTip(), widget.windowTitle())
        if isinstance(widget, QLabel | QAbstractButton):
            yield widget.text()
        elif isinstance(widget, QLineEdit):
            yield widget.placeholderText()
        elif isinstance(widget, QPlainTextEdit):
            yield widget.toPlainText()
        elif isinstance(widget, QComboBox):
            yield from map(widget.itemText, range(widget.count()))
        elif isinstance(widget, QTableView):
            for column in range((model := widget.model()).columnCount()):
                yield model.headerData(column, Qt.Orientation.Horizontal) or ""
                yield model.index(0, column).data() or ""
    for action in window.findChildren(QAction):
        yield from (action.text(), action.toolTip()) if action.associatedObjects() else ()


@pytest.fixture
def pengguna(new_operator, demo):
    apply_language("id")
    user = new_operator()
    user.window.resize(1366, 740)
    named = demo_example().reservoir  # its name and datum are in the language in which it is opened
    user.open(Project.of(demo.with_reservoir(name=named.name, coordinates=named.coordinates)))
    user.document.set_method(method="idw", cell=10.0)
    return user


def test_no_english_shows_in_indonesian_and_all_fits_a_small_screen(pengguna):
    english = set().union(*map(words, translations.source_messages()))
    english -= set().union(*(words(entry.string) for entry in translations.read("id") if entry.id))
    english -= {"language", "zone"}  # the menu that must be found in either language, and the names of CRSs
    texts, too_wide = set(), []
    for key in tab_titles():
        tab = pengguna.tab(key)
        too_wide += [key] * (tab.width() > tab.parentWidget().width())
    for text in (
        "Ekspor gambar…",
        "Lembar peta…",
        "Ekspor data…",
        "Pilih menurut rentang…",
        "Tambah survei…",
        "Tentang",
    ):
        pengguna.menu(text)
        texts |= set(shown_texts(pengguna.window))
        pengguna.dialog().reject()
    assert {text for text in texts if words(text) & english} == set()
    panels = [area for area in pengguna.window.findChildren(QScrollArea) if area.isVisible()]
    assert not too_wide and not [area.widget() for area in panels if area.horizontalScrollBar().isVisible()]
    assert (
        pengguna.window.width() == 1366
        and not pengguna.window.findChild(QToolButton, "qt_toolbar_ext_button").isVisible()
    )
    assert pengguna.window.drawer.bar.sizeHint().width() <= pengguna.window.drawer.bar.width()
    pengguna.menu("Buka…")
    assert {"&Buka", "Batal"} <= {
        button.text().replace("&Batal", "Batal")
        for button in pengguna.dialog(QFileDialog).findChildren(QAbstractButton)
    }


@pytest.mark.parametrize("code", ["en", "id"])
def test_no_two_entries_of_a_menu_share_a_mnemonic_or_a_shortcut(new_operator, code):
    apply_language(code)
    window = new_operator().window
    for menu in (window.menuBar(), *window.findChildren(QMenu)):
        letters = re.findall(r"&(\w)", " ".join(action.text() for action in menu.actions()).lower())
        assert len(letters) == len(set(letters)), [action.text() for action in menu.actions()]
    keys = [key.toString() for action in window.findChildren(QAction) for key in action.shortcuts()]
    assert len(keys) == len(set(keys))


def test_switching_the_language_keeps_the_work_its_file_and_its_undo(new_operator, qtbot, tmp_path):
    program = Program()
    user = new_operator(first := program.window)
    user.drop(*write_bowl(tmp_path))
    user.document.set_method(method="idw", cell=10.0)
    user.press("Make map")
    user.menu("Save")
    user.give_file(tmp_path / "p.rgis")
    user.type(user.window.data.name, "Blue")
    volume = user.window.water.volume.text()
    user.action("Bahasa Indonesia").trigger()
    qtbot.waitUntil(lambda: program.window is not first)
    user = new_operator(program.window)
    user.wait()
    assert user.window.water.volume.text() == volume.replace(".", ",").replace("million", "juta")
    assert "5 titik acuan, pangkat 2" in user.window.method.notes.text() and user.window.method.stale.isHidden()
    assert user.window.isWindowModified() and user.scope.reservoir.name == "Blue"
    user.menu("Simpan")
    assert open_project(tmp_path / "p.rgis").shown.reservoir.name == "Blue"
    user.menu("Urungkan")
    assert user.scope.reservoir.name == ""
