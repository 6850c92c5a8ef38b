"""Compiling the kernels while the user is still choosing files."""

import numpy as np
import shapely
from shapely import MultiPolygon

from reservoir_gis.formats.soundings.reading import read_soundings
from reservoir_gis.formats.spreadsheets.text import text_table
from reservoir_gis.model.boundary import Boundary, Waterline
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.support.progress import Progress
from reservoir_gis.workflows.importing.into_reservoir import with_soundings
from reservoir_gis.workflows.mapping.maps import make_map
from reservoir_gis.workflows.mapping.shortcuts import first_look
from reservoir_gis.workflows.storage.curve import storage_of


def warm_up(progress: Progress) -> None:
    """Read and map a tiny survey. That compiles most of what the first real one needs."""
    read = read_soundings(text_table(b"x,y,depth\n0,0,1\n40,0,2\n90,0,2\n90,40,3\n90,90,3\n", ""), progress=progress)
    scope = with_soundings(Scope.of(settings=MethodSettings(Method.IDW, cell=10)), [read])
    storage_of(make_map(scope, progress))

    xy = np.mgrid[10:100:20, 5:100:10].reshape(2, -1).T.astype(float)
    survey = Survey(soundings=Soundings(xy, -1 - np.sin(xy.sum(axis=1)) ** 2), waterline=Waterline(0.0))
    boundary = Boundary(MultiPolygon([shapely.box(0, 0, 100, 100)]))
    first_look(Scope.of(Reservoir(boundary=boundary, surveys=(survey,))), progress)
