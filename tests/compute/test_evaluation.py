import numpy as np
import pytest

from reservoir_gis import IDW, TIN
from reservoir_gis.compute.interpolation.cross_validation import hold_out, leave_one_out, random_draws, scores_of
from reservoir_gis.compute.lines.stretches import straight_stretches
from tests.helpers import WONOREJO, bowl_lines, points, table


def test_published_scores():
    rows = table("wonorejo_predictions_k5.csv")
    assert list(vars(scores_of(rows["measured"], rows["predicted"])).values()) == pytest.approx(
        [0.037630, 1.903407, 4.399506, 0.964066], abs=1e-6
    )


@pytest.mark.parametrize("make", [IDW, lambda: IDW(8, search="quadrant"), TIN])
def test_leave_one_out_equals_fitting_without_each_point(make):
    xy, z = points(WONOREJO)
    which = np.arange(0, len(z), 7)
    expected = [make().fit(np.delete(xy, i, 0), np.delete(z, i)).predict(xy[i])[0] for i in which]
    predicted, alone = leave_one_out(make().fit(xy, z), xy, z, which)
    np.testing.assert_allclose(predicted, expected)
    assert alone


def test_a_held_out_line_is_not_seen():
    xy = bowl_lines()
    line = np.unique(xy[:, 0], return_inverse=True)[1]
    z = (line == 7).astype(float)
    assert not hold_out(IDW().fit(xy, z), xy, z, line)[line == 7].any()


def test_draws_are_a_tenth_rounded_up_and_repeat():
    assert [len(set(draw)) for draw in random_draws(186, 0)] == [19] * 5
    np.testing.assert_array_equal(random_draws(186, 0), random_draws(186, 0))


def test_straight_stretches_are_found_in_any_order_and_not_in_scatter():
    random = np.random.default_rng(0)
    xy = random.permutation(bowl_lines())
    found, true = straight_stretches(xy + random.normal(0, 1, xy.shape)), np.unique(xy[:, 0], return_inverse=True)[1]
    assert len(set(zip(found, true))) == len(set(found)) == 20
    assert straight_stretches(random.uniform(0, 1000, (3000, 2))) is None


def test_evaluate_command(cli):
    kriging = (
        "--method",
        "kriging",
        "--model",
        "spherical",
        "--nugget",
        2,
        "--partial-sill",
        550,
        "--range",
        600,
        "--neighbours",
        16,
    )
    (result,) = cli("evaluate", WONOREJO, "--scheme", "point", *kriging)["results"]
    assert result["rmse"] == pytest.approx(7.257351, abs=1e-5)
    assert cli("evaluate", WONOREJO, *kriging)["results"][0]["rmse"] > 1.5 * result["rmse"]
    study = cli("evaluate", WONOREJO, "--scheme", "sample", "--method", "idw")["results"]
    assert [row["neighbours"] for row in study] == [5, 10, 15, 20, 25, 30]
