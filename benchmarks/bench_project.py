"""Opening a large project, and the size of an ordinary one."""

import json
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.measure import SHARED, bar, open_window, seconds, survey_scope
from reservoir_gis.model.project import Project
from reservoir_gis.model.survey import Source, SourceFile
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

scope = survey_scope(1_000_000, method="idw")
row = np.arange(len(scope.survey.soundings))
logged = replace(
    scope.survey.soundings.from_file(0),
    line=row // 5000,
    line_names=tuple(f"L{n}" for n in range(200)),
    time=1.7e9 + row / 10,
    attributes={"temperature": 27 + row % 9 / 10, "fix": np.array(["RTK", "float"], object)[row // 70 % 2]},
)
scope = scope.with_survey(soundings=logged, source=Source((SourceFile("log.csv"),)))
project = Project.of(bring_up_to_date(scope, Purpose.MAP))
window, wait = open_window()
with tempfile.TemporaryDirectory() as name:
    path = Path(name) / "large.rgis"
    save_project(project, path)
    read = seconds(lambda: open_project(path))
    shown = seconds(lambda: (window.projects.open(path), wait()))
    bar("a million soundings, opened, drawn and indexed", shown, "s", at_most=2, detail=f"the file alone {read:.2f} s")
    window.close()

    if (eno := SHARED / "truth" / "eno").exists():
        shore = ["--boundary", eno / "shoreline.geojson", "--crs", "EPSG:32749"]
        level = json.loads((eno / "case.json").read_text())["shore_level"]
        program = [sys.executable, "-m", "reservoir_gis", "project"]
        subprocess.run(
            [*program, "new", path := Path(name) / "eno.rgis", "--name", "Eno"], check=True, capture_output=True
        )
        for year, file in ((2014, "soundings.csv"), (2024, "soundings_later.csv")):
            more = ["--year", str(year), "--shore-level", str(level)]
            subprocess.run(
                [*program, "add", path, "--soundings", eno / file, *shore, *more], check=True, capture_output=True
            )
        save_project(Project.of(bring_up_to_date(open_project(path).shown, Purpose.COMPARISON)), path)
        bar("eno with two maps and a comparison, on disk", path.stat().st_size / 1e6, "MB", at_most=6)
