"""Runs of bad pings, planted in the surveys of the known beds."""

import json
from dataclasses import replace

import numpy as np

from benchmarks.measure import SHARED, bar, seconds, survey_lines
from reservoir_gis.compute.cleaning.quality import check_quality
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.workflows.importing.files import load_soundings

# The depths that a sounder reports in place of the true ones, which begin with the last good ping's.
FAULTS = {
    "fish or weed": lambda depths, random: depths[1:] * random.uniform(0.3, 0.7),
    "range limit": lambda depths, random: np.full(len(depths) - 1, 150.0),
    "stuck": lambda depths, random: np.full(len(depths) - 1, depths[0]),
    "zero": lambda depths, random: 0 * depths[1:],
    "double echo": lambda depths, random: 2 * depths[1:],
    "noise": lambda depths, random: depths[1:] + random.uniform(3, 30, len(depths) - 1),
    "2 to 4 m off": lambda depths, random: depths[1:] + random.choice([-1, 1]) * random.uniform(2, 4),
}


def planted(depth, line, fault, random, at_ends):
    """Runs of 1 to 8 pings, one in about 60 pings or at the end of every fourth line; and which pings are bad."""
    depth, bad = depth.copy(), np.zeros(len(depth), bool)
    ends = np.flatnonzero(np.diff(line)) + 1
    for place in ends[random.integers(4) :: 4] if at_ends else np.arange(15, len(depth) - 40, 60):
        count = random.integers(1, 9)
        start = place - count if at_ends else place + random.integers(30)
        if line[start - 1] == line[start + count - 1]:
            bad[start : start + count] = True
            depth[start : start + count] = fault(depth[start - 1 : start + count], random)
    return depth, bad


def flagged(soundings, level, depth):
    found = check_quality(replace(soundings, z=level - depth), None, depth=depth)
    return np.isin(np.arange(len(depth)), found.flags["spikes"])


def known_beds():
    for folder in sorted((SHARED / "truth").iterdir()):
        soundings = load_soundings(folder / "soundings.csv").soundings
        level = json.loads((folder / "case.json").read_text()).get("shore_level")
        level = soundings.z.max() + 0.5 if level is None else level
        yield soundings, level, level - soundings.z


def found_and_wronged(beds, fault, at_ends):
    """For each bed: the bad pings found, those planted, the good ones flagged, and all good ones."""
    random, counts = np.random.default_rng(0), []
    for soundings, level, true in beds:
        tally = np.zeros(4)
        for _ in range(3):
            depth, bad = planted(true, soundings.line, fault, random, at_ends)
            flags = flagged(soundings, level, depth)
            tally += (flags & bad).sum(), bad.sum(), (flags & ~bad).sum(), (~bad).sum()
        counts.append(tally)
    return np.array(counts)


if SHARED.exists():
    beds = list(known_beds())
    bar("flagged in the worst clean survey", 100 * max(flagged(*bed).mean() for bed in beds), "%", at_most=0.3)
    for at_ends, where in ((False, "anywhere"), (True, "at line ends")):
        counts = {name: found_and_wronged(beds, fault, at_ends) for name, fault in FAULTS.items()}
        shares = ", ".join(f"{name} {100 * n[:, 0].sum() / n[:, 1].sum():.0f}" for name, n in counts.items())
        found, bad, wronged, good = sum(counts.values()).T
        detail = f"{shares}; worst bed {100 * (found / bad).min():.0f}"
        bar(f"found {where}", 100 * found.sum() / bad.sum(), "%", at_least=90, detail=detail)
        bar("good pings flagged beside them", 100 * wronged.sum() / good.sum(), "%", at_most=0.3)
else:
    print("  skipped: the cases in ../shared are absent")
xy, z = survey_lines(1_000_000)
z[::997] -= 5
print(f"  a million soundings are checked in {seconds(lambda: check_quality(Soundings(xy, z), None), 1):.2g} s")
