"""The groups of options that commands share."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.text import tr

if TYPE_CHECKING:
    from reservoir_gis.formats.options import ImportOptions

SoundingsFiles = Annotated[list[Path], Argument(metavar="SOUNDINGS...", help="One or more files that make one survey.")]
ProjectFile = Annotated[Path, Argument(metavar="PROJECT.rgis")]
VariogramModel = Literal["spherical", "pentaspherical", "exponential", "gaussian"]
MethodName = Literal["auto", "shore", "spline", "idw", "kriging", "tin"]
FLAGS = ("spikes", "strays", "repeats", "outside")


def numbers(text: str, count: int, option: str) -> list[float]:
    """Return the `count` numbers in an option's text, which commas part."""
    try:
        values = [float(part) for part in text.split(",")]
    except ValueError:
        values = []
    if len(values) != count or not all(map(math.isfinite, values)):
        raise ReservoirError(
            tr(
                '{option} takes {count} number(s), parted by commas, not "{text}".',
                option=option,
                count=count,
                text=text,
            )
        )
    return values


@dataclass(frozen=True)
class Reading:
    """The options that say how a file of soundings is read."""

    crs: Annotated[str | None, Option(help="The positions' coordinate system, such as EPSG:32749.")] = None
    columns: Annotated[str | None, Option(metavar="X,Y,Z", help="Column names, or numbers from 1.")] = None
    z: Annotated[Literal["depth", "elevation", "value"] | None, Option("--z", help="What the values are.")] = None
    quantity: Annotated[str | None, Option(help='For values that are no bed: their name and unit, as "Rain (mm)".')] = (
        None
    )
    z_unit: Annotated[str | None, Option(metavar="UNIT", help="m, cm, mm, ft, us-ft or fathom.")] = None
    water_level: Annotated[float | None, Option(help="The water level in metres; depths hang from it.")] = None
    decimal: Annotated[Literal["point", "comma"] | None, Option(help="The decimal mark, where in doubt.")] = None

    sheet: Annotated[str | None, Option(help='Which sheet of a workbook, or "all".')] = None
    layer: Annotated[str | None, Option(help="Which layer of a zip, GeoPackage or DXF.")] = None
    gauge: Annotated[Path | None, Option(help="A table of water levels by time; depths hang from those.")] = None
    dates: Annotated[Literal["dmy", "mdy"] | None, Option(help="Day or month first, where in doubt.")] = None
    time_zone: Annotated[
        str | None, Option(metavar="ZONE", help="Of the gauge or the soundings, whichever names none: WIB, UTC+7.")
    ] = None
    draft: Annotated[
        float | None, Option(help="The transducer's depth in metres, added to every depth in place of a log's own.")
    ] = None
    surface: Annotated[str | None, Option(metavar="COLUMN", help='The column of the water surface, or "none".')] = None

    def options(self) -> "ImportOptions":
        from reservoir_gis.formats.options import ImportOptions
        from reservoir_gis.formats.tables.headers import UNITS

        return ImportOptions(
            columns=tuple(self.columns.split(",")) if self.columns else None,
            decimal={"point": ".", "comma": ",", None: None}[self.decimal],
            crs=self.crs,
            z=self.z or ("value" if self.quantity else None),
            quantity=self.quantity,
            z_unit=self.z_unit and UNITS.get(self.z_unit.lower(), self.z_unit.lower()),
            water_level=self.water_level,
            sheet=self.sheet,
            layer=self.layer,
            gauge=self.gauge,
            dates=self.dates,
            time_zone=self.time_zone,
            draft=self.draft,
            surface=self.surface,
        )


@dataclass(frozen=True)
class Shoreline:
    """The options for the shore, the land and whatever else shapes a map."""

    boundary: Annotated[Path | None, Option(help="The shoreline, or any outline to clip to.")] = None
    boundary_layer: Annotated[str | None, Option(help="Which layer of the boundary's file.")] = None
    polygon: Annotated[str | None, Option(help='Which of its polygons: names, numbers from 1, or "all".')] = None
    walls: Annotated[Path | None, Option(help="Lines along the boundary where depth need not go to zero.")] = None
    thalweg: Annotated[Path | None, Option(help="Lines along the deepest part of the valley.")] = None
    terrain: Annotated[
        list[Path] | None, Option(help="The land above the shore: a grid, or points and contours. Repeat for tiles.")
    ] = None
    remove_offset: Annotated[
        bool, Option("--remove-offset", help="Raise or lower the terrain to meet the shore level.")
    ] = False
    earlier_bed: Annotated[
        list[Path] | None, Option(help="A dense earlier survey, contours or a terrain model that shows the relief.")
    ] = None
    exclude: Annotated[str, Option(metavar="KINDS", help=f"Leave out flagged soundings: {','.join(FLAGS)}.")] = ""
    shore_level: Annotated[
        str | None, Option(metavar="Z|none", help="The bed's level on the boundary. With depths: the water level.")
    ] = None


@dataclass(frozen=True)
class Correcting:
    """The options that correct soundings."""

    sound_speed: Annotated[float | None, Option(help="The true speed of sound in m/s; depths are scaled to it.")] = None
    temperature: Annotated[float | None, Option(help="The water's temperature in °C, for the speed of sound.")] = None
    bar_check: Annotated[
        str | None, Option(metavar="TRUE,READ", help="A bar's depth below the transducer, and the sounder's reading.")
    ] = None
    sounder_speed: Annotated[float | None, Option(help="The speed that the sounder was set to; else 1500.")] = None
    delay: Annotated[str | None, Option(metavar="S|auto", help="Seconds by which positions lag behind depths.")] = None
    level_offsets: Annotated[
        Literal["day", "file"] | None, Option(help="Add the offsets that the crossings propose.")
    ] = None
    move: Annotated[
        str | None, Option(metavar="E,N,UP|auto", help="Metres to move the whole survey; auto meets its waterline.")
    ] = None
    rtk_track: Annotated[Path | None, Option(help="Times, positions and heights from a separate receiver.")] = None
    antenna_height: Annotated[
        float | None, Option(help="Metres above the water; the track's heights are then used.")
    ] = None
    track_clock: Annotated[
        float | None, Option(help="Hours by which the track's clock is ahead; else it is found.")
    ] = None


@dataclass(frozen=True)
class MethodOptions:
    """The options of the method. One that is not given is None, and leaves its setting as the project has it."""

    method: Annotated[MethodName | None, Option(help="How to interpolate; auto if not given.")] = None
    cell: Annotated[float | None, Option(help="Cell size in metres.")] = None
    neighbours: Annotated[int | None, Option(help="The number of reference points. IDW: 5. Kriging: 0 is all.")] = None
    power: Annotated[float | None, Option(help="IDW's power; 2 if not given.")] = None
    search: Annotated[
        Literal["nearest", "quadrant", "octant"] | None, Option(help="Where reference points come from.")
    ] = None
    radius: Annotated[float | None, Option(help="Use no sounding farther than this, in metres.")] = None
    ellipse: Annotated[str | None, Option(metavar="RATIO,BEARING", help="Search farther along a bearing.")] = None
    shore_points: Annotated[bool, Option("--shore-points", help="Use the waterline as data.")] = False

    tension: Annotated[float | None, Option(help="The spline's tension, from 0 to 1.")] = None
    drift: Annotated[Literal["none", "linear", "quadratic"] | None, Option(help="Ordinary or universal kriging.")] = (
        None
    )
    model: Annotated[VariogramModel | None, Option(help="The variogram model.")] = None
    fit: Annotated[
        Literal["wls", "lp", "manual"] | None, Option(help="wls, or manual if a sill or range is given.")
    ] = None
    nugget: Annotated[float | None, Option(help="The variogram's nugget; a fit holds it fixed.")] = None
    partial_sill: Annotated[float | None, Option(help="The variogram's partial sill.")] = None
    range: Annotated[float | None, Option(help="The variogram's range in metres.")] = None
    lag: Annotated[float | None, Option(help="The width of the variogram's bins in metres.")] = None
    cutoff: Annotated[float | None, Option(help="The variogram's longest distance in metres.")] = None

    def applied_to(self, settings: MethodSettings) -> MethodSettings:
        """Return the settings with the options that were given, and nothing else, changed."""
        given = {name: value for name, value in vars(self).items() if value is not None and value is not False}
        if self.partial_sill is not None or self.range is not None:
            if self.fit not in (None, "manual"):
                raise ReservoirError(tr("A partial sill or a range can be given only with --fit manual."))
            given["fit"] = "manual"
        if self.ellipse is not None:
            given["ellipse_ratio"], given["ellipse_angle"] = numbers(given.pop("ellipse"), 2, "--ellipse")
        return replace(settings, **given)


def unused_options(reading: Reading, *names: str) -> list[Finding]:
    """Return a finding if any of the named options was given, though it does not apply to this kind of file."""
    given = [f"--{name.replace('_', '-')}" for name in names if getattr(reading, name)]
    return [finding("options-unused", options=list(given))] if given else []
