"""Which columns of a table hold the position and the value."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.systems import WGS84, is_geographic, looks_like_degrees, parse_crs
from reservoir_gis.formats.options import Frame, ImportOptions
from reservoir_gis.formats.soundings.clues import measurements
from reservoir_gis.formats.soundings.degrees import angle_parts
from reservoir_gis.formats.soundings.values import choose_value
from reservoir_gis.formats.soundings.whereabouts import FAR, beyond_area, meets_frame, titled_system
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.formats.weighing import Candidate, Verdict
from reservoir_gis.support.errors import ReservoirError, UnclearInputError
from reservoir_gis.support.findings import finding, phrase
from reservoir_gis.support.text import listing, tr

X_ROLES = ("east", "x", "longitude")
Y_ROLES = ("north", "y", "latitude")
Pair = tuple[int, int]


@dataclass(frozen=True)
class Columns:
    """The columns of the position and the value, counted from 0.

    `ordered` is whether the user or the headings said which of x and y is which.
    """

    x: int
    y: int
    z: int | None
    ordered: bool


class NoValuesError(UnclearInputError):
    """The table has positions, and nothing to map."""


def require_rows(table: SourceTable) -> None:
    """Raise ReservoirError if the table has no data."""
    if not len(table) or not table.headings:
        raise ReservoirError(tr("{file} has no data rows: no line holds a position and a value.", file=table.name))


def _named_pairs(table: SourceTable) -> list[list[Pair]]:
    """Return the pairs that are headed as a position, by kind: on a grid, in degrees, or else one of each."""

    def pairs(x_roles: tuple[str, ...], y_roles: tuple[str, ...]) -> list[Pair]:
        xs, ys = (
            dict.fromkeys(_whole_angle(table, c) for c in table.with_role(*roles)) for roles in (x_roles, y_roles)
        )
        return list(zip(xs, ys))[:3]

    kinds = [pairs(X_ROLES[:2], Y_ROLES[:2]), pairs(X_ROLES[2:], Y_ROLES[2:])]
    return list(filter(None, kinds if any(kinds) else [pairs(X_ROLES, Y_ROLES)]))


def _candidate(table: SourceTable, pair: Pair) -> Candidate:
    label = phrase("positions-from", x=table.titles[pair[0]], y=table.titles[pair[1]])
    return Candidate(pair, label, {"columns": (pair[0] + 1, pair[1] + 1, None)})


def _fixes(table: SourceTable, pair: Pair) -> np.ndarray:
    """Return the sampled positions, east first if the headings are right."""
    parts = [angle_parts(table, column) for column in pair]
    xy = np.column_stack(
        [
            np.copysign(sum(np.abs(table.sample(c)) / 60**n for n, c in enumerate(own)), table.sample(own[0]))
            for own in parts
        ]
    )
    return xy[np.isfinite(xy).all(axis=1) & xy.any(axis=1)]


def _weigh_pair(candidate: Candidate, table: SourceTable, xy: np.ndarray, stated: str | None, frame: Frame) -> None:
    size = np.abs(np.median(xy, axis=0))
    degrees = table.headings[candidate.answer[0]].role == "longitude" and size.max() <= 360 and size.min() <= 90
    source = WGS84 if degrees else stated or frame.input_crs or frame.crs
    candidate.weigh(3, "degrees-need-no-system", degrees)
    suits = (
        stated
        and degrees == is_geographic(stated)
        and not min(beyond_area(xy, stated), beyond_area(xy[:, ::-1], stated)) > FAR
    )
    candidate.weigh(6, "fits-stated-system", suits)
    candidate.weigh(8, "on-the-boundary", meets_frame(xy, source, frame) or meets_frame(xy[:, ::-1], source, frame))
    # Where both kinds lie at the boundary, those in its own system need no shift of datum.
    candidate.weigh(5, "fits-stated-system", not (degrees or stated) and meets_frame(xy, source, frame))


def _named_position(table: SourceTable, options: ImportOptions, frame: Frame, account: Account) -> Pair | None:
    kinds = _named_pairs(table)
    if sum(map(len, kinds)) < 2:
        return kinds[0][0] if kinds else None
    fixes = {pair: _fixes(table, pair) for kind in kinds for pair in kind}
    places = {pair: len(np.unique(xy, axis=0)) for pair, xy in fixes.items()}
    stated = parse_crs(options.crs) or titled_system(table)
    candidates = []
    for kind in kinds:
        for pair in kind:
            candidate = _candidate(table, pair).weigh(2, "first-of-its-kind", pair == kind[0])
            candidate.weigh(-0.2 * min(sum(table.headings[c].extra for c in pair), 2), "heading-says-more")
            # Tables that stand side by side differ in length, so a pair is compared with the other kind.
            most = max((places[other[0]] for other in kinds if other is not kind), default=1)
            candidate.weigh(-6, "fewer-places", places[pair] < 0.6 * most)
            if places[pair]:
                _weigh_pair(candidate, table, fixes[pair], stated, frame)
            candidates.append(candidate)
    verdict = Verdict("position", candidates)
    alike = [[table.layout.names[c] for c in each.answer] for each in (verdict.best, *verdict.rivals)]
    if any(names != alike[0] for names in alike) and any(each.answer in kinds[0] for each in verdict.rivals):
        account.add(finding("pair-guessed", reading=verdict.best.label))
    return account.decide(verdict)


def _whole_angle(table: SourceTable, column: int) -> int:
    """Return the column of degrees, if this one holds their minutes or seconds."""
    kin = table.with_role(table.headings[column].role)
    return next((first for first in sorted(kin) if column in angle_parts(table, first)), column)


def _guessed_position(table: SourceTable, account: Account) -> Pair:
    """Return the first two neighbouring columns that look like map coordinates; else the first two."""
    numeric = measurements(table)
    if len(numeric) < 2:
        raise UnclearInputError(
            tr(
                "{file}: no two columns hold positions (found: {columns}). Choose the columns (--columns X,Y,Z).",
                file=table.name,
                columns=listing(table.names),
            )
        )
    pairs = list(pairwise(numeric))
    split = [column for column in numeric if len(angle_parts(table, column)) == 3]
    in_parts = [(first, second) for first in split for second in split if second - first in (3, 4)]
    candidates = [_candidate(table, pair).weigh(2, "like-coordinates") for pair in in_parts]
    for pair in pairs:
        xy = np.column_stack([table.sample(column) for column in pair])
        a_part = any(first <= column <= second + 2 for first, second in in_parts for column in pair)
        if np.nanmedian(np.abs(xy), axis=0).min() > 20_000 or (looks_like_degrees(xy, 0.5) and not a_part):
            candidates.append(_candidate(table, pair).weigh(4, "like-coordinates"))
    return account.decide(Verdict("position", candidates or [_candidate(table, pairs[0])]))


def value_roles(kind: str | None) -> tuple[str, ...]:
    """Return the roles of the columns that may hold this kind of value, the likeliest first.

    A GPS's altitude beside a depth is the antenna's, so "height" ranks last.
    """
    return ("depth", "z", "elevation", "height") if kind == "depth" else ("elevation", "depth", "z", "height")


def likeness_to_soundings(table: SourceTable) -> int:
    """Return a score for choosing among sheets: named columns count most, and then enough columns of numbers."""
    if not len(table):
        return -1
    valued = bool(table.with_role("elevation", "depth", "z", "height"))
    return 4 * bool(_named_pairs(table)) + 2 * (len(measurements(table)) >= 3) + valued


def _refuse_cut_numbers(table: SourceTable) -> None:
    """Where the comma is both delimiter and decimal mark, every number falls into two whole ones."""
    if table.cells.delimiter != ",":
        return
    numeric = [c for c in range(len(table.headings)) if table.is_numeric(c)]
    if len(numeric) < 5 or any(np.nansum(table.sample(c) % 1) for c in numeric):
        return
    large = np.array([np.nanmedian(np.abs(table.sample(c))) > 20_000 for c in numeric])
    unnamed = table.layout.headed and not any(table.layout.names[c] for c in numeric[-2:])
    in_parts = sum(len(angle_parts(table, c)) == 3 for c in numeric) > 1
    whole_metres = (large[:-1] & large[1:]).any()
    if (unnamed or (large[0] and large[2] and not table.layout.headed)) and not (in_parts or whole_metres):
        raise UnclearInputError(
            tr(
                "{file} seems to use the comma both between columns and as the decimal mark. "
                "Save it with semicolons, or as a workbook; or else choose the columns (--columns X,Y,Z).",
                file=table.name,
            )
        )


def choose_columns(
    table: SourceTable, options: ImportOptions, account: Account, need_z: bool = True, frame: Frame = Frame()
) -> Columns:
    """Return the columns that the user names, or else the likeliest.

    With `need_z`, raises NoValuesError if there is a position and no value.
    """
    require_rows(table)
    account.add(*table.findings)
    if options.columns:
        chosen = [table.column(key) for key in options.columns]
        if len(set(chosen)) != len(chosen) or not (3 if need_z else 2) <= len(chosen) <= 3:
            raise UnclearInputError(tr("Choose three different columns, in the order X,Y,Z."))
        return Columns(chosen[0], chosen[1], chosen[2] if len(chosen) == 3 else None, ordered=True)
    _refuse_cut_numbers(table)
    named = (0, 1) if table.positioned else _named_position(table, options, frame, account)
    x, y = named or _guessed_position(table, account)
    if named is None and table.layout.headed:
        account.add(finding("positions-guessed", x=table.titles[x], y=table.titles[y]))
    z = choose_value(table, [*angle_parts(table, x), *angle_parts(table, y)], options.z, account) if need_z else None
    if need_z and z is None:
        raise NoValuesError(
            tr(
                "{file} has no depth or elevation column (found: {columns}). Add one, or choose it (--columns X,Y,Z).",
                file=table.name,
                columns=listing(table.names),
            )
        )
    return Columns(x, y, z, ordered=table.positioned or (named is not None and table.headings[x].role != "x"))
