"""Formats that we know and cannot read. Each is refused by name, with what to export in its place."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from reservoir_gis.formats.recognition import Reader, Sample
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr


@dataclass(frozen=True)
class RefusedFormat:
    """A file is of this format if it begins with `signature`, or is no text and has one of the `endings`."""

    name: str
    way_out: str
    signature: bytes = b""
    endings: tuple[str, ...] = ()

    def fits(self, sample: Sample) -> bool:
        signed = self.signature and re.match(self.signature, sample.head, re.DOTALL)
        return bool(signed or (sample.path.suffix.lower() in self.endings and b"\0" in sample.head and not sample.text))


FORMATS = (
    RefusedFormat("Humminbird SON", "sonar", rb"\xc0\xde\xab\x21", (".son",)),
    RefusedFormat("Humminbird DAT", "sonar", rb"(?=.{0,20}\x00)[\xc1\xc3](.{63}|.{95})\Z"),
    RefusedFormat("Garmin RSD", "sonar", endings=(".rsd",)),
    RefusedFormat("Garmin ADM/IMG", "garmin", rb".{65}GARMIN\x00", (".adm",)),
    RefusedFormat("Garmin GDB", "garmin", rb"MsRc[df]\x00", (".gdb",)),
    RefusedFormat("Garmin FIT", "garmin", rb"[\x0c\x0e].{7}\.FIT"),
    RefusedFormat("Lowrance SLG", "sonar", endings=(".slg",)),
    RefusedFormat("Lowrance USR", "plotter", endings=(".usr",)),
    RefusedFormat("HYPACK HSX", "swath", rb"(FTP [^\n]*\n)?HSX \d"),
    RefusedFormat("XTF", "swath", rb"\x7b\x01", (".xtf",)),
    RefusedFormat("Kongsberg ALL", "swath", rb"..\x00\x00\x02[Ii]", (".all", ".wcd")),
    RefusedFormat("Kongsberg KMALL", "swath", rb"..\x00\x00#[A-Z]{3}", (".kmall", ".kmwcd")),
    RefusedFormat("Simrad EK RAW", "swath", rb"..\x00\x00(CON0|XML0)"),
    RefusedFormat("Teledyne S7K", "swath", rb".\x00.\x00\xff\xff\x00\x00", (".s7k",)),
    RefusedFormat("GSF", "swath", rb"\x00.{7,11}GSF-v", (".gsf",)),
    RefusedFormat("EdgeTech JSF", "swath", endings=(".jsf",)),
    RefusedFormat("SEG-Y", "swath", rb"\xc3[\x40\xf0]\xf1\x40", (".sgy", ".segy")),
    RefusedFormat("LAS/LAZ", "cloud", rb"LASF.{20}\x01"),
    RefusedFormat("E57", "cloud", rb"ASTM-E57"),
    RefusedFormat("AutoCAD DWG", "drawing", rb"AC10\d\d\x00"),
    RefusedFormat("MicroStation DGN", "drawing", rb"[\x08\xc8]\x09\xfe\x02", (".dgn",)),
    RefusedFormat("PDF", "document", rb"%PDF-"),
    RefusedFormat("Word", "document", rb"\{\\rtf|PK\x03\x04.*word/(_rels/)?document\.xml", (".doc", ".docx", ".odt")),
    RefusedFormat("Access", "database", rb"\x00.{3}Standard (Jet|ACE) DB"),
    RefusedFormat("RAR", "archive", rb"Rar!\x1a\x07"),
    RefusedFormat("7z", "archive", rb"7z\xbc\xaf\x27\x1c"),
    RefusedFormat("gzip", "archive", rb"\x1f\x8b\x08"),
)
PHOTOS = (
    RefusedFormat("JPEG", "picture", rb"\xff\xd8\xff"),
    RefusedFormat("PNG", "picture", rb"\x89PNG"),
    RefusedFormat("GIF", "picture", rb"GIF8[79]a"),
    RefusedFormat("BMP", "picture", rb"BM.{4}\x00{4}"),
    RefusedFormat("WebP", "picture", rb"RIFF.{4}WEBP"),
    RefusedFormat("HEIC", "picture", rb"\x00.{3}ftyp(hei[cx]|mif1)"),
)


def _ways_out() -> dict[str, str]:
    return {
        "sonar": tr("Open it in a viewer for sonar logs, and export the positions and depths as CSV."),
        "garmin": tr("Open it in Garmin's HomePort, BaseCamp or MapSource, and export the tracks as GPX."),
        "plotter": tr("Export the tracks from the plotter as GPX, or load its sonar log (.sl2 or .sl3)."),
        "swath": tr("Process it in the survey's software, and export the bed as XYZ text or as a GeoTIFF."),
        "cloud": tr("Export the ground's points as XYZ text, or as a GeoTIFF."),
        "drawing": tr("Save the drawing as DXF."),
        "document": tr("Copy its table into a workbook, or ask for the file that it was made from."),
        "database": tr("Export the table as a workbook or as CSV."),
        "archive": tr("Unpack it, and load the files inside."),
        "picture": tr("A picture holds no measurements. Type its numbers into a workbook."),
    }


def _refusing(name: str, formats: tuple[RefusedFormat, ...]) -> Reader:
    def refuse(path: Path, *_: object) -> NoReturn:
        sample = Sample(path)
        found = next(each for each in formats if each.fits(sample))
        what = tr("{file} is in the format {name}, which cannot be read.", file=path.name, name=found.name)
        raise ReservoirError(" ".join([what, _ways_out()[found.way_out]]))

    return Reader(name, (), lambda sample: any(each.fits(sample) for each in formats), refuse, refuse)


UNREADABLE = _refusing("Unreadable", FORMATS)
PHOTO = _refusing("Photo", PHOTOS)
