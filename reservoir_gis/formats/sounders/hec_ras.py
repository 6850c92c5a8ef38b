"""HEC-RAS geometry (.g01, .g02 and so on): each cross section's stations and elevations, laid along its cut line."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from reservoir_gis.formats.recognition import Reader, Sample
from reservoir_gis.formats.sounders.logs import LogTable, number
from reservoir_gis.formats.tables.decode import as_utf8
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import finding
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

MISFIT = 0.02  # of a section's width


@dataclass
class _Section:
    """`points` are station, elevation and the file's line; `cut` is x and y, from the left bank to the right."""

    name: str
    interpolated: bool
    points: np.ndarray
    cut: np.ndarray

    @property
    def along(self) -> np.ndarray:
        return np.r_[0, np.cumsum(np.hypot(*np.diff(self.cut, axis=0).T))]

    @property
    def stretch(self) -> float:
        """Return the cut line's length over the stations' span; NaN if either is missing."""
        stations = self.points[np.isfinite(self.points[:, 0]), 0]
        return self.along[-1] / np.ptp(stations) if self.along[-1] > 0 and len(set(stations)) > 1 else np.nan

    def positions(self) -> np.ndarray:
        """The first station is at the cut line's start and the last at its end."""
        if np.isnan(self.stretch):
            return np.full((len(self.points), 2), np.nan)
        distances = (self.points[:, 0] - np.nanmin(self.points[:, 0])) * self.stretch
        return np.column_stack([np.interp(distances, self.along, axis) for axis in self.cut.T])


def _recognises(sample: Sample) -> bool:
    return sample.text.startswith(b"Geom Title=") or (b"Type RM Length" in sample.text and b"#Sta/Elev=" in sample.text)


def _pairs(lines: list[str], start: int, count: str, width: int) -> np.ndarray:
    """Pairs (n, 3) with their line, from fields of a fixed width, which may touch. A field that is cut is NaN."""
    wanted = 2 * int(count.split(",")[0].strip() or 0)
    found: list[tuple[float, int]] = []
    while len(found) < wanted and start < len(lines) and "=" not in lines[start]:
        text = lines[start].rstrip()
        start += 1
        fields = (text[at : at + width] for at in range(0, len(text), width))
        found += [(number(field) if len(field) == width else np.nan, start) for field in fields]
    values = np.array(found[: min(wanted, len(found) // 2 * 2)], float).reshape(-1, 4)
    return values[:, [0, 2, 1]]


def _sections(lines: list[str]) -> list[_Section]:
    sections = []
    reach = ""
    section = None
    for line, text in enumerate(lines, 1):
        key, _, value = text.partition("=")
        if key == "River Reach":
            reach = " ".join(value.replace(",", " ").split())
        elif key.startswith("Type RM Length"):
            kind, station, *_ = (*(part.strip() for part in value.split(",")), "")
            section = _Section(f"{reach} {station}".strip(), "*" in station, np.empty((0, 3)), np.empty((0, 2)))
            if kind == "1":  # the others are bridges, culverts and weirs
                sections.append(section)
        elif section and key == "XS GIS Cut Line":
            section.cut = _pairs(lines, line, value, 16)[:, :2]
        elif section and key == "#Sta/Elev":
            section.points = _pairs(lines, line, value, 8)
    return [section for section in sections if len(section.points)]


def _stated_unit(path: Path, text: str) -> str | None:
    """That of stations and elevations: from the model's project file beside it, else from the GIS settings."""
    project = path.with_suffix(".prj")
    if project.is_file() and (found := re.search(rb"(?m)^(English|SI) Units", project.read_bytes())):
        return "m" if found[1] == b"SI" else "ft"
    named = re.search(r"(?im)^GIS Units= *(?:US *)?(f|m)", text)
    if not named:
        return None
    return "m" if named[1] in "mM" else "ft"


def _units(stated: str | None, stretch: float) -> tuple[str | None, str | None]:
    """Return those of the map and of the sections. Cut lines 3.28 times too long or too short tell both."""
    for own, other in (("m", "ft"), ("ft", "m")):
        if abs(stretch * METRES[own] / METRES[other] - 1) < MISFIT:
            return own, other
    return stated, stated


def read_hec_ras(path: Path, progress: Progress) -> LogTable:
    """Read the points of every cross section, placed along its cut line.

    Sections that have no cut line, and those that the model interpolated, are left out.
    """
    text = as_utf8(path.read_bytes(), path.name).decode(errors="replace").replace("\xa0", " ")
    sections = _sections(text.splitlines())
    if len(sections) < len(re.findall(r"(?<!BR [UD] )#Sta/Elev= *[1-9]", text)):
        raise ReservoirError(tr("{file} has a damaged cross section. Save it again from HEC-RAS.", file=path.name))
    progress.report(0.8)
    stretches = np.array([section.stretch for section in sections])
    if np.isnan(stretches).all():
        raise ReservoirError(
            tr(
                "{file} has no cross sections with GIS cut lines, so their places are unknown. Georeference them in "
                "HEC-RAS, or load their stations and elevations as a field book, with monuments.",
                file=path.name,
            )
        )
    across, down = _units(_stated_unit(path, text), float(np.nanmedian(stretches)))
    counts = [len(section.points) for section in sections]
    xy = np.concatenate([section.positions() for section in sections])
    points = np.concatenate([section.points for section in sections])
    headings = (("easting", across), ("northing", across), ("elevation", down))
    columns = dict(zip((f"{name} ({unit})" if unit else name for name, unit in headings), (*xy.T, points[:, 1])))
    columns["line"] = np.repeat(np.array([section.name for section in sections], object), counts)
    table = LogTable(path.name, columns, None, points[:, 2])
    table.leave_out("interpolated-section", np.repeat([section.interpolated for section in sections], counts))
    table.leave_out("no-cut-line", np.repeat(np.isnan(stretches), counts))
    misfits = np.abs(stretches * METRES[across or "m"] / METRES[down or "m"] - 1) > MISFIT
    if names := [section.name for section, off in zip(sections, misfits) if off and not section.interpolated]:
        table.findings.append(finding("sections-stretched", names=names))
    if down is None:
        table.assumptions_by_option["z_unit"] = finding("model-unit-unknown")
    return table


HEC_RAS = Reader(
    "HEC-RAS", (".g01", ".g02", ".g03"), _recognises, lambda path, progress: [read_hec_ras(path, progress)]
)
