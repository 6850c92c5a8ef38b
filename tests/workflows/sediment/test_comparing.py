import re

import numpy as np
import pytest
import shapely

from reservoir_gis.model.boundary import Boundary
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.workflows.sediment.comparing import compare
from tests.helpers import DEPTH, bowl_depth, bowl_lines, bowl_shore, said


def compared_within(radius, method):
    """Lines 50 m apart, sounded every 10 m. The bed rises by twice its relief, which no error can hide."""
    xy = bowl_lines()
    surveys = tuple(Survey(soundings=Soundings(xy, level - bowl_depth(xy))) for level in (100, 100 + 2 * DEPTH))
    reservoir = Reservoir(boundary=Boundary(shapely.MultiPolygon([bowl_shore()])), surveys=surveys)
    scope = Scope.of(reservoir, MethodSettings(method, cell=3, radius=radius))
    return compare(scope, (surveys[0].key, surveys[1].key)).reservoir


@pytest.mark.parametrize("method", ["idw", "kriging"])
@pytest.mark.parametrize("radius", [4, 12])  # short of the next sounding, and short of the next line
def test_a_search_radius_that_leaves_gaps_is_warned_of_and_hides_no_change(method, radius):
    discs = shapely.union_all(shapely.buffer(shapely.points(bowl_lines()), radius))
    reached = (discs & bowl_shore()).area / bowl_shore().area
    found = compared_within(radius, method).comparison
    (warning,) = (text for text in said(found.findings) if "search radius" in text)
    assert float(re.match(r"[\d.]+", warning)[0]) == pytest.approx(100 * (1 - reached), abs=1)
    assert np.isfinite(found.limit[np.isfinite(found.change)]).all()
    assert np.sum(found.change > found.limit) * 3**2 / bowl_shore().area == pytest.approx(reached, abs=0.01)


def test_a_radius_that_reaches_everywhere_is_not_warned_of():
    assert not [text for text in said(compared_within(100, "idw").comparison.findings) if "search radius" in text]
