"""Where a table's positions lie: which system they are in, and which axis comes first."""

from contextlib import suppress

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.systems import WGS84, crs_object, crs_title, is_geographic, parse_crs, reproject
from reservoir_gis.formats.options import Frame
from reservoir_gis.formats.soundings import clues
from reservoir_gis.formats.tables.preamble import stated_system
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.formats.weighing import Candidate, Verdict
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import finding, phrase

LOWRANCE = "lowrance"
NEAR = 0.5  # degrees beyond a system's area of use; zones are often stretched over a whole island
FAR = 5.0
POLAR = 72.0


def meets_frame(xy: np.ndarray, source: str | None, frame: Frame) -> bool:
    """Return whether any position is in the boundary's box."""
    if frame.box is None or (is_geographic(source) and frame.crs is None):
        return False
    x, y = reproject(xy, source, frame.crs).T
    return bool(np.any((x >= frame.box[0]) & (x <= frame.box[2]) & (y >= frame.box[1]) & (y <= frame.box[3])))


def beyond_area(xy: np.ndarray, crs: str | None) -> float:
    """Return by how many degrees the middle lies outside the system's area of use; NaN if it has none."""
    area = crs_object(crs).area_of_use if crs and not is_geographic(crs) else None
    if area is None:
        return np.nan
    try:
        longitude, latitude = reproject(np.median(xy, axis=0, keepdims=True), crs, WGS84)[0]
    except ReservoirError:
        return np.nan
    if not np.isfinite(longitude + latitude):
        return np.inf
    width = (area.east - area.west) % 360 or 360
    east = (longitude - area.west) % 360
    return max(min(east - width, 360 - east), area.south - latitude, latitude - area.north, 0)


def titled_system(table: SourceTable) -> str | None:
    """Return the system that a title or a heading names, if it is a known one."""
    with suppress(ReservoirError):
        return parse_crs(stated_system(table))
    return None


def choose_system(table: SourceTable, some: np.ndarray, frame: Frame, account: Account) -> str | None:
    """Return the likeliest system for positions that are no degrees, if the user named no system.

    It may be `LOWRANCE`.
    """
    usual = frame.input_crs or frame.crs
    titled = titled_system(table)
    viewer = clues.viewer_headings(table)
    candidates = [Candidate(usual, phrase("positions-in", crs=crs_title(usual)), {"crs": usual or "local"})]
    candidates[0].weigh(2, "nothing-likelier")
    if titled and titled != usual and not is_geographic(titled):
        candidates.append(Candidate(titled, phrase("positions-in", crs=crs_title(titled)), {"crs": titled}))
        candidates[-1].weigh(5, "title-says-so")
    if viewer < 2 and len(candidates) == 1:
        return usual
    for each in candidates:
        each.weigh(6, "on-the-boundary", any(meets_frame(xy, each.answer, frame) for xy in (some, some[:, ::-1])))
    if viewer > 1 and np.abs(np.median(some, axis=0)).max() > 20_000:
        mercator = Candidate(LOWRANCE, phrase("positions-in", crs=phrase("lowrance-mercator")), {"crs": WGS84})
        mercator.weigh(4 if viewer > 2 else 1, "viewer-headings").weigh(1.2, "whole-metres", not (some % 1).any())
        candidates.append(
            mercator.weigh(6, "on-the-boundary", meets_frame(clues.from_lowrance_mercator(some), WGS84, frame))
        )
    verdict = Verdict("system", candidates)
    if verdict.rivals:
        account.add(finding("system-guessed", reading=verdict.best.label))
    return account.decide(verdict)


def _weigh_order(order: Candidate, xy: np.ndarray, table: SourceTable, source: str | None, frame: Frame) -> None:
    east, north = np.abs(np.median(xy, axis=0))
    order.weigh(8, "on-the-boundary", meets_frame(xy, source, frame))
    if is_geographic(source):
        order.weigh(-20, "no-such-latitude", north > 90)
        order.weigh(-1.2, "near-a-pole", POLAR < north <= 90 and not table.layout.headed)
        order.weigh(1.3, "deeper-layout", order.answer and clues.is_deeper_export(table))
        return
    utm = crs_object(source).utm_zone is not None if source else not table.layout.headed
    order.weigh(2, "like-utm", utm and 1e5 < east < 9e5 and 1e6 < north <= 1e7)
    if source and not order.score > 8:
        order.weigh(4, "in-area-of-use", beyond_area(xy, source) < NEAR)
        order.weigh(-2, "far-from-area-of-use", beyond_area(xy, source) > FAR)


def north_first(
    table: SourceTable, pair: tuple[int, int], some: np.ndarray, source: str | None, frame: Frame, account: Account
) -> bool:
    """Return whether two columns that do not say which is which are the other way round."""
    orders = []
    for swapped, (x, y) in ((False, pair), (True, pair[::-1])):
        label = phrase("east-and-north", x=table.titles[x], y=table.titles[y])
        orders.append(Candidate(swapped, label, {"columns": (x + 1, y + 1, None)}).weigh(1, "usual-order", not swapped))
        _weigh_order(orders[-1], some[:, ::-1] if swapped else some, table, source, frame)
    degrees = is_geographic(source)
    verdict = Verdict("axes", orders)
    open_question = bool(verdict.rivals) and degrees and not table.layout.headed
    if not (verdict.best.answer or open_question):
        return False
    if open_question:
        account.add(finding("latitude-first" if verdict.best.answer else "longitude-first"))
    elif not degrees:
        account.add(finding("northing-first"))
    return account.decide(verdict)


def check_area(some: np.ndarray, source: str | None, frame: Frame, account: Account) -> None:
    """Add a doubt if positions lie far from where their system is used. They are in another, or the wrong way round."""
    if source and not meets_frame(some, source, frame) and (beyond := beyond_area(some, source)) > NEAR:
        if beyond > 2 * NEAR and beyond_area(some[:, ::-1], source) == 0:
            account.add(finding("axes-seem-swapped", crs=crs_title(source)))
        elif beyond > FAR:
            account.add(finding("outside-area-of-use", crs=crs_title(source)))
