import numpy as np
import pyogrio.raw
import pytest
import rasterio
import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QPageSize
from PySide6.QtPrintSupport import QPrintDialog
from python_calamine import CalamineWorkbook

from reservoir_gis.cartography.drawing.images import blank_image
from reservoir_gis.gui.dialogs.sheet import SheetDialog
from reservoir_gis.model.particulars import Particulars
from reservoir_gis.model.project import Project
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.workflows.accuracy.map_test import accuracy_statement
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date
from tests.gui.operator import facts
from tests.helpers import (
    CENTRE,
    REFERENCE,
    pdf_page,
    pdf_text,
    silting_bowl,
    word_text,
    write_bowl,
    write_geojson,
    write_rows,
)


@pytest.fixture
def author(user, tmp_path):
    user.drop(*write_bowl(tmp_path))
    user.document.set_method(method="tin", cell=10.0)
    user.type(user.window.data.levels["low_water"], -12)
    user.type(user.window.data.levels["high_water"], 0)
    user.press("Make map")
    return user


def test_check_lines_stay_out_of_the_map_and_the_statement_reaches_every_export(author, tmp_path):
    tab = author.tab("accuracy")
    author.menu("Set lines aside")
    survey = author.scope.survey
    assert len(np.unique(survey.used.xy[:, 0])) == 16 and "Ketelitian horizontal tidak diuji" in tab.words.toPlainText()
    statement = tab.words.toPlainText().splitlines()[1]
    assert "are set aside" in author.window.banner.text.text()
    assert author.window.data.soundings.text() == f"{len(survey.used):,} in use"
    author.menu("Export data…")
    author.press("Save…")
    with rasterio.open(author.give_file(tmp_path / "bed.tif")) as file:
        assert file.tags()["ACCURACY"].startswith(statement)
    author.menu("Map sheet…")
    author.choose(author.dialog(SheetDialog).series, "levels")
    author.press("Save…")
    author.give_file(tmp_path / "sheet.pdf")
    for name, level in (("Low", "-12.00 m"), ("High", "0.00 m")):
        assert statement in (text := pdf_text(tmp_path / f"sheet {name} water.pdf", "-raw")) and level in text
    author.menu("Propose check points…")
    points = author.give_file(tmp_path / "points.gpx")
    assert pyogrio.read_info(points, layer="waypoints", force_feature_count=True)["features"] == 20


def test_the_report_s_numbers_are_the_window_s(author, tmp_path):
    shown = author.tab("capacity").tables.tables
    author.menu("Report…")
    author.press("Save…")
    path = author.give_file(tmp_path / "report.pdf")
    text = pdf_text(path, "-layout")
    for table in shown:
        for row in range(len(table)):
            assert " ".join(column.text(row) for column in table.columns) in text
    assert "Sedimentation" not in text and "SHA-256" in text and author.window.water.volume.text() in text
    assert pdf_page(path, 2, 40).std() > 10
    rows = CalamineWorkbook.from_path(tmp_path / "report.xlsx").get_sheet_by_name("Capacity table").to_python()
    assert [row[2] for row in rows[1:]] == pytest.approx(shown[1].columns[2].values.tolist())


def test_each_headline_figure_is_the_same_in_the_window_the_pdf_the_word_file_and_the_workbook(user, tmp_path):
    bowl = silting_bowl().with_reservoir(particulars=Particulars(left_out=("maps", "sections", "lookup")))
    user.open(Project.of(bring_up_to_date(bowl, Purpose.REPORT)))
    headlines = {
        "Storage": ("Gross storage", "Effective storage", "Dead storage"),
        "Sedimentation": (
            "Net deposit",
            "Net deposit a year",
            "Capacity lost",
            "Dead storage is full in",
        ),
        "Forecast": ("Silt reaches the intake",),
    }
    for ending in (".pdf", ".docx"):
        user.menu("Report…")
        user.choose(user.dialog().kind, ending)
        user.press("Save…")
        user.give_file(tmp_path / "report")
    book, texts = CalamineWorkbook.from_path(tmp_path / "report.xlsx"), []
    texts += [pdf_text(tmp_path / "report.pdf", "-layout"), word_text(tmp_path / "report.docx")]
    conclusions = [text.split("1. Conclusions")[-1].split("Open doubts")[0] for text in texts]
    conclusions.append(" ".join(row[1] for row in book.get_sheet_by_name("Conclusions").to_python()))
    shown = facts(user.tab("capacity")) | facts(sediment := user.tab("sediment"))
    user.press("Forecast")
    shown |= facts(sediment.forecast)
    for title, names in headlines.items():
        rows = {row[0]: row[1] for row in book.get_sheet_by_name(title).to_python()}
        for name in names:
            assert rows[name] == shown[name] and all(f"{name} {shown[name]}" in text for text in texts)
            assert all(shown[name] in text for text in conclusions), name


def test_the_report_dialog_asks_once_and_the_project_keeps_the_answers(author, tmp_path):
    blank_image(60, 20, "#ff0000").save(str(tmp_path / "logo.png"))
    author.menu("Report…")
    dialog = author.dialog()
    author.type(dialog.facts["client"], "<b>Dinas")
    author.type(dialog.facts["datum"], "SHVP")
    author.type(dialog.signatories[1][1], "=A")
    author.press("Maps")
    author.press("Choose…")
    author.give_file(tmp_path / "logo.png")
    assert dialog.width() <= 1366 and dialog.height() <= 700
    author.press("Cancel")
    save_project(author.project, tmp_path / "a.rgis")
    author.open(open_project(tmp_path / "a.rgis"))
    author.menu("Report…")
    dialog = author.dialog()
    assert [dialog.facts[name].text() for name in ("client", "datum")] == ["<b>Dinas", "SHVP"]
    assert [field.text() for field in dialog.signatories[1]] == ["Approved by", "=A", ""]
    assert not dialog.chapters["maps"].isChecked() and dialog.logo.text() == "Remove"
    author.press("Cancel")


def test_printing(author, tmp_path):
    author.menu("Map sheet…")
    author.type(author.dialog().facts["name"], "Waduk Uji")
    author.type(author.dialog().facts["date"], "30/06/2024")
    author.press("Print…")
    dialog = author.dialog(QPrintDialog)
    dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
    dialog.printer().setPageSize(QPageSize(QPageSize.PageSizeId.A5))
    dialog.done(1)
    author.wait()
    assert "DEPTH MAP" in (text := pdf_text(tmp_path / "printed.pdf")) and "Approved by" in text
    assert "Waduk Uji" in text and "2024-06-30" in text and author.scope.survey.year == 2024
    assert max(pdf_page(tmp_path / "printed.pdf", 1, 25.4).shape) == pytest.approx(210, abs=1)


def test_attribute_sample_and_returned_form(user, tmp_path):
    plots = [shapely.Point(CENTRE + np.array([n * 30, 0])).buffer(10) for n in range(100)]
    user.menu("Add a layer…")
    user.give_file(write_geojson(tmp_path / "cover.geojson", plots, name=["Sawah"] * 75 + ["Hutan"] * 25))
    user.tab("accuracy")
    user.press("Attributes…")
    dialog = user.dialog()
    user.press("Draw a sample")
    assert dialog.tables.view.table.columns[2].values == [20, 60, 80]
    user.choose(dialog.tables.choice, 1)
    user.press("Export table…")
    form = user.give_file(tmp_path / "form.csv")
    form.write_text(form.read_text().replace(",\n", ",Sawah\n"))
    user.press("Load the returned form…")
    user.give_file(form)
    assert "60 of 80, or 75.00%" in dialog.verdict.text()


def test_check_points_from_elsewhere_never_reach_the_sheet_and_too_few_are_owned_up_to(author, tmp_path):
    tab = author.tab("accuracy")
    near = write_rows(tmp_path / "a.csv", "x map,y map,x field,y field", CENTRE + np.eye(2), CENTRE + 1.1 * np.eye(2))
    for path, expected in ((REFERENCE / "sni_passing.csv", ""), (near, "fall short of the standard")):
        author.menu("Load check points…")
        author.give_file(path)
        statement = accuracy_statement(author.scope, author.project.standard)
        assert expected in statement and bool(statement) != ("far from this reservoir" in tab.words.toPlainText())
        assert bool(statement) == bool(expected)


def test_a_sheet_opened_while_the_map_is_made_takes_it_up(user, tmp_path):
    user.drop(*write_bowl(tmp_path))
    user.document.set_method(method="tin", cell=10.0)
    user.menu("Map sheet…")
    assert "no map yet" in user.dialog().warning.text()
    user.menu("Make map")
    assert not user.dialog().warning.text()
    user.key(Qt.Key.Key_Return, user.dialog().scale)
    assert "DEPTH MAP" in pdf_text(user.give_file(tmp_path / "sheet.pdf"))
