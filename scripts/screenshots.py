"""Redraw the pictures in docs/images from the demo.

xvfb-run -s "-screen 0 1600x1000x24" python -m scripts.screenshots
"""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, qRgb
from PySide6.QtWidgets import QApplication
from scipy.cluster.vq import kmeans2, vq

from reservoir_gis.cartography.drawing.images import blank_image, painting
from reservoir_gis.cartography.drawing.lettering import write
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.painting import paint_map
from reservoir_gis.cartography.map.scene import Scene, build_scene
from reservoir_gis.compute.simulation.valleys import simulate_valley
from reservoir_gis.gui.app import prepare
from reservoir_gis.gui.appearance import apply_language, apply_theme
from reservoir_gis.gui.window import MainWindow
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.display import Theme
from reservoir_gis.model.grid import cell_centres, sample
from reservoir_gis.model.layer import CONTOURS, MONUMENTS, RANGES
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.examples import DEMO_SEED, demo_example
from reservoir_gis.workflows.mapping.maps import make_map
from reservoir_gis.workflows.storage.curve import storage_of
from tests.gui.operator import Operator
from tests.helpers import pixels, with_map

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def with_few_colours(image: QImage) -> QImage:
    """256 colours make a file a third of the size. The commonest stay exact, so that panels stay even."""
    rgb = pixels(image)
    codes, places, counts = np.unique(rgb @ [65536, 256, 1], return_inverse=True, return_counts=True)
    colours = np.column_stack([codes >> 16, codes >> 8 & 255, codes & 255]).astype(float)
    weights = np.sqrt(counts) / np.sqrt(counts).sum()
    drawn = np.random.default_rng(0).choice(colours, 20_000, p=weights)
    palette = np.r_[colours[np.argsort(-counts)[:24]], kmeans2(drawn, 232, minit="++", seed=0)[0].round()]
    indices = vq(colours, palette)[0].astype(np.uint8)[places]
    few = QImage(indices.data, image.width(), image.height(), image.width(), QImage.Format.Format_Indexed8).copy()
    few.setColorTable([qRgb(*colour) for colour in palette.astype(int).tolist()])
    return few


def save(image: QImage, name: str) -> None:
    if not with_few_colours(image).save(str(IMAGES / f"{name}.png"), quality=0):
        raise SystemExit(f"{name}.png could not be written.")


def untidy_table(scope: Scope, folder: Path) -> Path:
    soundings = scope.survey.soundings
    level = scope.levels.default
    rows = [f"{x:.2f};{y:.2f};{level - z:.2f};{level - z:.1f}" for (x, y), z in zip(soundings.xy, soundings.z)]
    path = folder / "pemeruman 2024.csv"
    path.write_text("Timur;Utara;Kedalaman (m);Kedalaman kasar (m)\n" + "\n".join(rows).replace(".", ",") + "\n")
    return path


def with_spike(scope: Scope) -> Scope:
    """The demo's soundings are clean, so the deepest one is raised, as by an echo from a fish."""
    soundings = scope.survey.soundings
    z = soundings.z.copy()
    z[z.argmin()] += 14
    return scope.with_survey(soundings=replace(soundings, z=z))


def walk_through(code: str, folder: Path) -> None:
    apply_language(code)
    apply_theme("light")
    window, ending = MainWindow(), "" if code == "en" else f".{code}"
    window.resize(1366, 740)
    window.show()
    user = Operator(window)
    demo = with_map(demo_example())

    def shoot(name: str) -> None:
        window.banner.hide()
        user.wait()
        save((user.dialog() or window).grab().toImage(), name + ending)
        if dialog := user.dialog():
            dialog.reject()

    user.open(Project.of(demo))
    if code == "en":
        shoot("window")
        user.type(user.tab("plan").amount, 300)
        user.press("Lay out lines")
        shoot("plan")
        user.open(Project.of(demo))
    user.drop(untidy_table(user.scope, folder))
    shoot("import")
    window.menus.sheet.trigger()
    shoot("sheet")
    sediment = user.tab("sediment")
    for button in (sediment.compare, sediment.ahead):
        button.click()
        user.wait()
    shoot("sediment")
    user.document.adjust(user.project.with_display(theme=Theme.DEPTH, level=demo.levels.flood_level))
    user.press(tr("Operating levels"))
    user.tab("capacity").tables.view.scrollToBottom()
    shoot("capacity")
    user.open(Project.of(with_map(with_spike(demo))))
    user.tab("lines").next_flag.click()
    shoot("lines")
    window.context.jobs.close()
    window.projects.close()
    window.hide()


def methods_side_by_side() -> None:
    """On one scale of colours."""
    apply_language("en")
    scope = demo_example().at("2009").with_reservoir(terrain=None)  # every method gets the same data
    level = scope.levels.default
    project = Project.of(scope)
    for key in (MONUMENTS, RANGES, CONTOURS):
        project = project.with_layer(key, visible=False)
    settings = {
        "Automatic": MethodSettings(),
        "Kriging, with the waterline": MethodSettings(Method.KRIGING, shore_points=True),
        "IDW, 5 points": MethodSettings(Method.IDW),
    }
    beds = {name: make_map(replace(scope, settings=each)) for name, each in settings.items()}
    valley, first = simulate_valley(DEMO_SEED), beds["Automatic"]
    grid, water = first.surface.grid, np.isfinite(first.surface.z)
    truth = np.full(grid.shape, np.nan)
    truth[water] = sample(valley.grid, valley.z, cell_centres(grid, *np.nonzero(water)))
    true_bed = replace(first, surface=replace(first.surface, z=truth))

    def scene_of(bed: BedMap) -> Scene:
        return build_scene(project.with_scope(scope.with_survey(bed=bed)))

    colours = scene_of(true_bed).colours
    image = blank_image(1320, 960, "#ffffff")
    view = View(width=660, height=480).fitted(first.outline.bounds, (10, 40, 10, 10))
    for place, (name, bed) in enumerate({"The true bed (simulated)": true_bed, **beds}.items()):
        error = np.sqrt(np.nanmean((bed.surface.z - truth) ** 2))
        volume = storage_of(bed).volume(level) / storage_of(true_bed).volume(level) - 1
        with painting(image) as painter:
            painter.translate(660 * (place % 2), 480 * (place // 2))
            paint_map(painter, replace(scene_of(bed), colours=colours), view, 1)
            write(painter, 14, 20, name, 17, bold=True)
            write(painter, 14, 42, f"RMSE {error:.1f} m, volume {volume:+.0%}" * bool(place), 14)
    save(image, "methods")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        os.environ |= {"XDG_DATA_HOME": name, "XDG_CONFIG_HOME": name}
        QApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
        prepare(application := QApplication([]))
        IMAGES.mkdir(exist_ok=True)
        for language in ("en", "id"):
            walk_through(language, Path(name))
        methods_side_by_side()
