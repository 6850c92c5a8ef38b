"""An accuracy test as tables: the result, the classes, and the calculation point by point."""

import numpy as np

from reservoir_gis.compute.accuracy import standards
from reservoir_gis.model.table import Column, Figure, Table, facts_table, metres_figure, share_figure
from reservoir_gis.support.text import number, short_number, tr
from reservoir_gis.workflows.accuracy.map_test import Tested


def _metres(value: float | None) -> Figure | None:
    return None if value is None else metres_figure(value, 3)


def _verdict(tested: Tested, axis: int) -> str:
    met = tested.classes[axis]
    if tested.rmse[axis] is None:
        return tr("not tested")
    if not met:
        return tr("not met")
    return tr("class {number}", number=met) if tested.has_classes else tr("within the limit")


def result_table(tested: Tested) -> Table:
    """Return a test's figures, and the class that the map meets on each axis."""
    limits = tested.limits
    facts: dict[str, Figure | str | None] = {
        tr("Standard"): f"{limits.edition}, {limits.kind} 1:{number(tested.scale)}",
        tr("Contour interval"): f"{short_number(tested.interval)} m",
        tr("Check points"): number(len(tested.checks)),
    }
    nssda = tested.times(standards.NSSDA_HORIZONTAL, standards.NSSDA_VERTICAL)
    for axis, (name, rule) in enumerate(((tr("Horizontal"), limits.horizontal), (tr("Vertical"), limits.vertical))):
        facts[f"{name}: RMSE"] = _metres(tested.rmse[axis])
        facts[f"{name}: {rule.figure}"] = _metres(tested.figures[axis])
        facts[name] = _verdict(tested, axis)
        facts[f"{name}: NSSDA 95%"] = _metres(nssda[axis])
    for order, share in tested.tvu.items():
        facts[tr("Within the TVU of IHO order {order}", order=order)] = share_figure(share)
    return facts_table(tr("Accuracy"), facts)


def largest_scales(tested: Tested) -> list[int | None]:
    """Return, for each class, the largest standard scale at which every tested figure is within it."""
    limits = tested.limits

    def fits(scale: int, place: int) -> bool:
        interval = tested.interval if scale == tested.scale else None
        allowed = limits.horizontal_limits(scale)[place], limits.vertical_limits(scale, interval)[place]
        return all(
            figure is None or standards.class_met(figure, [limit]) for figure, limit in zip(tested.figures, allowed)
        )

    return [
        next((scale for scale in limits.scales if fits(scale, place)), None)
        for place in range(len(limits.horizontal.limits))
    ]


def class_table(tested: Tested) -> Table:
    """Return each class's limits at the tested scale, and the largest scale at which the map meets it."""
    scales = largest_scales(tested)
    columns = [
        Column(tr("Class"), list(range(1, len(scales) + 1))),
        Column(tr("Horizontal limit (m)"), tested.limits.horizontal_limits(tested.scale), 2),
        Column(tr("Vertical limit (m)"), tested.limits.vertical_limits(tested.scale, tested.interval), 2),
        Column(tr("Largest scale allowed"), ["–" if scale is None else f"1:{number(scale)}" for scale in scales]),
    ]
    return Table(tr("Classes"), columns)


def calculation_forms(tested: Tested) -> list[Table]:
    """Return a form for each tested axis. It ends with its sum, mean, RMSE and figure, as the standard's do."""
    checks = tested.checks
    forms = []
    assert checks.mapped is not None
    sides = (
        (tr("Horizontal form"), (0, 1), tested.limits.horizontal),
        (tr("Vertical form"), (2,), tested.limits.vertical),
    )
    for (title, axes, rule), rmse, figure in zip(sides, tested.rmse, tested.figures):
        if rmse is None:
            continue
        rows = np.flatnonzero(np.isfinite(tested.errors[:, axes]).all(axis=1))
        blank = [None] * 4
        columns = [Column(tr("Point"), [*checks.names[rows], tr("Sum"), tr("Mean"), "RMSE", rule.figure])]
        for axis in axes:
            name = "XYZ"[axis]
            values = {
                tr("{axis} map", axis=name): checks.mapped[rows, axis],
                tr("{axis} field", axis=name): checks.field[rows, axis],
                f"d{name}": tested.errors[rows, axis],
            }
            columns += [Column(heading, [*column, *blank], 3) for heading, column in values.items()]
        squares = (tested.errors[rows][:, axes] ** 2).sum(axis=1)
        columns.append(
            Column(
                " + ".join(f"d{'XYZ'[axis]}²" for axis in axes),
                [*squares, squares.sum(), squares.mean(), rmse, figure],
                5,
            )
        )
        forms.append(Table(title, columns))
    return forms


def accuracy_tables(tested: Tested) -> list[Table]:
    """Return all the tables of a test: the result, the classes, the forms, and last the statement."""
    said = Table(tr("Statement"), [Column(tr("Statement"), [tested.statement, *map(str, tested.problems)])])
    return [result_table(tested), class_table(tested), *calculation_forms(tested), said]
