from types import SimpleNamespace

from PySide6.QtCore import Qt
from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPrinter

from reservoir_gis.cartography.drawing.images import blank_image
from reservoir_gis.gui.dialogs.printing import set_paper
from reservoir_gis.model.outputs import PAPERS, SheetOptions
from reservoir_gis.project.file import open_project, save_project
from tests.helpers import pdf_page, pdf_text, write_bowl

CHOICES = {
    "Map sheet…": {
        "paper": PAPERS["A3"],
        "landscape": False,
        "dpi": 150,
        "scale": 2500,
        "title": "Peta",
        "number": "B-1",
    },
    "Cross-section sheets…": {"paper": PAPERS["A2"], "lines": "survey", "vertical_scale": 500, "kind": "DXF"},
    "Export picture…": {"columns": 900, "rows": 700, "extent": False},
    "Export data…": {"product": "contours", "kind": "DXF", "interval": 2, "level": -3},
}


def test_every_choice_comes_back_and_the_command_uses_it(user, cli, tmp_path):
    user.drop(*write_bowl(tmp_path))
    user.document.set_method(method="tin", cell=10.0)
    user.press("Make map")
    for menu, choices in CHOICES.items():
        user.menu(menu)
        for name, value in choices.items():
            field = getattr(user.dialog(), name)
            (user.choose if hasattr(field, "offer") else user.type)(field, value)
        user.press("Cancel")
    user.menu("Map sheet…")
    user.press("Spot depths")
    user.dialog().tabs.setCurrentIndex(1)
    user.type(user.dialog().block.signatories[1], "The approver")
    blank_image(40, 20, "#00ff00").save(str(logo := tmp_path / "logo.png"))
    user.press("Choose…")
    user.give_file(logo).unlink()
    user.press("Cancel")
    user.menu("3D view…")
    user.key(Qt.Key.Key_Down, user.dialog().orbit)
    user.press("Axes")
    user.press("Close")
    save_project(user.project, path := tmp_path / "a.rgis")
    user.open(open_project(path))

    for menu, choices in CHOICES.items():
        user.menu(menu)
        fields = {name: getattr(user.dialog(), name) for name in choices}
        assert {name: f.value if hasattr(f, "value") else f.text() for name, f in fields.items()} == choices
        user.press("Cancel")
    user.menu("3D view…")
    assert user.dialog().orbit.camera.tilt == 40 and not user.dialog().axes.isChecked()
    user.press("Close")
    user.menu("Cross-section sheets…")
    user.press("Save…")
    assert "vertical scale 1:500" in user.give_file(tmp_path / "sections.dxf").read_text("cp1252")

    found = cli("sheet", path, "--out", out := tmp_path / "a.pdf")
    assert found["scale"] == 2500 and found["sheets"] > 1
    assert all(words in pdf_text(out) for words in ("Peta", "B-1", "The approver", "Spot depths"))
    assert (abs(pdf_page(out, 1, 40).astype(int) - (0, 255, 0)) < 10).all(axis=2).sum() > 200
    assert "only part of the map" in str(cli("sheet", path, "--out", tmp_path / "a.png", "--dpi", 50)["warnings"])
    assert cli("sheet", path, "--out", out, "--sections", "survey", "--scale", 5000)["vertical_scale"] == 500


def test_a_printer_that_refuses_zero_margins_still_gets_the_paper():
    printer, a3 = QPrinter(), SheetOptions(PAPERS["A3"], True)
    bordered = SimpleNamespace(
        setPageLayout=lambda _: False,
        setPageSize=lambda _: False,
        setPageOrientation=printer.setPageOrientation,
        pageLayout=printer.pageLayout,
    )
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A5))
    assert not set_paper(bordered, a3)
    bordered.setPageSize = printer.setPageSize
    assert set_paper(bordered, a3)
    assert printer.pageLayout().fullRect(QPageLayout.Unit.Millimeter).size().toTuple() == (420, 297)
