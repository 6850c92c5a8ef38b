"""Giving a survey an earlier bed: from files, or from a denser survey of the same reservoir."""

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
from reservoir_gis.model.bed import EarlierBed
from reservoir_gis.model.grid import Grid, Surface, bounds_of, cell_centres
from reservoir_gis.model.inputs import Inputs, inputs_of
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, warnings_in
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import listing, tr
from reservoir_gis.workflows.core.inputs import checked_inputs, mapped_outline
from reservoir_gis.workflows.importing.coordinates import frame_of
from reservoir_gis.workflows.importing.files import load_soundings
from reservoir_gis.workflows.importing.into_reservoir import with_soundings
from reservoir_gis.workflows.mapping.maps import make_map

DENSER = 0.6  # an earlier bed's gaps must be under this share of the survey's, or it shows nothing new between them
MARGIN = 0.05  # of the reservoir's size


def _usual_gap(inputs: Inputs, soundings: Soundings) -> float:
    """Return the median distance from the water to the nearest of some soundings."""
    outline = mapped_outline(inputs)
    grid = Grid.covering(outline.bounds, max(math.sqrt(outline.area / 2000), np.ptp(outline.bounds[::2]) / 1000))
    cells = cell_centres(grid, *np.nonzero(centres_inside(grid, outline)))
    tree = scipy.spatial.cKDTree(soundings.xy[subsample(len(soundings), 100_000)])
    return float(np.median(tree.query(cells)[0])) if len(cells) else 0.0


@remember(8)
def _is_denser(inputs: Inputs, other: Soundings) -> bool:
    return _usual_gap(inputs, other) < DENSER * _usual_gap(inputs, inputs.soundings)


def _with_earlier_bed(scope: Scope, surface: Surface, source: str, findings: Iterable[Finding] = ()) -> Scope:
    return scope.with_survey(earlier_bed=EarlierBed(surface.grid, surface.z, source, tuple(findings)))


def denser_surveys(reservoir: Reservoir, survey: Survey) -> list[Survey]:
    """Return the surveys that are dense enough to be a survey's earlier bed, the nearest in time first."""
    if not len(survey.used) or not survey.is_bed:
        return []
    inputs = replace(inputs_of(reservoir, survey), earlier_bed=None)
    others = [each for each in reservoir.sounded_surveys if each.key != survey.key]
    denser = [each for each in others if _is_denser(inputs, each.used)]
    return sorted(denser, key=lambda each: abs((each.when or 0) - (survey.when or 0)))


def _own_map(scope: Scope, progress: Progress) -> Surface:
    """Return a survey's bed from its own soundings alone. One that had seen the later survey would seem too good."""
    return make_map(replace(scope.with_survey(earlier_bed=None), settings=MethodSettings()), progress).surface


def with_survey_as_earlier_bed(scope: Scope, key: str, progress: Progress = SILENT) -> Scope:
    """Return the scope with the bed of another survey of its reservoir as the earlier bed."""
    other = scope.at(key)
    return _with_earlier_bed(scope, _own_map(other, progress), other.survey.name)


def _from_soundings(scope: Scope, paths: Sequence[Path], progress: Progress) -> tuple[Surface, tuple[Finding, ...]]:
    survey = scope.survey
    frame = frame_of(scope.reservoir)
    reads = [
        load_soundings(path, ImportOptions(), frame, progress.part(0, 0.2).nth(n, len(paths)))
        for n, path in enumerate(paths)
    ]
    blank = Survey(water_level=survey.water_level, waterline=survey.waterline)
    other = with_soundings(scope.with_reservoir(surveys=(blank,)).at(blank.key), reads)
    if not _is_denser(checked_inputs(scope.reservoir, survey), other.survey.used):
        message = tr(
            "{file} is hardly denser than this survey, so it cannot show what lies between the lines. Choose a dense "
            "survey, contours or a terrain model.",
            file=listing(path.name for path in paths),
        )
        raise ReservoirError(message)
    on_another_datum = survey.shore_level is not None and np.mean(other.survey.used.z > survey.shore_level) > 0.5
    if on_another_datum:  # which an earlier bed may be
        other = other.replacing(other.survey.with_shore_level(None))
    return _own_map(other, progress.part(0.2, 1)), other.survey.source.findings


def with_earlier_bed_file(scope: Scope, paths: Sequence[Path], progress: Progress = SILENT) -> Scope:
    """Return the scope with an earlier bed from grids, or else from soundings or contours.

    Its vertical datum may be any, since the map learns the offset.
    """
    inputs = checked_inputs(scope.reservoir, scope.survey)
    if all(reader_for(path) is GRID for path in paths):
        box = np.reshape(mapped_outline(inputs).bounds, (2, 2))
        box += MARGIN * np.ptp(box, axis=0).max() * np.array([[-1], [1]])
        surface, findings = read_elevations(paths, scope.reservoir.crs, bounds_of(box), progress)
    else:
        surface, findings = _from_soundings(scope, paths, progress)
    return _with_earlier_bed(scope, surface, listing(path.name for path in paths), warnings_in(findings))
