"""The Plan tab, and changing its lines on the map."""

import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests.helpers import CENTRE, write_bowl


def test_lines_are_laid_out_changed_on_the_map_and_exported(user, tmp_path):
    def lines():
        return {line.name: line for line in user.scope.reservoir.plan.lines}

    tab = user.tab("plan")
    assert tab.notice.text() == "Load a boundary first."
    user.drop(write_bowl(tmp_path)[0])
    user.type(user.tab("plan").amount, 200)
    user.press("Lay out lines")
    first, headline, pixel = lines(), tab.headline.text(), user.canvas.view.scale
    assert headline.startswith(f"{len(first)} lines") and user.document.marks["plan"]

    user.press("Move lines")
    start, end = first["L02"].xy
    user.drag(end, (start + end) / 2)
    assert lines()["L02"].length == pytest.approx(first["L02"].length / 2, abs=2 * pixel)
    assert tab.headline.text() != headline
    user.click(np.average(first["L03"].xy, 0, (3, 1)), Qt.KeyboardModifier.ControlModifier)
    assert first.keys() - lines().keys() == {"L03"}
    user.menu("Undo")
    user.menu("Undo")
    assert (lines(), tab.headline.text()) == (first, headline)

    user.press("Add a line")
    user.click(CENTRE - 100)
    user.click(CENTRE + 100)
    user.key(Qt.Key.Key_Return)
    (added,) = lines().keys() - first.keys()
    assert lines()[added].length == pytest.approx(200 * 2**0.5, abs=3 * pixel)
    tab.tables.view.selectRow(list(tab.tables.view.table.columns[0].values).index("L01"))
    user.press("Delete lines")
    assert "L01" not in lines()
    user.press("Export lines…")
    assert user.give_file(tmp_path / "plan.lnw").read_text().startswith(f"LNS {len(first)}\n")
