"""Runs of pings that leave the bed in one step and come back to it in another.

A step is a jump by as much as its slope lies outside the slopes before and after it. So a steep bank and the
bottom of a V are no jumps, and a cliff is a single one. Slopes are in metres a ping.
"""

import numpy as np

from reservoir_gis.support.kernel import inner_kernel, lean_kernel

GOOD, LOST, STUCK, DOUBLE, ZERO, AT_END = range(6)
LONGEST = 60  # pings in a run, unless they all have one value
# Pings in a run that is as smooth as a bed.
LONGEST_HOLLOW = 10
LONGEST_HUMP = 20
LONGEST_FLAT = 400
SAME = 1e-6  # metres between values that count as one


@inner_kernel
def _beyond(slope: float, one: float, other: float) -> float:
    """Return by how much a slope lies outside the range of two others, with its sign."""
    return slope - min(max(slope, min(one, other)), max(one, other))


@inner_kernel
def _off_the_bridge(z: np.ndarray, at: np.ndarray, before: int, after: int, least: float) -> bool:
    """Return whether no ping between two others lies near the straight line that joins them."""
    slope = (z[after] - z[before]) / (at[after] - at[before])
    nearest = np.inf
    for ping in range(before + 1, after):
        nearest = min(nearest, abs(z[ping] - z[before] - slope * (at[ping] - at[before])))
    return nearest > least


@inner_kernel
def _doubled(depth: float, good_depth: float, good_slope: float, jump: float) -> bool:
    """Return whether half the depth continues the bed, which rises by `good_slope` from the good ping to this one."""
    return jump < -0.15 and abs(depth / 2 - (good_depth - good_slope)) < 0.1 * abs(jump) + 0.35 * abs(good_slope) + 0.1


@inner_kernel
def _flat_run(
    z: np.ndarray, slope: np.ndarray, depth: np.ndarray, start: int, last: int, left: float, limit: float,
    repeats: float,
) -> tuple[int, int, int]:  # fmt: skip
    """Return the first and last bad ping and their kind, if those from `start` on have one false value."""
    end = start
    while end < last and abs(z[end + 1] - z[start]) < SAME:
        end += 1
    count = end - start + 1
    zero = abs(depth[start]) < SAME
    if count > (LONGEST if end == last else LONGEST_FLAT) or (count == 1 and (end == last or not zero)):
        return 0, 0, 0
    right = slope[end + 1] if end + 1 < last else 0.0
    enter = _beyond(slope[start - 1], left, 0.0)
    leave = 0.0 if end == last else _beyond(slope[end], right, 0.0)
    if zero:
        passes_through = end < last and slope[start - 1] * slope[end] > 0  # a levelled bank crosses the waterline
        jumps = max(abs(enter), abs(leave)) > 0.4 * limit
        return start, end, ZERO if jumps and not passes_through else GOOD
    chance = repeats ** (count - 1)
    if chance > 0.2 or repeats > 0.5:
        return 0, 0, 0
    if abs(enter) > limit and (enter * leave < 0 or (chance < 0.01 and count > 2)):
        return start, end, STUCK if count > 2 or abs(leave) > 0.3 * limit else GOOD
    if end == last and abs(enter) > 4 * limit:
        return start, end, STUCK
    bridge = 0.0 if end == last else (z[end + 1] - z[start]) / count
    least_leave = (0.2 if count > 2 else 0.6) * limit
    catches_up = abs(bridge - (left + right) / 2) < 0.6 * abs(bridge) and abs(leave) > least_leave
    unlikely = chance < 1e-3 and count > 2 and abs(leave) > 0.3 * limit
    halts = end == last and repeats < 0.05 and 2 < count <= LONGEST_HOLLOW and abs(slope[start - 1]) * count > 0.5
    first_bad = start + 1 if abs(enter) < 0.5 * limit else start
    return first_bad, end, STUCK if catches_up or unlikely or halts else GOOD


@inner_kernel
def _returning_run(
    z: np.ndarray, at: np.ndarray, slope: np.ndarray, depth: np.ndarray, before: int, last: int, left: float,
    limit: float, short: int,
) -> tuple[int, int]:  # fmt: skip
    """Return the last ping and the kind of the likeliest run after `before` that comes back to the bed."""
    best = 0.0
    best_end = 0
    best_kind = 0
    roughest = 0.0
    jumps = 0
    for end in range(before + 1, min(before + LONGEST + 1, last)):
        count = end - before
        span = at[end + 1] - at[before]
        bridge = (z[end + 1] - z[before]) / span
        right = slope[end + 1] if end + 1 < last else bridge
        enter = _beyond(slope[before], left, bridge if count == 1 else slope[before + 1])
        leave = _beyond(slope[end], right, bridge if count == 1 else slope[end - 1])
        weak = min(abs(enter), abs(leave))
        strong = max(abs(enter), abs(leave))
        miss = abs(_beyond(bridge, left, right)) * span
        inner = abs(_beyond(slope[end - 1], slope[end - 2], slope[end])) if count > 2 else 0.0
        if inner > 1.5 * limit:
            jumps += 1
        if count > 3:
            roughest = max(roughest, abs(_beyond(slope[end - 2], slope[end - 3], slope[end - 1])))
        smooth = enter * leave < 0 and roughest < max(0.5 * weak, 0.5 * limit)
        fits = False
        # The steepest step of a real slope outdoes its neighbours only by a small part of itself.
        smooth &= abs(enter) + abs(leave) > 0.4 * (abs(slope[before]) + abs(slope[end]))
        if end + 1 == last:  # the last step has nothing after it to be judged by
            miss = abs(bridge - left) * span
            smooth &= abs(enter) > 1.5 * limit and (count > 1 or miss < weak)
        if smooth and weak > 0.15 and strong > limit and weak + strong > 1.5 * limit:
            opens = _doubled(depth[before + 1], depth[before], left, enter)
            if opens and _doubled(depth[end], depth[end + 1], -right, -leave) and best_kind == 0:
                return end, DOUBLE
            longest = max(short, LONGEST_HUMP if enter > 0 else LONGEST_HOLLOW)
            least_weak = (0.5 if strong > 2 * limit else 0.8) * limit
            fits = (count <= longest or -enter > depth[before] > 0) and weak > least_weak
            fits &= strong < 3 * weak or miss < weak + 0.1 * limit * count * count
        if not fits and count > 1 and 6 * jumps >= count - 2 and (jumps or strong > 3 * limit):
            weak = min(abs(_beyond(slope[before], left, bridge)), abs(_beyond(slope[end], right, bridge)))
            fits = (
                weak > 1.5 * limit
                and max(strong, roughest, inner) > 0.25 * weak + 1.5 * limit
                and miss < 0.5 * weak + 0.05 * limit * count * min(count, 8)
            )
            fits = fits and _off_the_bridge(z, at, before, end + 1, 0.4 * min(weak, 4 * limit))
        score = weak / (limit + miss + abs(right - bridge) + 0.05 * weak * count)
        if fits and score > best:
            best = score
            best_end = end
            best_kind = LOST
    return best_end, best_kind


@inner_kernel
def _closing_run(slope: np.ndarray, depth: np.ndarray, before: int, last: int, left: float, limit: float) -> int:
    """Return the kind of the pings after `before`, if they jump off the bed and the line ends before they return."""
    if before + 1 == last:
        jump = _beyond(slope[before], left, 2 * left)  # a last ping that rises may well be on a steep bank
        least = (6 if jump > 0 else 2.5) * limit + 0.5 * abs(left)
        return AT_END if abs(jump) > least else GOOD
    jump = _beyond(slope[before], left, slope[before + 1])
    wildest = 0.0
    if abs(jump) <= 0.4 * abs(slope[before]):
        jump = 0.0
    if _doubled(depth[before + 1], depth[before], left, jump) and abs(jump) > 1.2 * limit:
        return DOUBLE
    for step in range(before + 1, last - 1):
        wildest = max(wildest, abs(_beyond(slope[step], slope[step - 1], slope[step + 1])))
    is_wild = min(wildest, abs(slope[before] - left)) > 4 * limit
    return AT_END if abs(jump) > 1.5 * limit or is_wild else GOOD


@lean_kernel
def mark_runs(
    z: np.ndarray, at: np.ndarray, slope: np.ndarray, depth: np.ndarray, limit: np.ndarray, repeats: np.ndarray,
    starts: np.ndarray, short: int, kinds: np.ndarray,
) -> None:  # fmt: skip
    """Fill `kinds` with the runs inside each stretch, and with those that reach its end.

    `at` counts pings along the track, `limit` is the least jump that stands out at each, and `repeats` the share of
    pings there that repeat a value. `starts` are the stretches' first pings, then the count of all.
    A run of up to `short` pings is too narrow to be a landform.
    """
    for stretch in range(len(starts) - 1):
        first = starts[stretch]
        last = starts[stretch + 1] - 1
        before = first
        resumed = -1
        carried = 0.0
        while before < last and last - first >= 4:
            if before == resumed:
                left = carried
            elif before > first:
                left = slope[before - 1]
            else:
                left = slope[before + 1]
            bend = abs(left - slope[before - 2]) if before - 2 >= max(first, resumed) else 0.0
            least = limit[before] + 0.4 * min(bend, 3 * limit[before])
            start = before + 1
            end = 0
            kind = 0
            if before == first or abs(z[before + 1] - z[before]) >= SAME:
                start, end, kind = _flat_run(z, slope, depth, before + 1, last, left, least, repeats[before])
            # A run that begins gently is found from its other end, when the track is searched backwards.
            if kind == 0 and abs(slope[before] - left) > 0.8 * least and not abs(depth[before]) < SAME:
                start = before + 1
                least = least * (2.5 if before == first else 1.0)
                end, kind = _returning_run(z, at, slope, depth, before, last, left, least, short)
                if kind == 0 and last - before <= LONGEST_HOLLOW and before - first >= max(3, (last - before) // 2):
                    end = last
                    kind = _closing_run(slope, depth, before, last, left, least + 0.5 * bend)
            if kind == 0:
                before += 1
                continue
            for ping in range(start, end + 1):
                kinds[ping] = kind
            if end < last:
                carried = (z[end + 1] - z[start - 1]) / (at[end + 1] - at[start - 1])
            before = resumed = end + 1
