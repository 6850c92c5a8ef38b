"""Who ordered, made and signs the work, as the report and the map sheets print it."""

import base64
from dataclasses import dataclass

from reservoir_gis.support.text import tr


@dataclass(frozen=True)
class Signatory:
    """`role` is what they sign for, such as "Approved by"; `title` is their post."""

    role: str = ""
    name: str = ""
    title: str = ""


@dataclass(frozen=True)
class Particulars:
    """All of it is the user's own text, and blank where it is not stated. The datum is `Coordinates.datum`.

    `logo` is a PNG or JPEG file in Base64, so that the project needs no other file.
    `left_out` are the keys of the chapters that the user does not want in the report.
    """

    client: str = ""
    contract: str = ""
    surveyor: str = ""
    dates: str = ""
    equipment: str = ""
    benchmark: str = ""
    logo: str = ""
    signatories: tuple[Signatory, ...] = ()
    left_out: tuple[str, ...] = ()

    @property
    def logo_data(self) -> bytes:
        """The logo's file; empty if there is none."""
        return base64.b64decode(self.logo)

    @property
    def signing(self) -> tuple[Signatory, ...]:
        """Those who sign. If none are named, the usual two places are left for a pen."""
        return self.signatories or (Signatory(tr("Surveyed by")), Signatory(tr("Approved by")))
