"""Trap efficiency and area reduction, against their formulas solved in other ways."""

import numpy as np
import pytest
from scipy import integrate, optimize, special

from reservoir_gis.compute.storage.forecast import (
    TYPES,
    AreaReduction,
    Curve,
    capacity_left,
    curve_of_table,
    silt_supplied,
    trap_efficiency,
    yearly_supply,
)

PUBLISHED = {"I": 5.074, "II": 2.487, "III": 16.967, "IV": 1.486}


def power_curve(power):
    height = np.linspace(0, 1, 401)
    return Curve(100 + 40 * height, 1e7 * height**power)


def test_trap_efficiency_follows_dendy():
    assert trap_efficiency([1, 10, 100], 100) == pytest.approx([0.430, 0.852, 0.970], abs=5e-4)
    assert trap_efficiency(5, None) == 1


def test_the_published_factors_make_each_relative_area_integrate_to_one():
    for kind in TYPES.values():
        assert PUBLISHED[kind.name] * special.beta(kind.m + 1, kind.n + 1) == pytest.approx(1, abs=0.007)


def test_filling_solves_its_differential_equation():
    solved = integrate.solve_ivp(lambda _, c: -2e5 * 0.97 ** (0.19 ** np.log10(c / 4e8)), (0, 60), [1e7], rtol=1e-9)
    assert capacity_left(1e7, 60 * 2e5, 4e8) == pytest.approx(solved.y[0, -1], rel=1e-5)
    assert silt_supplied(1e7, solved.y[0, -1], 4e8) == pytest.approx(60 * 2e5, rel=1e-5)
    assert [capacity_left(100, each, None) for each in (-5, 30, 200)] == pytest.approx([100, 70, 0])


def test_the_supply_is_a_least_squares_slope():
    assert yearly_supply([0, 10], [100, 80], None) == (pytest.approx(2), None)
    # The residuals are 1, −2 and 1, and Student's t for one degree of freedom is 12.706.
    assert yearly_supply([0, 10, 20], [100, 83, 60], None) == pytest.approx((2, 12.706 * (6 / 200) ** 0.5), rel=1e-4)


@pytest.mark.parametrize(("power", "name"), [(4, "I"), (3, "II"), (2.3, "III"), (1.2, "IV")])
def test_area_reduction_matches_the_exact_solution(power, name):
    reduction = AreaReduction(power_curve(power))
    m, n = reduction.kind.m, reduction.kind.n

    def silt(bed, top=1.0):
        scale = power * bed ** (power - 1) / (bed**m * (1 - bed) ** n)
        return bed**power + scale * integrate.quad(lambda p: p**m * (1 - p) ** n, bed, top)[0]

    bed = optimize.brentq(lambda each: silt(each) - 0.45, 1e-6, 0.95)
    after = reduction.after(4.5e6)
    assert (reduction.kind.name, reduction.curve.slope) == (name, pytest.approx(power))
    assert reduction.bed(4.5e6) == pytest.approx(100 + 40 * bed, abs=0.02)
    assert reduction.deposit_to(100 + 40 * bed) == pytest.approx(4.5e6, rel=0.002)
    assert after.gross == pytest.approx(5.5e6)
    assert after.at(132) == pytest.approx(1e7 * (0.8**power - silt(bed, 0.8)), rel=0.002)


@pytest.mark.parametrize("kind", TYPES.values())
def test_any_curve_loses_just_the_deposit_and_never_gains(kind):
    random = np.random.default_rng(1)
    curve = Curve(np.arange(51.0), np.r_[0, np.cumsum(random.exponential(size=50) * (random.random(50) > 0.2))])
    reduction, deposits = AreaReduction(curve, kind), np.linspace(0, curve.gross, 12)
    volumes = np.array([reduction.after(each).volume for each in deposits])
    assert volumes[:, -1] == pytest.approx(curve.gross - deposits, abs=1e-9)
    assert np.diff(volumes, axis=0).max() < 1e-9 and np.diff(volumes, axis=1).min() >= 0


def test_a_table_is_carried_down_to_its_bed():
    level = np.arange(10, 30.01, 0.1)
    curve = curve_of_table(level, level**2, 25)
    assert (curve.level[0], curve.at(5), curve.gross) == pytest.approx((0, 25, 625), abs=0.3)
    assert curve_of_table(np.arange(4.0), np.array([0, 0, 1, 4.0]), 3).level[0] == 1
