"""The two examples that come with the program."""

from dataclasses import replace
from typing import Any

import numpy as np

from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.simulation.valleys import Valley, range_lines, silted, simulate_valley, sound
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.model.grid import sample
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.ranges import Monument, Range
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.terrain import Terrain
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.resources import RESOURCES
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.files import load_soundings
from reservoir_gis.workflows.importing.into_project import with_soundings

UTM_49S = "EPSG:32749"
DEMO_SEED = 5
SETBACK = 10  # metres from the water to a monument


def _terrain_of(valley: Valley) -> Terrain:
    """As it would be flown with the reservoir full, so that its water is flat."""
    z = np.where(centres_inside(valley.grid, valley.shoreline), valley.shape.level, valley.z)
    return Terrain(valley.grid, z.astype(np.float32).astype(float))


def demo_project(progress: Progress = SILENT) -> Project:
    progress.part(0, 1, tr("Simulating the demo reservoir"))
    valley = simulate_valley(DEMO_SEED)
    level, lines = valley.shape.level, range_lines(valley, 250)
    operating: dict[str, Any] = {"low_water": 158.0, "high_water": level, "flood_level": level + 2}
    blank = Survey(water_level=level, shore_level=level, findings=(finding("simulated-survey"),), **operating)
    surveys = tuple(
        replace(blank, key=str(year), year=year, soundings=sound(valley, bed, lines, seed=year))
        for year, bed in ((2009, valley.z), (2024, silted(valley, 4.0)))
    )
    monuments: list[Monument] = []
    for index, ends in enumerate(lines, 1):
        xy = (ends + np.outer([-SETBACK, SETBACK], ends[1] - ends[0]) / np.hypot(*(ends[1] - ends[0]))).round(2)
        z = sample(valley.grid, valley.z, xy).round(2)
        monuments += [
            Monument(f"TS.{index}{side}", xy[n, 0].item(), xy[n, 1].item(), z[n].item()) for n, side in enumerate("AB")
        ]
    reservoir = Reservoir(
        name=tr("Tirta Sari Reservoir (simulated)"),
        opened=2001,
        # The survey of 2009, plus eight years of the silting that is simulated after it.
        design_gross=59.8e6,
        design_effective=51.9e6,
        catchment_area=120e6,
        inflow=160e6,
        dry_density=1.1,
        intake_level=156.0,
        datum=tr("mean sea level"),
        crs=UTM_49S,
        boundary=valley.shoreline,
        boundary_source=phrase("simulated"),
        terrain=_terrain_of(valley),
        monuments=tuple(monuments),
        ranges=tuple(Range(str(n), f"TS.{n}A", f"TS.{n}B") for n in range(1, len(lines) + 1)),
        surveys=surveys,
        current=1,
    )
    return Project((reservoir,))


def wonorejo_project(progress: Progress = SILENT) -> Project:
    """186 real points of Perum Jasa Tirta I's 2004 survey, as printed in Taufiq (2008)."""
    options = ImportOptions(crs=UTM_49S, water_level=181.79)
    read = load_soundings(RESOURCES / "examples" / "wonorejo_2004.csv", options, Frame(), progress)
    return with_soundings(Project(), [read]).with_reservoir(name="Wonorejo").with_survey(year=2004)
