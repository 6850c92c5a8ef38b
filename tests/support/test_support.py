import threading

import pytest

from reservoir_gis.support.errors import Cancelled, ReservoirError
from reservoir_gis.support.files import replacing
from reservoir_gis.support.kernel import kernel
from reservoir_gis.support.parallel import run_parallel
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import parse_number


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("old")
    with pytest.raises(ReservoirError, match="disk is full"), replacing(path) as temporary:
        temporary.write_text("half")
        raise OSError(28, "No space left on device")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_nested_parallel_work_keeps_its_order():
    assert run_parallel(lambda a: run_parallel(lambda b: a * b, range(3)), range(4))[3] == [0, 3, 6]


def test_cancel_stops_parallel_work():
    stop = threading.Event()
    with pytest.raises(Cancelled):
        run_parallel(lambda _: stop.set(), range(50), Progress(stop=stop))


def test_a_kernel_runs_where_nothing_can_be_cached():
    namespace = {}
    exec("def double(x): return 2 * x", namespace)  # it has no file, so numba has no place for a cache
    assert kernel(namespace["double"])(21) == 42


@pytest.mark.parametrize(
    ("text", "value"), [("1,5", 1.5), ("1.5", 1.5), ("9.114.535,85", 9114535.85), ("1,000,000", 1e6)]
)
def test_typed_numbers(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "abc", "nan", "1,2,3", "1.5,2"])
def test_typed_nonsense(text):
    with pytest.raises(ValueError):
        parse_number(text)
