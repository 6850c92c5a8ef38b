import pytest

from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.workflows.importing.files import load_soundings


@pytest.fixture
def read(tmp_path):
    """Reads a log under a name that says nothing of its format. `gauge` is the text of a gauge table."""

    def load(content, gauge=None, **options):
        (tmp_path / "log.txt").write_bytes(content if isinstance(content, bytes) else content.encode("cp1252"))
        if gauge:
            options["gauge"] = tmp_path / "gauge.csv"
            options["gauge"].write_text(gauge)
        return load_soundings(tmp_path / "log.txt", ImportOptions(**options))

    return load
