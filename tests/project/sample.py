"""The project that the files tests/data/version-N.rgis hold. Those are never written again."""

import numpy as np
import shapely

from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.boundary import Boundary, Breaklines, Waterline
from reservoir_gis.model.checks import CheckPoints, Checks, MapStandard
from reservoir_gis.model.corrections import Cleaning
from reservoir_gis.model.display import Display, Theme
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.grid import Grid, Surface
from reservoir_gis.model.layer import Layer, Style
from reservoir_gis.model.levels import OperatingLevels
from reservoir_gis.model.project import Project
from reservoir_gis.model.ranges import Monument, Range, RangeNetwork, field_book
from reservoir_gis.model.reservoir import Coordinates, Design, Reservoir
from reservoir_gis.model.sediment import CapacityTable, Comparison
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Source, SourceFile, Survey, SurveyKind
from reservoir_gis.support.findings import Finding, finding, phrase


def sample_project():
    outline = shapely.MultiPolygon([shapely.box(0, 0, 30, 20) - shapely.box(5, 5, 8, 8)])
    settings = MethodSettings("idw", 10.0, 7, 2.5, "octant", 90.0, 2.0, 45.0, True)
    z = np.array([[170.0, 171.0, np.nan], [172.0, 173.0, 174.0]])
    bed = BedMap(
        Surface(Grid(0.0, 20.0, 10.0, 2, 3), z, z / 100),
        outline,
        settings,
        "digest",
        phrase("text", text="IDW"),
        (finding("unrecognised", text="a note"), finding("spikes-unchecked")),
        "{}",
        outline,
        0.25,
    )
    soundings = Soundings(np.array([[1.0, 2.0], [3.0, 4.0]]), np.array([171.25, 172.5]), np.array([0, 1], np.int32))
    book = field_book(
        2,
        range=np.array(["16", "16"], object),
        distance=np.array([0, 9.5]),
        value=np.array([3.0, 4.0]),
        kind="depth",
        distance_unit="ft",
    )
    points = CheckPoints(np.array(["CP1"], object), np.array([[1.0, 2.0, 171.0]]), np.array([[1.1, 2.1, np.nan]]))
    first = Survey(
        "a",
        2004,
        "2004-06-30",
        source=Source((SourceFile("b.xlsx"),), book, True, (finding("unrecognised", text="read"),)),
        soundings=soundings,
        water_level=180.0,
        waterline=Waterline(183.0),
        cleaning=Cleaning(excluded=np.array([1])),
        checks=Checks(points, np.array([0])),
        bed=bed,
    )
    reservoir = Reservoir(
        "Waduk 'Uji'; DROP TABLE surveys",
        "Jawa Timur",
        design=Design(2001, 1.22e8, 1.06e8),
        levels=OperatingLevels(150.0, 183.5),
        coordinates=Coordinates("EPSG:32749", "EPSG:32749", True, "SHVP"),
        boundary=Boundary(outline, file="shore.shp"),
        breaklines=Breaklines(
            shapely.MultiLineString([[(0, 0), (0, 20)]]), shapely.MultiLineString([[(0, 10), (30, 12)]])
        ),
        network=RangeNetwork(
            (Monument("WRS.49", 1.0, 2.0, 185.004), Monument("WRS.42")), (Range("16", "WRS.49", "WRS.42", 240.62),)
        ),
        surveys=(first, Survey("b", 2014, own_levels=OperatingLevels())),
        capacity_tables=(CapacityTable(2001, np.array([170.0, 183.0]), np.array([0.0, 5e3]), np.array([0.0, 590.0])),),
        comparison=Comparison(
            "a",
            "b",
            "digest",
            bed.surface.grid,
            outline,
            z + 1,
            z / 170,
            z / 900,
            0.1,
            phrase("text", text="how"),
            (Finding("unrecognised", (("text", "w"),), "doubt"),),
        ),
    )
    shapes = geometry_array([shapely.LineString([(0, 0, 1), (1, 1, 2)]), None])
    fields = {"nama": np.array(["Kali é", ""], object), "order": np.array([1, 2]), "width": np.array([1.5, np.nan])}
    layers = (
        Layer("x", "Rivers", Style("#0072b2", 2.0, 0.5, "nama"), False, Features("lines", shapes, fields, "EPSG:4326")),
        Layer("bed"),
    )
    second = Reservoir("Second", surveys=(Survey("c", kind=SurveyKind.VALUES, quantity="Hujan (mm)"),))
    display = Display(1, ("c", "a"), 175.0, Theme.ELEVATION, False, (15.0, 10.0, 0.5), "grey", True, 2.0)
    return Project((second, reservoir), settings, layers, display, MapStandard("LPI", 25_000, 10.0))
