"""A plan as a sentence, tables, a chart and features."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reservoir_gis.compute.planning.chords import as_shapes
from reservoir_gis.formats.crs.systems import WGS84, crs_name, reproject
from reservoir_gis.model.chart import GREY, Chart, Series, colour
from reservoir_gis.model.features import Features
from reservoir_gis.model.plan import PlannedLine
from reservoir_gis.model.table import Column, Figure, Table, facts_table, metres_figure
from reservoir_gis.support.text import number, tr, volume_text
from reservoir_gis.workflows.planning.figures import FLOOR, Figures


def kind_names() -> dict[str, str]:
    """Return the title of each kind of planned line."""
    return {"cross": tr("Cross line"), "check": tr("Check line"), "kept": tr("Old line")}


def line_features(lines: Sequence[PlannedLine], crs: str | None = None) -> Features:
    """Return planned lines as features, with their names, kinds, order and lengths."""
    fields = {
        "name": np.array([line.name for line in lines], object),
        "kind": np.array([line.kind for line in lines], object),
        "order": np.arange(1, len(lines) + 1),
        "length_m": np.round([line.length for line in lines], 2),
    }
    return Features("lines", as_shapes([line.xy for line in lines]), fields, crs)


def headline(figures: Figures) -> str:
    """Return a plan's lines, length, hours and expected interval in one sentence."""
    effort = figures.effort
    return tr(
        "{count} lines, {length} km, {hours} hours; volume within ±{margin}%",
        count=number(effort.count),
        length=number(effort.length / 1000, 2),
        hours=number(effort.hours(figures.plan.speed), 1),
        margin=number(100 * effort.margin, 1),
    )


def summary_table(figures: Figures) -> Table:
    """Return a plan as named figures."""
    effort = figures.effort
    plan = figures.plan
    hours = effort.hours(plan.speed)
    margin = effort.margin * (figures.volume or math.nan)
    volume = f" (±{volume_text(margin, margin)})" if math.isfinite(margin) else ""
    facts: dict[str, Figure | str | None] = {
        tr("Number of lines"): number(effort.count),
        tr("Length of the lines"): metres_figure(effort.length, 0),
        tr("Of which check lines"): metres_figure(sum(each.length for each in plan.lines if each.kind == "check"), 0),
        tr("Crossings of two lines"): number(figures.crossings),
        tr("Travel between the lines"): metres_figure(effort.travel, -1),
        tr("Boat hours"): Figure(number(hours, 1), hours, "h"),
        tr("Expected 95% interval"): Figure(f"±{number(100 * effort.margin, 1)}%{volume}", 100 * effort.margin, "%"),
        tr("Coordinate system"): crs_name(figures.crs),
    }
    return replace(facts_table(tr("Summary of the plan"), facts), findings=figures.findings)


def legs_table(figures: Figures) -> Table:
    """Return the end points, in running order. A line with bends has a row for each straight leg."""
    owners = [line for line in figures.plan.lines for _ in line.xy[1:]]
    starts, ends = (np.concatenate([line.xy[part] for line in figures.plan.lines]) for part in (np.s_[:-1], np.s_[1:]))
    dx, dy = (ends - starts).T
    columns = [
        Column(tr("Name"), [line.name for line in owners]),
        Column(tr("Kind"), [kind_names()[line.kind] for line in owners]),
        Column(tr("Length (m)"), np.hypot(dx, dy).round(2), 0),
        Column(tr("Grid bearing (°)"), np.degrees(np.arctan2(dx, dy)).round(1) % 360, 0),
    ]
    metres = tr("Start easting (m)"), tr("Start northing (m)"), tr("End easting (m)"), tr("End northing (m)")
    columns += [Column(name, values.round(2), 1) for name, values in zip(metres, (*starts.T, *ends.T))]
    names = tr("Start longitude"), tr("Start latitude"), tr("End longitude"), tr("End latitude")
    degrees = [axis for xy in (starts, ends) for axis in reproject(xy, figures.crs, WGS84).T] if figures.crs else []
    in_files = [Column(name, values.round(7), 7) for name, values in zip(names, degrees)]
    return Table(tr("End points"), columns, in_files, figures.findings)


def outlook_table(figures: Figures) -> Table:
    """Return the plan among those of other lengths, from the shortest up."""
    efforts = sorted([*figures.outlook, figures.effort], key=lambda each: each.length)
    columns = [
        Column(tr("Length (km)"), np.array([each.length / 1000 for each in efforts]), 1),
        Column(tr("Number of lines"), np.array([each.count for each in efforts]), 0),
        Column(tr("Boat hours"), np.array([each.hours(figures.plan.speed) for each in efforts]), 1),
        Column(tr("Interval (±%)"), np.array([100 * each.margin for each in efforts]), 1),
        Column(tr("Plan"), [tr("This plan") if each is figures.effort else "" for each in efforts]),
    ]
    return Table(tr("With fewer or more lines"), columns, findings=figures.findings)


def outlook_chart(figures: Figures) -> Chart:
    """Return the expected interval against the length of the lines."""
    km, margin = np.array([(each.length / 1000, 100 * each.margin) for each in (figures.effort, *figures.outlook)]).T
    series = [
        Series(tr("Other lengths"), km[1:], margin[1:], "marked"),
        Series(tr("This plan"), km[:1], margin[:1], "points", colour(1)),
        Series(tr("Systematic part"), np.array([0, km.max()]), np.full(2, 100 * FLOOR), "dashed", GREY),
    ]
    return Chart(tr("Expected 95% interval"), tr("Length (km)"), tr("Volume (±%)"), series)
