"""`demo`: a simulated reservoir to try the program on."""

from pathlib import Path
from typing import Annotated

from typer import Option

from reservoir_gis.cli.grid import describe_map, write_map
from reservoir_gis.cli.running import Outcome
from reservoir_gis.cli.window import has_screen, open_window
from reservoir_gis.support.files import make_folder
from reservoir_gis.support.progress import Progress


def demo(
    progress: Progress,
    out: Annotated[Path | None, Option(metavar="DIR", help="Write the results here, and open no window.")] = None,
) -> Outcome:
    """Open the simulated demo reservoir. With no screen, write its results to the folder demo-output."""
    from reservoir_gis.model.project import Project
    from reservoir_gis.workflows.exporting.products import ExportRequest
    from reservoir_gis.workflows.importing.examples import demo_example
    from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

    if out is None and has_screen():
        open_window([], demo=True)
    from reservoir_gis.cartography.report.writing import write_report
    from reservoir_gis.project.file import save_project
    from reservoir_gis.workflows.exporting.products import export_product

    folder = out or Path("demo-output")
    make_folder(folder)
    scope = bring_up_to_date(demo_example(progress.part(0, 0.1)), Purpose.REPORT, progress.part(0.1, 0.7))
    project = Project.of(scope)
    export_product(scope, ExportRequest("bed"), folder / "bed.tif")
    write_map(project, folder / "map.png", progress.part(0.7, 0.75))
    report = write_report(project, folder / "report.pdf", progress.part(0.75, 1))
    save_project(project, folder / "demo.rgis")
    return describe_map(scope, [folder / name for name in ("bed.tif", "map.png", "demo.rgis")] + report, [])
