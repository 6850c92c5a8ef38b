"""What the user has chosen for sheets, pictures, exports and the 3D view. None stands for automatic."""

from dataclasses import dataclass
from typing import TypedDict

PAPERS = {"A4": (210, 297), "A3": (297, 420), "A2": (420, 594), "A1": (594, 841), "A0": (841, 1189)}


@dataclass(frozen=True)
class SheetOptions:
    """`paper` is its short and long side in millimetres. With no `scale`, the largest round one that fits.

    With `split`, a map that does not fit becomes a series of sheets. `maps` is "one", "levels" or "years".
    """

    paper: tuple[float, ...] = PAPERS["A4"]
    landscape: bool | None = None
    scale: int | None = None
    dpi: int = 300
    title: str = ""
    number: str = ""
    split: bool = True
    inset: bool = True
    smooth: bool = True
    spots: bool = False
    maps: str = "one"


@dataclass(frozen=True)
class SectionOptions:
    """`lines` is "all", or one kind of section line. Every section has the same two scales."""

    paper: tuple[float, ...] = PAPERS["A3"]
    landscape: bool = True
    scale: int | None = None
    vertical_scale: int | None = None
    lines: str = "all"
    number: str = ""
    kind: str = "PDF"


@dataclass(frozen=True)
class PictureOptions:
    width: int | None = None
    height: int | None = None
    whole: bool = True


@dataclass(frozen=True)
class ExportOptions:
    product: str = ""
    kind: str = ""
    level: float | None = None
    interval: float | None = None
    smooth: bool = False


@dataclass(frozen=True)
class Camera:
    """Looking towards `bearing`, and down by `tilt`, in degrees. `water` and `axes` say whether those are drawn."""

    bearing: float = 330.0
    tilt: float = 35.0
    zoom: float = 1.0
    exaggeration: int = 8
    water: bool = True
    axes: bool = True


@dataclass(frozen=True)
class Outputs:
    sheet: SheetOptions = SheetOptions()
    sections: SectionOptions = SectionOptions()
    picture: PictureOptions = PictureOptions()
    export: ExportOptions = ExportOptions()
    camera: Camera = Camera()


class OutputChanges(TypedDict, total=False):
    """The fields of `Outputs`."""

    sheet: SheetOptions
    sections: SectionOptions
    picture: PictureOptions
    export: ExportOptions
    camera: Camera
