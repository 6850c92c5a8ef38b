from dataclasses import replace

import numpy as np
import pytest
import rasterio
import shapely

from reservoir_gis.cartography.drawing.colours import RAMPS, ramp
from reservoir_gis.cartography.drawing.images import blank_image, painting
from reservoir_gis.cartography.drawing.lettering import LabelSpace
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.legend import Legend
from reservoir_gis.cartography.map.scene import build_scene
from reservoir_gis.cartography.report.writing import write_report
from reservoir_gis.cartography.sheets.map_sheet import Sheet
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.layer import Layer, Style
from reservoir_gis.model.outputs import PAPERS, SheetOptions
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Coordinates, Reservoir
from reservoir_gis.support.progress import SILENT
from tests.helpers import CENTRE, pdf_page, pdf_text, pixels


@pytest.fixture
def square_kilometre():
    square = Features("polygons", geometry_array([shapely.box(*CENTRE, *(CENTRE + 1000))]), {}, "EPSG:32749")
    project = Project((Reservoir("<b>Uji</b> & co", coordinates=Coordinates("EPSG:32749")),))
    return replace(project, layers=(Layer("a", "", Style("#ff0000", 0.2, 1.0), features=square), *project.layers))


def red_box(picture):
    """First and last column and row of the large red square, which the legend's small one does not disturb."""
    red = (picture[..., 0] > 170) & (picture[..., 1] < 128)
    columns, rows = (np.flatnonzero(red.sum(axis=axis) > 200) for axis in (0, 1))
    return columns[0], columns[-1] + 1, rows[0], rows[-1] + 1


@pytest.mark.parametrize(("paper", "landscape"), [("A4", True), ("A3", False)])
def test_a_kilometre_is_100_mm_at_1_to_10000(square_kilometre, tmp_path, paper, landscape):
    Sheet(square_kilometre, SheetOptions(PAPERS[paper], landscape, 10_000)).save(tmp_path / "a.pdf")
    picture = pdf_page(tmp_path / "a.pdf", 1, 254)
    left, right, top, bottom = red_box(picture)
    assert (right - left, bottom - top) == pytest.approx((1000, 1000), abs=2)
    assert picture.shape[:2] == pytest.approx((2100, 2970) if landscape else (4200, 2970), abs=4)
    assert all(
        words in pdf_text(tmp_path / "a.pdf") for words in ("<b>Uji</b> & co", "1:10,000", "UTM zone 49S", "588,500")
    )


@pytest.mark.parametrize("ending", [".png", ".jpg", ".tif"])
def test_the_world_file_places_the_picture(square_kilometre, tmp_path, ending):
    Sheet(square_kilometre, SheetOptions(PAPERS["A3"], dpi=150)).save(path := tmp_path / f"a{ending}")
    left, right, top, bottom = red_box(pixels(path))
    with rasterio.open(path) as file:
        corners = [*file.xy(bottom, left, offset="ul"), *file.xy(top, right, offset="ul")]
        assert corners == pytest.approx([*CENTRE, *(CENTRE + 1000)], abs=1.2 * file.res[0])


def test_svg_keeps_text_and_lines_as_such(demo, tmp_path):
    Sheet(Project.of(demo.with_reservoir(name="<b>Uji</b>")), SheetOptions(dpi=100)).save(tmp_path / "a.svg")
    text = (tmp_path / "a.svg").read_text()
    assert "&lt;b&gt;Uji" in text and "<b>" not in text and text.count("<path") > 30 and "clipPath" in text


def test_contour_labels_do_not_collide(demo):
    scene = build_scene(Project.of(demo).with_display(interval=1.0))
    labels, image = LabelSpace(1200, 800), blank_image(1200, 800)
    with painting(image) as painter:
        scene.over[0].draw(painter, View(width=1200, height=800).fitted(scene.bounds), labels, SILENT)
    assert len(labels.taken) > 20 and not any(
        a.intersects(b) for n, a in enumerate(labels.taken) for b in labels.taken[:n]
    )


@pytest.mark.parametrize("name", RAMPS)
def test_every_ramp_darkens_steadily(name):
    assert (np.diff(ramp(RAMPS[name], 24) @ (0.2126, 0.7152, 0.0722)) < 0).all()


def test_a_report_wraps_a_name_that_is_wider_than_its_table(demo, tmp_path):
    name = "Waduk_" + "x" * 150
    project = Project.of(replace(demo.with_reservoir(name=name), settings=demo.survey.bed.settings))
    assert name in pdf_text(write_report(project, tmp_path / "a.pdf")[0], "-raw").replace(" ", "")


@pytest.mark.parametrize(("height", "named", "rest"), [(200, 6, []), (90, 3, ["+ 3 more"])])
def test_a_short_legend_counts_the_layers_that_it_leaves_out(square_kilometre, monkeypatch, height, named, rest):
    layers = tuple(replace(square_kilometre.layers[0], key=f"k{n}", name=f"L{n}") for n in range(6))
    legend, written = Legend(build_scene(replace(square_kilometre, layers=layers)), height), []
    monkeypatch.setattr(
        "reservoir_gis.cartography.map.legend.write", lambda _, x, y, text, *a, **k: written.append(text)
    )
    with painting(blank_image(200, 200)) as painter:
        legend.draw(painter, 0, 0)
    assert written == [f"L{n}" for n in range(named)] + rest and legend.size.height() <= height


def test_a_series_covers_the_water_and_its_pictures_lie_where_they_say(square_kilometre, tmp_path):
    sheet = Sheet(square_kilometre, SheetOptions(scale=4000, dpi=60, number="B-12"))
    paths, boxes = sheet.save(tmp_path / "a.png"), []
    assert [path.name for path in paths] == [f"a-{n}.png" for n in (1, 2, 3, 4)]
    for path in paths:
        red = (picture := pixels(path))[..., 0] > picture[..., 1].astype(int) + 150
        columns, rows = (np.flatnonzero(red.sum(axis=axis) > 150) for axis in (0, 1))
        with rasterio.open(path) as file:
            boxes.append(
                shapely.box(
                    *file.xy(rows[-1] + 1, columns[0], offset="ul"), *file.xy(rows[0], columns[-1] + 1, offset="ul")
                )
            )
    assert shapely.union_all(boxes).symmetric_difference(shapely.box(*CENTRE, *(CENTRE + 1000))).area < 10_000
    sheet.save(tmp_path / "a.pdf")
    last = pdf_text(tmp_path / "a.pdf", "-raw", "-f", "4")
    assert all(words in last for words in ("4 of 4", "B-12", "see sheet 2", "see sheet 3", "Index of sheets"))
    assert "see sheet 1" not in last
