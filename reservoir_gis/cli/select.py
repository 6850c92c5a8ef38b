"""`select`: the features that meet a box, or conditions."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from reservoir_gis.cli.options import numbers
from reservoir_gis.cli.running import Outcome
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr


def select(
    progress: Progress,
    file: Annotated[Path, Argument(metavar="LAYER")],
    box: Annotated[str | None, Option(metavar="X0,Y0,X1,Y1", help="In the layer's own coordinates.")] = None,
    where: Annotated[
        list[str] | None, Option(metavar="CONDITION", help='Such as "depth>5"; once for each condition.')
    ] = None,
    layer: Annotated[str | None, Option(help="Which layer, in a file of several.")] = None,
    out: Annotated[Path | None, Option(help="Write the selected features here.")] = None,
) -> Outcome:
    """List the record numbers, from 0, of the features that meet a box or conditions."""
    from reservoir_gis.index.features import Region
    from reservoir_gis.workflows.exporting.features import export_features
    from reservoir_gis.workflows.selecting.conditions import parse_condition
    from reservoir_gis.workflows.selecting.features import select_in_file

    if box is None and not where:
        raise ReservoirError(tr("Say what to select: give --box, --where, or both."))
    region = None if box is None else Region.box(*numbers(box, 4, "--box"))
    features, ids, warnings = select_in_file(file, layer, region, progress, list(map(parse_condition, where or [])))
    if out:
        export_features(out, features, ids)
    summary = tr("{count} of {total} selected", count=number(len(ids)), total=number(len(features)))
    return Outcome({"ids": ids, "count": len(ids)}, [summary, " ".join(map(str, ids))], warnings)
