"""The time that the demo's report takes once its maps are made, as it would after the project is opened."""

import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measure import bar, seconds
from reservoir_gis.cartography.drawing.headless import ensure_qt
from reservoir_gis.cartography.report.writing import REPORT_FORMATS, write_report
from reservoir_gis.model.project import Project
from reservoir_gis.support.memo import forget_all
from reservoir_gis.workflows.importing.examples import demo_example
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

ensure_qt()
project = Project.of(bring_up_to_date(demo_example(), Purpose.REPORT))


def afresh(path):
    forget_all()
    write_report(project, path)


with tempfile.TemporaryDirectory() as folder:
    for ending, name in REPORT_FORMATS.items():
        path = Path(folder) / f"report{ending}"
        bar(f"the demo's report, as {name}", seconds(partial(afresh, path), 2), "s", at_most=10)
