"""Every command, option, JSON key and API name of a release keeps working. More may be added.

Each list in data/ was written by the release itself. With a checkout of that release first on the path:
PYTHONPATH=RELEASE python tests/test_released.py > tests/data/released-VERSION.json

For a new release, add runs at the end of RUNS and leave the others as they are. Give each list in the JSON at least
one item, or the keys of its items are not held.
"""

import dataclasses
import inspect
import json
import re
import tempfile
import warnings
from contextlib import chdir
from enum import Enum
from pathlib import Path
from typing import Literal, get_args, get_origin

import numpy as np
import pytest
import shapely
import typer
from typer.testing import CliRunner

import reservoir_gis
from reservoir_gis.cli.main import app
from tests.helpers import CENTRE, ROOT, bowl_depth, bowl_lines, bowl_shore, write_geojson, write_rows

RELEASES = sorted((ROOT / "tests" / "data").glob("released-*.json"))
QUICK = "--boundary shore.geojson --water-level 183 --cell 50"
# In order: later ones read what earlier ones wrote.
RUNS = [
    "inspect new.csv",
    "inspect shore.geojson",
    "inspect line.geojson",
    "quality new.csv --boundary shore.geojson",
    f"grid new.csv {QUICK} --method idw --out bed.tif",
    "grid new.csv --columns 1,2,3 --quantity Rain --method idw --cell 50 --out rain.tif",
    "predict new.csv --method idw --at checks.csv --out predicted.csv",
    f"export new.csv {QUICK} --method idw --what contours --out contours.geojson",
    "evaluate new.csv --method idw --neighbours 5 --scheme sample",
    "evaluate new.csv --method kriging --scheme point",
    "variogram new.csv --model spherical",
    "capacity bed.tif --level 183 --step 5",
    f"sediment old.csv new.csv {QUICK} --method idw --years 10 --low-water 170 --high-water 183",
    "accuracy checks.csv --bed bed.tif --water-level 183 --scale 5000",
    "accuracy pairs.csv --scale 5000",
    "select shore.geojson --box 587900,9112900,588100,9113100",
    "project new lake.rgis --name Lake --crs EPSG:32749",
    "project add lake.rgis --year 2024 --soundings new.csv --boundary shore.geojson --water-level 183",
    "project info lake.rgis",
    "demo --out demo",
    "sheet demo/demo.rgis --out sheet.png --dpi 50",
    "report demo/demo.rgis --out report.pdf",
    # Since 0.2.0
    "inspect bed.tif",
    "inspect tables.csv",
    "quality new.csv across.csv --boundary shore.geojson",
    f"grid new.csv {QUICK} --terrain land.asc --low-water 170 --flood-level 184 --out joined.tif",
    "capacity joined.tif --level 183 --step 5",
    "evaluate new.csv --method idw --scheme line",
    "select new.csv --where depth>=5",
    f"plan new.csv {QUICK} --spacing 200 --out lines.gpx",
    "project new dam.rgis --name Dam --crs EPSG:32749 --opened 1985 --catchment 120 --inflow 160 --density 1.1",
    "project add dam.rgis --capacity-table tables.csv --low-water 170 --high-water 183 --flood-level 184",
    "project add dam.rgis --year 2024 --soundings new.csv --boundary shore.geojson --water-level 183",
    "project particulars dam.rgis --client Client --signatory Surveyor;Name;Post --leave-out accuracy",
    "project info dam.rgis",
    "forecast dam.rgis",
    "sheet demo/demo.rgis --sections range --out sections.dxf",
]


def write_inputs():
    xy = bowl_lines(150)[::3]
    for name, places, depth in (("old", xy, 20), ("new", xy, 18), ("checks", xy[::4] * 0.9 + CENTRE * 0.1, 18)):
        write_rows(f"{name}.csv", "x,y,depth", places, bowl_depth(places, depth))
    mapped = np.column_stack([xy, 183 - bowl_depth(xy)])[:30]
    field = mapped + np.random.default_rng(0).normal(0, 0.2, mapped.shape)
    write_rows("pairs.csv", "x_map,y_map,z_map,x_field,y_field,z_field", mapped, field)
    write_geojson(Path("shore.geojson"), [bowl_shore()])
    write_geojson(Path("line.geojson"), [shapely.LineString(xy[:3])])

    across = CENTRE + (bowl_lines(150) - CENTRE)[:, ::-1]
    write_rows("across.csv", "x,y,depth", across, bowl_depth(across, 18) + 0.3)

    # The capacity of the paraboloid as it silts up.
    rows = []
    for year, depth in ((1990, 22), (2000, 21), (2010, 20)):
        for height in range(depth + 1):
            rows.append((year, 183 - depth + height, np.pi * 500**2 * height**2 / (2 * depth)))
    write_rows("tables.csv", "year,elevation (m),volume (m3)", rows)

    # Banks that rise from the water to a rim at 186 m, and fall away beyond it.
    x, y = np.meshgrid(np.arange(-790, 800, 20), np.arange(-790, 800, 20))
    from_centre = np.hypot(x, y)
    land = np.where(from_centre < 500, 183, 186 - 0.03 * np.abs(from_centre - 600))
    header = f"ncols 80\nnrows 80\nxllcorner {CENTRE[0] - 800}\nyllcorner {CENTRE[1] - 800}\ncellsize 20"
    np.savetxt("land.asc", land, fmt="%.2f", header=header, comments="")


def kinds_in(value, path=""):
    """The JSON type at each path, such as {".results[].rmse": "number"}."""
    names = {dict: "object", list: "list", str: "text", bool: "boolean", int: "number", float: "number"}
    kinds = {path: names.get(type(value))} if path else {}
    if isinstance(value, dict):
        for key, item in value.items():
            kinds |= kinds_in(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            kinds |= {key: kind or kinds.get(key) for key, kind in kinds_in(item, f"{path}[]").items()}
    return kinds


def printed_by(runs, folder):
    printed = {}
    with chdir(folder):
        write_inputs()
        for run in runs:
            result = CliRunner().invoke(app, [*run.split(), "--json"], catch_exceptions=False)
            assert result.exit_code == 0, (run, result.output)
            printed[run] = kinds_in(json.loads(result.stdout))
    return printed


def choices_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        return [member.value for member in annotation]
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [word for part in get_args(annotation) for word in choices_in(part)]


def parameters_of(command):
    """Options by their flags, and arguments by their places."""
    arguments, found = [each for each in command.params if each.param_type_name == "argument"], {}
    for each in command.params:
        facts = {
            "required": each.required,
            "switch": getattr(each, "is_flag", False),
            "several": each.multiple or each.nargs == -1,
            "choices": choices_in(inspect.signature(command.callback).parameters[each.name].annotation),
        }
        names = [f"argument {arguments.index(each) + 1}"] if each in arguments else each.opts + each.secondary_opts
        found |= {name: {key: fact for key, fact in facts.items() if fact} for name in names}
    return found


def commands(command=None, name="reservoir-gis"):
    command = command or typer.main.get_command(app)
    found = {name: parameters_of(command)}
    for word, each in getattr(command, "commands", {}).items():
        found |= commands(each, f"{name} {word}")
    return found


def signature_of(function):
    """Each parameter as it would be written, after a * if it goes by keyword only."""
    written = []
    for each in inspect.signature(function).parameters.values():
        text = f"*{each.name}" if each.kind is each.KEYWORD_ONLY else each.name
        if each.default is not each.empty:
            default = each.default.value if isinstance(each.default, Enum) else each.default
            text += re.sub(r" at 0x\w+", "", f"={default!r}")
        written.append(text)
    return written


def members_of(item):
    """A signature for each public method, and None for each field or property."""
    kind, found = item if isinstance(item, type) else type(item), {}
    names = {*dir(item), *(each.name for each in (dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()))}
    for name in sorted(names):
        if not name.startswith("_") or name in ("__init__", "__call__", "__len__"):
            member = getattr(kind, name, None)
            if inspect.isfunction(member) or inspect.ismethod(member):
                found[name] = signature_of(member)
            elif not name.startswith("_"):
                found[name] = None
    return found


def results_of_a_job():
    """What the four functions return, by how a script comes to it. Reads the files of `write_inputs`."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # the doubts
        earlier = reservoir_gis.read_soundings("old.csv", water_level=183)
        later = reservoir_gis.read_soundings("new.csv", water_level=183)
        shore = reservoir_gis.read_boundary("shore.geojson")
        bed = reservoir_gis.make_bed(later, shore, cell=50)
        return {
            "read_soundings()": later,
            "read_boundary()": shore,
            "make_bed()": bed,
            "make_bed().capacity()": bed.capacity(),
            "sediment()": reservoir_gis.sediment(earlier, later, shore, method="idw", cell=50),
        }


def api(folder):
    """Of objects in use, since fields are set by making and fitting them."""
    gis, xy = reservoir_gis, np.random.default_rng(0).uniform(0, 100, (20, 2))
    model, grid = gis.Variogram("spherical", 0.1, 1, 50), gis.Grid.covering((0, 0, 100, 100), 25)
    methods = [method.fit(xy, xy[:, 0]) for method in (gis.IDW(), gis.Kriging(model), gis.TIN())]
    objects = [*methods, model, grid, gis.RStarTree(), gis.ReservoirError("")]
    found = {type(each).__name__: members_of(each) for each in objects}
    found["grid()"] = members_of(methods[1].grid(grid))

    exported = {name: getattr(gis, name) for name in gis.__all__}
    found["functions"] = {name: signature_of(item) for name, item in exported.items() if inspect.isfunction(item)}
    with chdir(folder):
        write_inputs()
        results = results_of_a_job()
    for call, result in results.items():
        found[call] = members_of(result)
        found[call].pop("__init__", None)  # no script makes a result itself
    # The rest of a finding is not public.
    finding = members_of(results["make_bed()"].findings[0])
    found["finding"] = {name: finding[name] for name in ("key", "weight")}
    return found


def read_release(path):
    return json.loads(path.read_text("utf-8"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return read_release(request.param)


@pytest.fixture(scope="module")
def printed_today(tmp_path_factory):
    """The runs of all releases, once each."""
    runs = dict.fromkeys(run for path in RELEASES for run in read_release(path)["printed"])
    return printed_by(runs, tmp_path_factory.mktemp("released"))


def test_every_command_takes_what_it_took(released):
    today = commands()
    for command, parameters in released["commands"].items():
        for name, then in parameters.items():
            assert name in today[command], command
            now = today[command][name]
            assert now.get("switch") == then.get("switch"), (command, name)
            assert now.get("several") or not then.get("several"), (command, name)
            if "choices" in now:
                assert "choices" in then and set(then["choices"]) <= set(now["choices"]), (command, name)
        required = [name for name, now in today[command].items() if now.get("required")]
        assert [name for name in required if not parameters.get(name, {}).get("required")] == [], command


def test_every_command_that_printed_json_was_run(released):
    with_json = [command for command, parameters in released["commands"].items() if "--json" in parameters]
    runs = [f"reservoir-gis {run}" for run in released["printed"]]
    assert with_json
    assert [command for command in with_json if not any(run.startswith(f"{command} ") for run in runs)] == []


def test_every_command_prints_the_keys_that_it_printed(released, printed_today):
    broken = []
    for run, kinds in released["printed"].items():
        for path, kind in kinds.items():
            if path not in printed_today[run]:
                if path not in (".warnings[]", ".notes[]"):  # there may be nothing to say any more
                    broken.append((run, path, "is gone"))
            elif kind not in (None, printed_today[run][path]):
                broken.append((run, path, f"was {kind}, is {printed_today[run][path]}"))
    assert broken == []


def test_every_call_of_the_api_is_still_understood(released, tmp_path):
    assert set(released["names"]) <= set(reservoir_gis.__all__)
    assert issubclass(reservoir_gis.ReservoirError, ValueError)
    today = api(tmp_path)
    for name, members in released["api"].items():
        assert set(members) - set(today[name]) == set(), name
        for member, then in members.items():
            now = today[name][member]
            assert (now is None) == (then is None), (name, member)
            in_order = [each for each in then or [] if not each.startswith("*")]
            assert (now or [])[: len(in_order)] == in_order, (name, member)
            old, new = ({each.lstrip("*") for each in signature or []} for signature in (then, now))
            assert old <= new and all("=" in each for each in new - old), (name, member)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        offered = {"names": reservoir_gis.__all__, "api": api(scratch), "commands": commands()}
        text = json.dumps(offered | {"printed": printed_by(RUNS, scratch)}, indent=1)
    print(re.sub(r"\n {4,}|\n {3}(?=[]}])", " ", text))  # one line for each member, option and key
