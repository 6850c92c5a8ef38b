"""What each correction does to the crossings and to the volume, without making a map."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import scipy

from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.model.corrections import Corrections, RtkTrack
from reservoir_gis.model.grid import Grid, cell_centres
from reservoir_gis.model.inputs import inputs_of
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.inputs import mapped_outline
from reservoir_gis.workflows.correcting.proposing import crossings_of, trusted
from reservoir_gis.workflows.correcting.setting import corrected, with_corrections

PLACES = 10_000  # at which the depth is estimated
MOST_SOUNDINGS = 50_000


def _steps(corrections: Corrections, track: RtkTrack | None) -> Iterator[tuple[str, Corrections, RtkTrack | None]]:
    """Yield the name of each correction that is in use, with it and all those before it, and the track."""
    so_far = Corrections()
    yield tr("As measured"), so_far, None
    for name, used, fields in (
        (tr("RTK track"), track is not None, ("track_ahead", "antenna")),
        (tr("Draft"), corrections.draft is not None, ("draft",)),
        (tr("Speed of sound"), corrections.sound_speed is not None, ("sound_speed", "sounder_speed")),
        (tr("Delay"), bool(corrections.delay), ("delay",)),
        (tr("Level offsets"), bool(corrections.offsets), ("offsets_by", "offsets")),
        (tr("Move"), corrections.is_moved, ("up", "east", "north")),
    ):
        if used:
            so_far = replace(so_far, **{field: getattr(corrections, field) for field in fields})
            yield name, so_far, track


def _mean_depth(soundings: Soundings, ids: np.ndarray, places: np.ndarray, level: float) -> float:
    """Return the mean depth by inverse distance. That is a poor map, but its error hardly changes with a correction."""
    distance, near = scipy.spatial.cKDTree(soundings.xy[ids]).query(places, range(1, min(len(ids), 8) + 1))
    weights = 1 / (distance**2 + 1)
    return float(np.maximum(level - (weights * soundings.z[ids][near]).sum(axis=1) / weights.sum(axis=1), 0).mean())


def effect_table(scope: Scope, corrections: Corrections, track: RtkTrack | None, progress: Progress = SILENT) -> Table:
    """Return a row for the measured values, and one for each correction with the change of volume that it brings."""
    survey = with_corrections(scope, corrections, track).survey
    sound = trusted(scope.reservoir, scope.survey, progress.part(0, 0.3))
    ids = np.flatnonzero(sound) if sound.any() else np.arange(len(sound))
    ids = ids[subsample(len(ids), MOST_SOUNDINGS)]
    outline = mapped_outline(inputs_of(scope.reservoir, scope.survey))
    grid = Grid.covering(outline.bounds, max((outline.area / PLACES) ** 0.5, (outline.envelope.area / 4e6) ** 0.5))
    places = cell_centres(grid, *np.nonzero(centres_inside(grid, outline)))
    if not len(places):
        places = survey.soundings.xy[ids]

    steps = list(_steps(corrections, track))
    rows = []
    for place, (_, so_far, track_so_far) in enumerate(steps):
        soundings = corrected(survey, so_far, track_so_far).soundings
        misses = np.abs(crossings_of(soundings, sound, progress.part(0.3, 1).nth(place, len(steps)))[0])
        agreement = (np.sqrt(np.mean(misses**2)), np.median(misses)) if len(misses) else (np.nan, np.nan)
        rows.append((*agreement, outline.area * _mean_depth(soundings, ids, places, scope.levels.default)))
    rms, median, volume = np.array(rows).T
    change = np.r_[np.nan, np.diff(volume)]
    columns = [
        Column(tr("Correction"), [name for name, _, _ in steps]),
        Column(tr("Crossings, RMS (m)"), rms, 2),
        Column(tr("Median (m)"), median, 2),
        Column(tr("Change of volume, about (m³)"), np.array([float(f"{each:.2g}") for each in change]), 0),
        Column("%", 100 * change / (volume[0] or np.nan), 2),
    ]
    return Table(tr("Effect of the corrections"), columns)
