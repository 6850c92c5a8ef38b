import atexit
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import settings

TESTS = Path(__file__).resolve().parent
# What --quick runs. Together they must take under a minute, draw nothing, and read no outside data.
QUICK = ("known_beds", "index", "test_api.py")

os.environ["LANGUAGE"] = "en"
settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


def _is_in(path, *names):
    return any(path.resolve().is_relative_to(TESTS / name) for name in names)


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help=f"only the tests in {', '.join(QUICK)}")


def pytest_ignore_collect(collection_path, config):
    if config.getoption("quick") and not _is_in(collection_path, *QUICK):
        return True
    return None


def pytest_collection_modifyitems(items):
    """The random walk takes a third of the whole time. Started last, it would leave the other process idle."""
    items.sort(key=lambda item: item.path.name != "test_random_walk.py")


def _start_virtual_screen():
    """A screen of its own for each test process: on a shared one they would take each other's focus and clipboard."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"]
    screen = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    atexit.register(screen.terminate)
    os.environ["DISPLAY"] = f":{int(screen.stdout.readline())}"
    os.environ["QT_QPA_PLATFORM"] = "xcb"


@pytest.fixture(scope="session", autouse=True)
def _qt_application(request):
    """Start Qt if a chosen test may draw, and Xvfb too if one opens a window.

    A process has one application for good, so this is settled before its first test. Drawing would otherwise make a
    QGuiApplication, after which no test could make a window.
    """
    tests = request.session.items
    if all(_is_in(test.path, *QUICK) for test in tests):
        return
    if sys.platform == "linux":
        opens_windows = any(_is_in(test.path, "gui") or "qtbot" in test.fixturenames for test in tests)
        if opens_windows and shutil.which("Xvfb"):
            _start_virtual_screen()
        elif not opens_windows or not os.environ.get("DISPLAY"):
            os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    request.getfixturevalue("qapp")


@pytest.fixture(scope="session")
def demo():
    """The scope of the demo's later survey, with a quick map that was made alone."""
    from reservoir_gis.model.settings import Method, MethodSettings
    from reservoir_gis.workflows.importing.examples import demo_example
    from reservoir_gis.workflows.mapping.maps import make_map

    scope = demo_example()
    return scope.with_survey(bed=make_map(replace(scope, settings=MethodSettings(Method.IDW, cell=10))))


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


@pytest.fixture
def server(tmp_path, monkeypatch):
    """A tile server on this computer, reached with no proxy, and an empty cache."""
    from tests.rasters import tile_server

    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr("reservoir_gis.cartography.map.backdrops.tile_folder", lambda: tmp_path / "tiles")
    with tile_server() as running:
        yield running
