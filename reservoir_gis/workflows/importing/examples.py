"""The two examples that come with the program."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.simulation.valleys import Valley, range_lines, silted, simulate_valley, sound
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.model.boundary import Boundary, BoundaryOrigin, Waterline
from reservoir_gis.model.grid import sample
from reservoir_gis.model.levels import OperatingLevels
from reservoir_gis.model.ranges import Monument, Range, RangeNetwork
from reservoir_gis.model.reservoir import Catchment, Coordinates, Design, Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Source, Survey
from reservoir_gis.model.terrain import Terrain
from reservoir_gis.support.findings import finding
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.resources import RESOURCES
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.importing.files import load_soundings
from reservoir_gis.workflows.importing.into_reservoir import with_soundings

UTM_49S = "EPSG:32749"
DEMO_SEED = 5
SETBACK = 10  # metres from the water to a monument


def _terrain_of(valley: Valley) -> Terrain:
    """Return the valley as it would be flown with the reservoir full, so that its water is flat."""
    return Terrain(valley.grid, np.where(centres_inside(valley.grid, valley.shoreline), valley.shape.level, valley.z))


def _network_of(valley: Valley, lines: Iterable[np.ndarray]) -> RangeNetwork:
    """Return a range along each line, with a monument on the bank at either end."""
    monuments = []
    ranges = []
    for index, ends in enumerate(lines, 1):
        along = ends[1] - ends[0]
        xy = (ends + np.outer([-SETBACK, SETBACK], along) / np.hypot(*along)).round(2)
        z = sample(valley.grid, valley.z, xy).round(2)
        for end, side in enumerate("AB"):
            monuments.append(Monument(f"TS.{index}{side}", xy[end, 0].item(), xy[end, 1].item(), z[end].item()))
        ranges.append(Range(str(index), f"TS.{index}A", f"TS.{index}B"))
    return RangeNetwork(tuple(monuments), tuple(ranges))


def demo_example(progress: Progress = SILENT) -> Scope:
    """Return the later of two simulated surveys of a simulated reservoir, with its terrain and monuments."""
    progress.part(0, 1, tr("Simulating the demo reservoir"))
    valley = simulate_valley(DEMO_SEED)
    level = valley.shape.level
    lines = range_lines(valley, 250)
    blank = Survey(
        water_level=level, waterline=Waterline(level), source=Source(findings=(finding("simulated-survey"),))
    )
    surveys = tuple(
        replace(blank, key=str(year), year=year, soundings=sound(valley, bed, lines, seed=year))
        for year, bed in ((2009, valley.z), (2024, silted(valley, 4.0)))
    )
    reservoir = Reservoir(
        name=tr("Tirta Sari Reservoir (simulated)"),
        # The capacities are those of the survey of 2009, plus eight years of the silting that is simulated after it.
        design=Design(opened=2001, gross=59.8e6, effective=51.9e6, intake_level=156.0),
        catchment=Catchment(area=120e6, inflow=160e6, dry_density=1.1),
        levels=OperatingLevels(low_water=158.0, high_water=level, flood_level=level + 2),
        coordinates=Coordinates(UTM_49S, datum=tr("mean sea level")),
        boundary=Boundary(valley.shoreline, BoundaryOrigin.SIMULATED),
        terrain=_terrain_of(valley),
        network=_network_of(valley, lines),
        surveys=surveys,
    )
    return Scope.of(reservoir)


def wonorejo_example(progress: Progress = SILENT) -> Scope:
    """Return 186 real points of Perum Jasa Tirta I's 2004 survey, as printed in Taufiq (2008)."""
    options = ImportOptions(crs=UTM_49S, water_level=181.79)
    read = load_soundings(RESOURCES / "examples" / "wonorejo_2004.csv", options, Frame(), progress)
    return with_soundings(Scope.of(Reservoir("Wonorejo")), [read]).with_survey(year=2004)
