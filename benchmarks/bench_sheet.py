"""The memory of a very large map sheet."""

from benchmarks.measure import bar, peak_megabytes

SHEET = """
import tempfile
from dataclasses import replace
from pathlib import Path
from reservoir_gis.cartography.drawing.headless import ensure_qt
from reservoir_gis.cartography.sheets.map_sheet import Sheet
from reservoir_gis.model.outputs import PAPERS, SheetOptions
from reservoir_gis.model.project import Project
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.workflows.importing.examples import demo_example
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date
ensure_qt()
with tempfile.TemporaryDirectory() as folder:
    project = Project.of(bring_up_to_date(replace(demo_example(), settings=MethodSettings("tin")), Purpose.MAP))
    Sheet(project, SheetOptions(PAPERS["A0"], dpi=300)).save(Path(folder) / "sheet.{}")
"""
for ending in ("pdf", "png", "tif"):
    bar(f"an A0 sheet at 300 dpi, as {ending}", peak_megabytes(SHEET.format(ending)), "MB", at_most=2000)
