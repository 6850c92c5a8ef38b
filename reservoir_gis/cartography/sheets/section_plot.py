"""One cross-section at true scales, over its band of distances and elevations."""

import math
from dataclasses import dataclass

import numpy as np

from reservoir_gis.cartography.drawing.colours import FAINT_INK, STEPS
from reservoir_gis.cartography.drawing.drafting import fitted
from reservoir_gis.cartography.drawing.lettering import CENTRE, RIGHT, text_width
from reservoir_gis.model.chart import GREY
from reservoir_gis.model.draft import INK, Draft, Text
from reservoir_gis.model.rounding import multiples, round_up
from reservoir_gis.support.text import number, short_number, tr
from reservoir_gis.workflows.reporting.section_sheets import Profile, heights_at

HEAD = 34  # room above the plot
NAMES = 96  # to its left
LEVELS = 128  # to its right
ROW = 40  # the height of a row of the band
EDGE = 8  # room at each end of the plot
STATION_GAP = 20
RULE_GAP = 16
RULE = "#d3d8de"


@dataclass(frozen=True)
class SectionPlot:
    """The drawing of one profile. `across` and `up` are the metres to a pixel of paper."""

    profile: Profile
    across: float
    up: float

    @property
    def _rules(self) -> np.ndarray:
        """Round heights from below the bed to the top of all that is drawn."""
        step = round_up(RULE_GAP * self.up, STEPS)
        low, high = self.profile.heights
        return multiples(math.floor(low / step - 0.2) * step, math.ceil(high / step + 0.01) * step, step)

    @property
    def stations(self) -> np.ndarray:
        length = self.profile.line.line.length
        even = multiples(0, length, round_up(STATION_GAP * self.across, STEPS))
        return np.r_[even[length - even > STATION_GAP / 2 * self.across], length]

    @property
    def width(self) -> float:
        return NAMES + 2 * EDGE + self.profile.line.line.length / self.across + LEVELS

    @property
    def height(self) -> float:
        return HEAD + float(np.ptp(self._rules)) / self.up + ROW * (len(self.profile.beds) + 1)

    def add_to(self, draft: Draft, left: float, top: float) -> None:
        """Add the plot and its band to a page, with its top left corner at a point."""
        rules = self._rules
        line = self.profile.line

        def place(along: np.ndarray, z: np.ndarray) -> np.ndarray:
            return np.column_stack([left + NAMES + EDGE + along / self.across, top + HEAD + (rules[-1] - z) / self.up])

        ends = np.array([0, line.line.length])
        start, end = (f"{number(x)} / {number(y)}" for x, y, *_ in (line.line.coords[0], line.line.coords[-1]))
        draft.write(fitted(left, top + 7, line.title, self.width, 12, bold=True))
        draft.write(
            fitted(left, top + 21, tr("From {start} to {end}", start=start, end=end), self.width, 8, faint=True)
        )
        for z in rules:
            rule = place(ends, np.full(2, z))
            lift = 5 if z == rules[0] else 0  # clear of the band
            draft.line(rule, "GRID", RULE, 0.4)
            draft.write(Text(rule[0, 0] - 4, rule[0, 1] - lift, short_number(z), 8, RIGHT))
        for x, y in place(self.stations, np.full(len(self.stations), rules[0])):
            draft.line([(x, top + HEAD), (x, y)], "GRID", RULE, 0.4)
        free = top + HEAD - 2
        for name, z in sorted(self.profile.levels.items(), key=lambda level: -level[1]):
            level = place(ends, np.full(2, z))
            draft.line(level, "LEVELS", GREY, 0.7, "dashed")
            y = max(level[1, 1], free)  # the names of close levels stand apart
            draft.write(fitted(level[1, 0] + EDGE + 3, y, f"{name} {number(z, 2)}", LEVELS - 8, 8, faint=True))
            free = y + 9
        for dots in self.profile.soundings:
            draft.line(place(dots.x, dots.y), "SOUNDINGS", dots.colour, 1.4, "dots")
        for bed in reversed(self.profile.beds):
            style, width = ("dots", 1.8) if bed.style == "points" else ("line", 1.2)
            draft.line(place(bed.x, bed.y), f"BED {bed.name}", bed.colour, width, style)
        self._add_band(draft, left, top + self.height - ROW * (len(self.profile.beds) + 1))

    def _add_band(self, draft: Draft, left: float, top: float) -> None:
        stations = self.stations
        rows = [(tr("Elevation (m)"), bed.name, bed.colour, heights_at(bed, stations), 2) for bed in self.profile.beds]
        rows.append((tr("Distance (m)"), "", INK, stations, 1))
        for index, (what, name, colour, values, decimals) in enumerate(rows):
            y = top + index * ROW
            draft.box(left, y, self.width - LEVELS, ROW, 0.6)
            draft.line([(left + NAMES, y), (left + NAMES, y + ROW)])
            draft.write(Text(left + 5, y + (9 if name else ROW / 2), what, 8, colour=FAINT_INK))
            if name:
                draft.write(fitted(left + 5, y + 21, name, NAMES - 10, 10, bold=True))
                draft.line([(left + 5, y + 32), (left + 40, y + 32)], f"KEY {name}", colour, 2)
            for x, value in zip(left + NAMES + EDGE + stations / self.across, values):
                text = number(value, decimals) if np.isfinite(value) else ""
                size = 8 if text_width(text, 8) < ROW - 3 else 7
                draft.write(Text(x, y + ROW / 2, text, size, CENTRE, upright=True, layer="BAND"))
