"""The two examples that come with the program."""

from reservoir_gis.compute.simulation import range_lines, simulate_valley, sound
from reservoir_gis.formats.import_options import Frame, ImportOptions
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.files import RESOURCES
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.loading import with_soundings
from reservoir_gis.workflows.sources import load_soundings

UTM_49S = "EPSG:32749"
DEMO_SEED = 5


def demo_project(progress: Progress = SILENT) -> Project:
    progress.part(0, 1, tr("Simulating the demo reservoir"))
    valley = simulate_valley(DEMO_SEED)
    level = valley.shape.level
    survey = Survey(
        year=2024,
        soundings=sound(valley, valley.z, range_lines(valley, 250), seed=1),
        water_level=level,
        shore_level=level,
        low_water=153.0,
        high_water=level,
        sources=(tr("simulated"),),
    )
    reservoir = Reservoir(
        name=tr("Tirta Sari Reservoir (simulated)"),
        crs=UTM_49S,
        boundary=valley.shoreline,
        boundary_source=tr("simulated"),
        surveys=(survey,),
    )
    return Project((reservoir,))


def wonorejo_project(progress: Progress = SILENT) -> Project:
    """186 real points of Perum Jasa Tirta I's 2004 survey, as printed in Taufiq (2008)."""
    options = ImportOptions(crs=UTM_49S, water_level=181.79)
    read = load_soundings(RESOURCES / "examples" / "wonorejo_2004.csv", options, Frame(), progress)
    return with_soundings(Project(), [read]).with_reservoir(name="Wonorejo").with_survey(year=2004)
