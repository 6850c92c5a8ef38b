"""Finding doubtful soundings. Nothing is removed here."""

from dataclasses import dataclass, field

import numpy as np
import shapely

from reservoir_gis.compute.cleaning.likeness import APART, FAR, far_groups
from reservoir_gis.compute.cleaning.pings import LEAST_SPIKE, PING_KINDS, SPIKE, bad_pings
from reservoir_gis.compute.cleaning.runs import SAME, ZERO
from reservoir_gis.compute.geometry.outline import outside
from reservoir_gis.compute.lines.crossings import find_crossings
from reservoir_gis.compute.lines.tracks import Track, find_track, near_points
from reservoir_gis.compute.search.neighbours import Neighbours
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.parallel import chunks, run_parallel
from reservoir_gis.support.progress import SILENT, Progress

GENTLE_SLOPE = 0.1  # any bed may rise so much between far neighbours


@dataclass(frozen=True, eq=False)
class Quality:
    """What is doubtful in a survey. `flags` holds the indices of the soundings of each kind.

    `pings` sorts the spikes into finer kinds. `crossings` is (k, 3): x, y, and the later level minus the earlier.
    `crossed` is (k, 2): a sounding of each pass at a crossing.
    """

    flags: dict[str, np.ndarray]
    crossings: np.ndarray
    pings: dict[str, np.ndarray] = field(default_factory=dict)
    crossed: np.ndarray = field(default_factory=lambda: np.empty((0, 2), np.int64))


def _off_the_plane(offsets: np.ndarray, rises: np.ndarray) -> np.ndarray:
    """Return whether points lie far from the plane through their neighbours, against that plane's own scatter."""
    others = np.argsort(np.abs(rises), axis=1)[:, 1:]
    offsets = np.take_along_axis(offsets, others[..., None], 1)
    rises = np.take_along_axis(rises, others, 1)
    scaled = offsets / (np.abs(offsets).max(axis=(1, 2), keepdims=True) + 1e-9)
    design = np.concatenate([np.ones((*rises.shape, 1)), scaled], axis=2)
    inverse = np.linalg.inv(design.mT @ design + np.diag([0, 1e-2, 1e-2]))
    plane = inverse @ design.mT @ rises[..., None]
    scatter = np.sqrt(np.mean((rises - (design @ plane)[..., 0]) ** 2, axis=1) * (1 + 8 * inverse[:, 0, 0]))
    least = np.maximum(2 * LEAST_SPIKE, GENTLE_SLOPE * np.median(np.hypot(*offsets.T), axis=0))
    return np.abs(plane[:, 0, 0]) > least + 6 * scatter


def _among_neighbours(
    soundings: Soundings, neighbours: Neighbours, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Return whether each value stands far outside its neighbours', and how far it is to the farthest of them."""
    tree = neighbours.tree
    xy = np.column_stack([tree.x, tree.y])
    z = soundings.z[tree.ids]
    spike = np.zeros(len(z), bool)
    reach = np.zeros(len(z))

    def look(part: slice) -> None:
        found = neighbours.find(xy[part])
        offsets = xy[found] - xy[part, None]
        rises = z[found] - z[part, None]
        reach[tree.ids[part]] = np.hypot(*offsets.T).max(axis=0)
        if found.shape[1] >= 7:
            low, high = np.sort(rises, axis=1)[:, [1, -2]].T  # past the point itself
            odd = np.flatnonzero(np.maximum(low, -high) > LEAST_SPIKE)
            spike[tree.ids[part][odd]] = _off_the_plane(offsets[odd], rises[odd])

    run_parallel(look, chunks(len(z), 16_384), progress)
    return spike, reach


def _strays(xy: np.ndarray, reach: np.ndarray, track: Track | None) -> np.ndarray:
    """Return which fixes lie alone, far outside the bulk, or at the tip of a leap away and back."""
    low, high = np.percentile(xy, [5, 95], axis=0, method="nearest")
    span = max(np.hypot(*(high - low)), 100)
    stray = ((xy < low - 1.5 * span) | (xy > high + 1.5 * span)).any(axis=1)
    stray |= reach > max(20 * np.percentile(reach, 90), 0.2 * span)
    if track is not None:
        around = np.maximum(np.hypot(*(xy[2:] - xy[:-2]).T), track.usual_step)
        stray[1:-1] |= np.minimum(track.steps[1:], track.steps[:-1]) > np.maximum(15 * around, 30)
    return stray


def _on_the_shore(xy: np.ndarray, boundary: shapely.Geometry, zero: np.ndarray, reach: float) -> np.ndarray:
    """Return which points are corners of the shoreline, or zeros beside it. Those stand out, and are right."""
    shore = np.isin(xy @ (1, 1j), shapely.get_coordinates(boundary) @ (1, 1j))
    outline = boundary.boundary
    shapely.prepare(outline)
    shore[zero] |= shapely.dwithin(outline, shapely.points(xy[zero]), reach)
    return shore


def check_quality(
    soundings: Soundings,
    boundary: shapely.Geometry | None,
    progress: Progress = SILENT,
    depth: np.ndarray | None = None,
) -> Quality:
    """Return the spikes, strays, repeats and soundings outside the boundary, and the misfits where lines cross.

    `depth` (n,) is what the sounder read, in metres. Without it, zeros and double echoes pass for lost bottom.
    """
    xy = soundings.xy
    neighbours = near_points(soundings)
    track = find_track(soundings, neighbours)
    alone, reach = _among_neighbours(soundings, neighbours, progress.part(0.1, 0.5))
    stray = _strays(xy, reach, track)
    for link in (APART, FAR):
        stray[far_groups(soundings, boundary, link)] = True
    depth = np.where(soundings.z == 0, 0, np.nan) if depth is None else depth
    kinds = np.zeros(len(xy), np.uint8) if track is None else bad_pings(soundings, track, depth)
    if track is not None:  # the track tells a zero ping from the shore better than the neighbours do
        alone &= ~(np.abs(depth) < SAME)
    kinds[alone & (kinds == 0)] = SPIKE
    kinds[(kinds > 0) & (np.abs(depth) < SAME)] = ZERO
    spike = (kinds > 0) & ~stray
    if boundary is not None and len(odd := np.flatnonzero(spike | stray)):
        beside = track.usual_step / 4 if track else 1.0
        shore = odd[_on_the_shore(xy[odd], boundary, kinds[odd] == ZERO, beside)]
        spike[shore] = stray[shore] = False
    repeated = np.ones(len(xy), bool)
    repeated[np.unique(xy[:, 0] + 1j * xy[:, 1], return_index=True)[1]] = False
    beyond = np.zeros(len(xy), bool) if boundary is None else outside(boundary, xy)
    masks = {"spikes": spike, "strays": stray, "repeats": repeated, "outside": beyond}
    flags = {kind: np.flatnonzero(mask) for kind, mask in masks.items()}
    pings = {name: np.flatnonzero(spike & (kinds == code)) for name, code in PING_KINDS.items()}
    if track is None:
        return Quality(flags, np.empty((0, 3)), pings)
    crossings, crossed = find_crossings(soundings, track, ~spike & ~stray, progress.part(0.7, 1))
    return Quality(flags, crossings, pings, crossed)
