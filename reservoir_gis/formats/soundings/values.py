"""Which column holds the bed, and which the water surface, by their headings and by how their values behave."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.options import NO_SURFACE, ImportOptions
from reservoir_gis.formats.soundings import clues
from reservoir_gis.formats.soundings.rejected import accepted_sample
from reservoir_gis.formats.soundings.silt_columns import silt_columns
from reservoir_gis.formats.tables.table import SourceTable, no_data
from reservoir_gis.formats.weighing import Candidate, Verdict
from reservoir_gis.model.soundings import downward
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import UnclearInputError
from reservoir_gis.support.findings import Amount, finding, phrase
from reservoir_gis.support.text import tr

WAVES = 1.5  # metres by which a surface measured from a boat may vary
STILL = 0.3  # the same, where no depth stands beside it for comparison
MISFIT = 0.25  # metres by which surface, depth and bed may fail to add up
RULED_OUT = -30
# The points of a heading, by the kind of value that the user asked for. An altitude is often the antenna's.
_HEADED: dict[str | None, dict[str, float]] = {
    None: {"elevation": 12.5, "depth": 12, "quantity": 9, "z": 6.5, "height": 4},
    "elevation": {"elevation": 15, "depth": 12, "quantity": 9, "z": 6.5, "height": 4},
    "depth": {"depth": 20, "z": 12, "quantity": 9, "elevation": 6.5, "height": 4},
    "value": {"quantity": 9, "z": 0.1},
}
_HEIGHTS = ("elevation", "z", "height")
_NO_BED = set(
    "confidence conf quality kualitas valid flag flags status percent pct persen speed kecepatan sog cog knots "  # noqa: SIM905
    "heading course yaw pitch roll heave temp temperature suhu voltage volt battery satellites sats sat hdop pdop "
    "vdop rms accuracy akurasi precision prec error uncertainty sigma std stdev latency limit gain strength "
    "intensity hardness seconds".split()
)
_BED = {"bed", "bottom", "dasar", "bedlevel", "floor", "lakebed", "riverbed", "seabed"}
_WATER = {"lake", "pool", "reservoir", "water", "surface", "waduk", "danau", "permukaan"}
_ALOFT = {
    "altitude",
    "alt",
    "ele",
    "antenna",
    "antena",
    "ant",
    "ellipsoid",
    "ellipsoidal",
    "geoid",
    "gps",
    "pole",
    "rod",
}


@dataclass
class _Samples:
    """The sampled rows of the columns that may be values: in metres, without codes and rejected rows."""

    table: SourceTable
    columns: list[int]

    @cached_property
    def of(self) -> dict[int, np.ndarray]:
        accepted = accepted_sample(self.table)
        found = {}
        for column in self.columns:
            heading = self.table.headings[column]
            values = self.table.sample(column)[accepted]
            values = np.where(no_data(values, 1e-3), np.nan, values) * METRES.get(heading.unit, 1)
            found[column] = values * downward(values) if heading.role == "depth" else values
        return found

    def with_role(self, *roles: str) -> list[int]:
        return [c for c in self.table.with_role(*roles) if c in self.columns and not _is_no_bed(self.table, c)]

    @cached_property
    def depth(self) -> int | None:
        """Return the likeliest column of depths that varies."""
        return next((column for column in self.with_role("depth") if clues.spread(self.of[column])), None)

    @cached_property
    def lengths(self) -> list[int]:
        """Return the columns that vary and have a unit of length, under a heading that is not known."""
        unknown = (c for c in self.with_role("") if self.table.headings[c].unit in METRES)
        return [c for c in unknown if clues.spread(self.of[c]) and not clues.only_rises(self.of[c])]

    def mirrors(self, column: int, depth: int) -> bool:
        """Return whether it falls as the depth grows, as a bed does.

        Steps are compared too, since the level may change.
        """
        both = np.isfinite(self.of[column] + self.of[depth])
        heights = self.of[column][both]
        depths = self.of[depth][both]
        if both.sum() < 2 or not np.ptp(heights) or not np.ptp(depths):
            return False
        steps = np.median(np.abs(np.diff(heights + depths))) < 0.25 * np.median(np.abs(np.diff(depths)))
        in_other_unit = np.corrcoef(heights, depths)[0, 1] < (-0.9 if both.sum() >= clues.FEW else -0.9999)
        return bool(steps or in_other_unit or clues.spread(heights + depths) < 0.5 * clues.spread(heights))

    def is_flat(self, column: int, beside: int) -> bool:
        """Return whether it hardly varies, while the other does."""
        own = clues.spread(self.of[column])
        other = clues.spread(self.of[beside])
        if self.table.headings[beside].role in _HEIGHTS and self.table.headings[column].role in _HEIGHTS:
            above = np.nan_to_num(self.of[column] - self.of[beside])
            return own < min(0.15 * other, STILL) and (not own or np.median(above) > 0)
        return own < min(0.5 * other, WAVES) and not self.mirrors(column, beside)


def _is_no_bed(table: SourceTable, column: int) -> bool:
    heading = table.headings[column]
    in_metres = heading.role in ("depth", "elevation") and heading.extra > 2  # a long heading may mention anything
    return "%" in table.layout.labels[column] or bool(_NO_BED & set(heading.words) and not in_metres)


def _weigh_heading(candidate: Candidate, table: SourceTable, kind: str | None) -> None:
    heading = table.headings[candidate.answer]
    points = _HEADED.get(kind, _HEADED[None]).get(heading.role, 0)
    candidate.weigh(points, "heading-says-so")
    candidate.weigh(-0.3 * min(heading.extra, 3), "heading-says-more", points)
    candidate.weigh(0.1, "in-metres", points and heading.unit == "m")
    candidate.weigh(3, "viewer-headings", heading.words == ("depth",) and clues.viewer_headings(table) > 2)
    ruled_out = kind != "value" and heading.role != "quantity" and _is_no_bed(table, candidate.answer)
    candidate.weigh(RULED_OUT if kind is None else -10, "measures-something-else", ruled_out)
    if heading.role == "distance":
        candidate.weigh(6, "sounder-distance", clues.has_confidence(table) or heading.unit in ("cm", "mm"))


def _weigh_named(candidate: Candidate, samples: _Samples) -> None:
    """A height against the other heights and the depth; a depth against a setting such as the draft."""
    column = candidate.answer
    table = samples.table
    depth = samples.depth
    heading = table.headings[column]
    if heading.role == "depth":
        varying = any(
            clues.spread(samples.of[other]) for other in samples.with_role("depth", "elevation", "z") + samples.lengths
        )
        candidate.weigh(-10, "never-varies", varying and len(np.unique(clues.known(samples.of[column]))) < 2)
        return
    others = (
        [depth]
        if depth is not None
        else [c for c in samples.with_role("elevation", "z") + samples.lengths if c != column]
    )
    candidate.weigh(-1.5, "may-be-antenna", heading.role == "height" and _ALOFT & {*heading.words} and samples.lengths)
    candidate.weigh(
        2.5, "heading-says-bed", heading.role == "elevation" and depth is not None and _BED & {*heading.words}
    )
    if depth is not None and samples.mirrors(column, depth):
        candidate.weigh(2.5, "mirrors-depth", column=table.titles[depth])
    elif any(samples.is_flat(column, other) for other in others):
        candidate.weigh(-10, "nearly-flat")
    elif depth is not None:
        candidate.weigh(-1, "ignores-depth", len(samples.of[column]) >= clues.FEW, column=table.titles[depth])


def _weigh_unnamed(candidate: Candidate, samples: _Samples, position: list[int]) -> None:
    column = candidate.answer
    values = samples.of[candidate.answer]
    following = [other for other in samples.columns if other > max(position)]
    candidate.weigh(1.7 if following[:1] == [column] else 0.5, "follows-position", column in following)
    candidate.weigh(3, "is-a-length", column in samples.lengths)
    candidate.weigh(3, "deeper-layout", column == 2 and clues.is_deeper_export(samples.table))
    candidate.weigh(1, "varies-smoothly", clues.roughness(values) < 0.5)
    candidate.weigh(-0.5, "like-noise", len(values) >= 100 and clues.roughness(values) > 0.9)
    if len(values) >= clues.FEW and len(np.unique(clues.known(values))) < 2:
        candidate.weigh(-4, "never-varies")
    else:
        candidate.weigh(-4, "like-a-flag", clues.is_flag(values))
        candidate.weigh(-2, "only-rises", clues.only_rises(values))


def _possible(table: SourceTable, position: list[int], kind: str | None) -> list[int]:
    columns = table.with_role(*_HEADED.get(kind, _HEADED[None]))
    if not table.positioned:  # a layer's other attributes are seldom depths
        columns += [c for c in clues.measurements(table) if table.headings[c].role == ""]
        if kind in (None, "depth") and clues.has_confidence(table):
            columns += table.with_role("distance")
        elif kind in (None, "depth") and (table.with_role("latitude") or clues.is_timed(table)):
            echoes = (c for c in table.with_role("distance") if clues.roughness(table.sample(c)) >= 0)
            columns += [c for c in echoes if not clues.only_rises(table.sample(c))]
    return [column for column in columns if column not in position]


def choose_value(table: SourceTable, position: list[int], kind: str | None, account: Account) -> int | None:
    """Return the column to map, if there is one. `position` are the columns that are taken."""
    silt = silt_columns(table) if kind != "value" else None
    top = [silt.top] if silt and silt.top is not None and silt.top not in position else []
    samples = _Samples(table, list(dict.fromkeys(_possible(table, position, kind) + top)))
    candidates = []
    for column in samples.columns:
        options = {"columns": (None, None, column + 1), "z": None, "z_unit": None, "surface": None}
        candidate = Candidate(column, phrase("values-from", column=table.titles[column]), options)
        _weigh_heading(candidate, table, kind)
        if table.headings[column].role in ("", "distance"):
            _weigh_unnamed(candidate, samples, position)
        elif len(samples.columns) > 1 and table.headings[column].role != "quantity":
            _weigh_named(candidate, samples)
        candidate.weigh(25, "top-of-silt", column in top)
        candidate.weigh(
            -7, "under-the-silt", silt and column == silt.bottom and len(samples.with_role("depth", *_HEIGHTS)) > 1
        )
        candidates.append(candidate)
    # An unknown heading is a rival only where something speaks against every known one.
    if any(
        table.headings[each.answer].role and each.score > 3 and min(each.evidence.values()) >= -1 for each in candidates
    ):
        for each in candidates:
            each.weigh(-5, "heading-unknown", not table.headings[each.answer].role and each.answer not in top)
    verdict = Verdict("value", (each for each in candidates if each.score > RULED_OUT / 2.5))
    if not verdict.ranked:
        return None
    column = account.decide(verdict)
    rivals = [each.answer for each in verdict.rivals]
    if silt and silt.bottom != column and (top or table.headings[silt.bottom].role in ("depth", "elevation")):
        rivals = rivals or [silt.bottom]
    if table.headings[column].role or top:
        if rivals:
            account.rival_columns = rivals
            account.add(table.passed_over(column, rivals))
    elif len(candidates) > 1 and not (column == 2 and clues.is_deeper_export(table)):
        account.add(finding("values-guessed", column=table.titles[column]))
    return column


def _surface_candidate(samples: _Samples, column: int, value: int) -> Candidate:
    table = samples.table
    words = set(table.headings[column].words)
    flat = samples.is_flat(column, value)
    candidate = Candidate(column, phrase("surface-from", column=table.titles[column]), {"surface": column + 1})
    candidate.weigh(3, "nearly-flat", flat)
    candidate.weigh(1, "heading-says-so", words & _WATER)
    candidate.weigh(-3, "may-be-antenna", words & _ALOFT)
    return candidate.weigh(-5, "heading-says-bed", words & _BED)


def choose_surface(table: SourceTable, used: list[int], options: ImportOptions, account: Account) -> int | None:
    """Return a column of heights that is the water surface, though not headed as a water level.

    `used` ends with the value.
    """
    if options.surface is not None:
        column = None if options.surface == NO_SURFACE else table.column(options.surface)
        if column in used:
            raise UnclearInputError(tr("The water surface needs a column of its own. Choose another (--surface)."))
        return column
    value = used[-1]
    heights = [c for c in table.with_role(*_HEIGHTS) if c not in used and not _is_no_bed(table, c)]
    if not heights or any(table.headings[column].extra <= 1 for column in table.with_role("level")):
        return None
    samples = _Samples(table, [*heights, value])
    heights = [c for c in heights if np.nan_to_num(samples.of[c]).any() and not samples.mirrors(c, value)]
    if options.z != "depth":  # a bed needs no surface, so only a plain one is taken for the water level
        heights = [c for c in heights if samples.is_flat(c, value)]
    none = Candidate(None, phrase("no-surface-column"), {"surface": NO_SURFACE}).weigh(2, "nothing-likelier")
    verdict = Verdict("surface", [none, *(_surface_candidate(samples, column, value) for column in heights)])
    column = account.decide(verdict)
    if column is not None and verdict.rivals and options.z == "depth":
        account.add(finding("flat-as-surface", column=table.titles[column]))
    return column


def check_sum(table: SourceTable, value: int, surface: int | None, account: Account) -> None:
    """Add a doubt if the table gives surface, depth and bed, and the bed is not the surface less the depth."""
    levels = [c for c in table.with_role("level") if table.headings[c].extra <= 1] if surface is None else [surface]
    depths, beds = ([c for c in table.with_role(role) if c not in levels] for role in ("depth", "elevation"))
    if not (levels and depths and beds) or value not in depths + beds or silt_columns(table):
        return
    sample = _Samples(table, [levels[0], *depths, *beds]).of
    pairs = [(depth, bed) for depth in depths for bed in beds if value in (depth, bed)]
    gaps = {(d, b): clues.known(np.abs(sample[levels[0]] - sample[d] - sample[b])) for d, b in pairs}
    usual = {pair: float(np.median(gap)) for pair, gap in gaps.items() if len(gap)}
    if usual and min(usual.values()) > MISFIT:
        depth, bed = min(usual, key=usual.__getitem__)
        names = {"surface": table.titles[levels[0]], "depth": table.titles[depth], "bed": table.titles[bed]}
        account.add(finding("columns-do-not-add-up", gap=Amount(usual[depth, bed], 2), **names))
