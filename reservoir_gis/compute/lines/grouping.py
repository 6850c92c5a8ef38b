"""Which soundings make up each survey line. Whatever counts, shows or holds out lines asks `find_lines`."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from reservoir_gis.compute.lines.stretches import SHORTEST, spatial_blocks, straight_stretches
from reservoir_gis.compute.lines.tracks import cut_track, find_track, near_points
from reservoir_gis.model.soundings import Soundings


@dataclass(frozen=True, eq=False)
class Lines:
    """The indices of each line's soundings, and whether the lines were "given" in the file or "found".

    On a boat's track the indices are `in_order` of measuring; otherwise they only ascend.
    """

    members: list[np.ndarray]
    origin: Literal["given", "found"]
    in_order: bool = False


def line_numbers(members: list[np.ndarray]) -> np.ndarray:
    """Return each sounding's line (n,), from the indices of each line's soundings."""
    numbers = np.zeros(sum(len(ids) for ids in members), np.int32)
    for number, ids in enumerate(members):
        numbers[ids] = number
    return numbers


def on_principal_axes(xy: np.ndarray) -> np.ndarray:
    """Return coordinates (n, 2) along and across the points' longest extent, which runs eastward or northward."""
    offsets = xy - xy.mean(axis=0)
    axes = np.linalg.eigh(offsets.T @ offsets)[1][:, ::-1]
    signs = np.sign(axes[np.abs(axes).argmax(axis=0), [0, 1]])
    return offsets @ (axes * signs)


def _members(labels: np.ndarray) -> list[np.ndarray]:
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def _track_order(xy: np.ndarray, time: np.ndarray | None) -> np.ndarray | None:
    """Return the order (n,) in which a boat passed the positions: that of the rows, or else of the times."""
    if len(xy) < 2 * SHORTEST:
        return None
    orders = [np.arange(len(xy))]
    if time is not None:
        orders.append(np.argsort(time, kind="stable"))
    for order in orders:
        points = Soundings(xy[order], np.zeros(len(xy)))
        if find_track(points, near_points(points)):
            return order
    return None


def find_lines(xy: np.ndarray, line: np.ndarray | None = None, time: np.ndarray | None = None) -> Lines | None:
    """Return the survey lines of one or more soundings at `xy` (n, 2); None if they are scattered.

    These are the lines that `line` (n,) numbers; else a boat's track, cut at its turns and gaps; else the straight
    stretches that the positions show. The track is in the order of the rows, or failing that of `time` (n,).
    """
    if line is not None and np.ptp(line) > 0:
        return Lines(_members(line), "given")
    if (order := _track_order(xy, time)) is not None:
        members = np.split(order, cut_track(xy[order]))
        is_given = line is not None and len(members) == 1
        return Lines(members, "given" if is_given else "found", in_order=True)
    if (stretches := straight_stretches(xy)) is not None:
        members = _members(stretches)
        centres = np.array([xy[ids].mean(axis=0) for ids in members])
        return Lines([members[index] for index in np.argsort(on_principal_axes(centres)[:, 0])], "found")
    if line is not None:
        return Lines([np.arange(len(xy))], "given")
    return None


def held_out_groups(soundings: Soundings) -> tuple[np.ndarray, str]:
    """Return what to hold out together (n,), numbered from 0, and what it is: lines "given" or "found", or "blocks".

    Blocks stand in where the soundings are scattered, or all on one line.
    """
    lines = find_lines(soundings.xy, soundings.line, soundings.time)
    if lines is None or len(lines.members) == 1:
        return spatial_blocks(soundings.xy), "blocks"
    return line_numbers(lines.members), lines.origin
