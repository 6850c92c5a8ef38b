import shapely

from reservoir_gis.model.boundary import Boundary, Waterline
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import Survey
from reservoir_gis.workflows.core.currency import is_stale
from tests.helpers import LEVEL, bowl_depth, bowl_lines, bowl_shore


def test_a_denser_survey_is_offered_as_a_guide_and_can_be_removed(user):
    shore = Waterline(LEVEL)
    surveys = tuple(
        Survey(str(year), year, soundings=Soundings(xy := bowl_lines(gap), LEVEL - bowl_depth(xy)), waterline=shore)
        for year, gap in ((2004, 60), (2024, 190))
    )
    reservoir = Reservoir(boundary=Boundary(shapely.MultiPolygon([bowl_shore()])), surveys=surveys)
    user.open(Project((reservoir,), settings=MethodSettings("idw", cell=10)))
    user.press("Make map")
    assert user.scope.survey.bed.series == ("2004", "2024") and user.window.banner.isHidden()
    user.menu("Earlier bed…")
    user.press("The survey of 2004")
    assert user.scope.survey.earlier_bed.source == "2004" and not is_stale(user.scope)
    # Beside the denser survey, the bed is still found together with that. Alone, it follows its guide.
    user.context.edit("Delete", user.scope.with_reservoir(surveys=(user.scope.survey,)))
    user.press("Make map")
    assert "with an earlier bed" in user.window.method.notes.text()
    user.menu("Earlier bed…")
    user.press("Remove 2004")
    assert user.scope.survey.earlier_bed is None and is_stale(user.scope)
