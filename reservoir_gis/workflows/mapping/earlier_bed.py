"""Giving a survey an earlier bed as its guide: from files, or from a denser survey of the same project."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import scipy

from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.rasters.cells import GRID
from reservoir_gis.formats.rasters.elevations import read_elevations
from reservoir_gis.formats.readers import reader_for
from reservoir_gis.model.grid import Grid, Surface, bounds_of, cell_centres
from reservoir_gis.model.project import Project, Reservoir
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import EarlierBed, Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, warnings_in
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import listing, tr
from reservoir_gis.workflows.importing.coordinates import frame_of
from reservoir_gis.workflows.importing.files import load_soundings
from reservoir_gis.workflows.importing.into_project import with_soundings
from reservoir_gis.workflows.mapping.fitting import Inputs, checked_inputs, inputs_of
from reservoir_gis.workflows.mapping.maps import make_map

DENSER = 0.6  # a guide's gaps must be under this share of the survey's, or it knows no more of what lies between
MARGIN = 0.05  # of the reservoir's size


def _with_guide(project: Project, surface: Surface, source: str, findings: Iterable[Finding] = ()) -> Project:
    # As the file will hold it, so that a saved map is not out of date when it is opened.
    z = surface.z.astype(np.float32).astype(float)
    return project.with_survey(earlier_bed=EarlierBed(surface.grid, z, source, tuple(findings)))


def _usual_gap(inputs: Inputs, soundings: Soundings) -> float:
    """The median distance from the water to the nearest of some soundings."""
    outline = inputs.outline()
    grid = Grid.covering(outline.bounds, max(math.sqrt(outline.area / 2000), np.ptp(outline.bounds[::2]) / 1000))
    cells = cell_centres(grid, *np.nonzero(centres_inside(grid, outline)))
    tree = scipy.spatial.cKDTree(soundings.xy[:: len(soundings) // 100_000 + 1])
    return float(np.median(tree.query(cells)[0])) if len(cells) else 0.0


@remember(8)
def _is_denser(inputs: Inputs, other: Soundings) -> bool:
    return _usual_gap(inputs, other) < DENSER * _usual_gap(inputs, inputs.soundings)


def denser_surveys(reservoir: Reservoir) -> list[Survey]:
    """Those that could guide the current one, the nearest in time first."""
    own = reservoir.survey
    if not len(own.used) or own.quantity:
        return []
    inputs = replace(inputs_of(reservoir), earlier_bed=None)
    others = [each for each in reservoir.surveys if each is not own and len(each.used) and not each.quantity]
    found = [each for each in others if _is_denser(inputs, each.used)]
    return sorted(found, key=lambda each: abs((each.when or 0) - (own.when or 0)))


def _own_map(reservoir: Reservoir, progress: Progress) -> Surface:
    """From its own soundings alone: a guide that had seen the guided survey would seem better than it is."""
    return make_map(reservoir.with_survey(earlier_bed=None), MethodSettings(), progress).surface


def with_survey_as_guide(project: Project, key: str, progress: Progress = SILENT) -> Project:
    other = project.reservoir.showing(key)
    return _with_guide(project, _own_map(other, progress), other.survey.source)


def _from_soundings(project: Project, paths: Sequence[Path], progress: Progress) -> tuple[Surface, tuple[Finding, ...]]:
    own, frame = project.survey, frame_of(project.reservoir)
    reads = [
        load_soundings(path, ImportOptions(), frame, progress.part(0, 0.2).nth(n, len(paths)))
        for n, path in enumerate(paths)
    ]
    blank = project.with_reservoir(
        surveys=(Survey(water_level=own.water_level, shore_level=own.shore_level),), current=0
    )
    other = with_soundings(blank, reads).reservoir
    if not _is_denser(checked_inputs(project.reservoir), other.survey.used):
        message = tr(
            "{file} is hardly denser than this survey, so it cannot show what lies between the lines. Choose a dense "
            "survey, contours or a terrain model.",
            file=listing(path.name for path in paths),
        )
        raise ReservoirError(message)
    z = other.survey.used.z
    if own.shore_level is not None and np.mean(z > own.shore_level) > 0.5:  # on another datum, which the guide may be
        other = other.with_survey(shore_level=None)
    return _own_map(other, progress.part(0.2, 1)), other.survey.findings


def with_earlier_bed_file(project: Project, paths: Sequence[Path], progress: Progress = SILENT) -> Project:
    """Grids, or else soundings or contours. Its datum may be any, since the map learns the offset."""
    inputs = checked_inputs(project.reservoir)
    if all(reader_for(path) is GRID for path in paths):
        box = np.reshape(inputs.outline().bounds, (2, 2))
        box += MARGIN * np.ptp(box, axis=0).max() * np.array([[-1], [1]])
        surface, found = read_elevations(paths, project.reservoir.crs, bounds_of(box), progress)
    else:
        surface, found = _from_soundings(project, paths, progress)
    return _with_guide(project, surface, listing(path.name for path in paths), warnings_in(found))
