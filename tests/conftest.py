import atexit
import os
import shutil
import subprocess
import sys

import pytest
from hypothesis import settings

os.environ["LANGUAGE"] = "en"
if sys.platform == "linux" and shutil.which("Xvfb"):
    # A screen of its own for each test process: on a shared one they would take each other's focus and clipboard.
    _command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"]
    _screen = subprocess.Popen(_command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    os.environ |= {"DISPLAY": f":{int(_screen.stdout.readline())}", "QT_QPA_PLATFORM": "xcb"}
    atexit.register(_screen.terminate)
elif sys.platform == "linux" and not os.environ.get("DISPLAY"):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


def pytest_collection_modifyitems(items):
    """The random walk takes a third of the whole time. Started last, it would leave the other process idle."""
    items.sort(key=lambda item: item.path.name != "test_random_walk.py")


@pytest.fixture(scope="session")
def demo():
    """The demo project, with a quick map."""
    from reservoir_gis.model.settings import MethodSettings
    from reservoir_gis.workflows.importing.examples import demo_project
    from reservoir_gis.workflows.mapping.maps import make_map

    project = demo_project()
    return project.with_survey(bed=make_map(project.reservoir, MethodSettings("idw", cell=10)))


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs a command with --json and returns its object. With fails=True, checks for exit 2 and returns the message."""
    import json

    from reservoir_gis.cli.main import main

    def run(*arguments, fails=False):
        monkeypatch.setattr(sys, "argv", ["reservoir-gis", *map(str, arguments), "--json"])
        with pytest.raises(SystemExit) as ended:
            main()
        out, err = capsys.readouterr()
        assert ended.value.code == (2 if fails else 0), err
        return err if fails else json.loads(out)

    return run


@pytest.fixture(autouse=True)
def _in_english():
    from reservoir_gis.support.language import set_language

    set_language("en")
    yield
    set_language("en")


@pytest.fixture(autouse=True)
def _application_with_widgets(qapp):
    """Drawing would otherwise make a QGuiApplication, after which no test could make a window."""


@pytest.fixture
def server(tmp_path, monkeypatch):
    """A tile server on this computer, reached with no proxy, and an empty cache."""
    from tests.rasters import tile_server

    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr("reservoir_gis.cartography.map.backdrops.tile_folder", lambda: tmp_path / "tiles")
    with tile_server() as running:
        yield running
