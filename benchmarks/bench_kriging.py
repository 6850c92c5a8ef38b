"""Kriging and the variogram against gstat."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import bar, faster, peak_megabytes, seconds, survey_lines
from reservoir_gis import Grid, Kriging, Variogram
from reservoir_gis.compute.variogram.empirical import empirical_variogram
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.workflows.mapping.variogram import fitted_variogram, kriging_for

GSTAT = """
suppressMessages({library(sp); library(gstat)})
points <- function(name) { p <- read.table(name, col.names = c("x", "y", "z")); coordinates(p) <- ~x + y; p }
many <- points("many.txt"); some <- points("some.txt")
cells <- expand.grid(x = seq(2.5, 5000, 5), y = seq(2.5, 5000, 5)); coordinates(cells) <- ~x + y
a <- system.time(k <- krige(z ~ 1, many, cells, vgm(100, "Sph", 1500, 0.1), nmax = 16, debug.level = 0))[[3]]
b <- system.time(v <- variogram(z ~ 1, some, cutoff = 7500, width = 500))[[3]]
cat(sprintf("%.10g", c(a, b, mean(k$var1.pred), mean(k$var1.var), v$gamma[3])))
"""
KRIGE = """
from benchmarks.measure import survey_lines
from reservoir_gis import Grid, Kriging, Variogram
kriging = Kriging(Variogram("spherical", 0.1, 100, 1500), 16).fit(*survey_lines(100_000))
kriging.grid(Grid.covering((0, 0, 5000, 5000), 5))
"""
many, some = survey_lines(100_000), survey_lines(20_000)


def krige():
    return Kriging(Variogram("spherical", 0.1, 100, 1500), 16).fit(*many).grid(Grid.covering((0, 0, 5000, 5000), 5))


def fit_a_million(points):
    soundings, settings = Soundings(*points), MethodSettings("kriging")
    kriging_for(soundings, settings, fitted_variogram(soundings, settings).variogram).fit(*points)


own = seconds(krige), seconds(lambda: empirical_variogram(*some, 500, 7500))
if shutil.which("Rscript"):
    with tempfile.TemporaryDirectory() as folder:
        for name, (xy, z) in (("many", many), ("some", some)):
            np.savetxt(Path(folder) / f"{name}.txt", np.column_stack([xy, z]))
        (Path(folder) / "peer.R").write_text(GSTAT)
        peer = [float(word) for word in subprocess.check_output(["Rscript", "peer.R"], cwd=folder).split()]
    surface = krige()
    np.testing.assert_allclose(
        [surface.z.mean(), surface.variance.mean(), empirical_variogram(*some, 500, 7500).gamma[2]], peer[2:], rtol=1e-5
    )
    faster("100,000 soundings to a million cells with variance, against gstat", own[0], peer[0], 20)
    faster("the variogram of all pairs of 20,000 points, against gstat", own[1], peer[1], 10)
else:
    print("  skipped: R with gstat is not installed")
bar("memory of that kriging", peak_megabytes(KRIGE), "MB", at_most=500)
million = survey_lines(1_000_000)
bar("an automatic fit to a million soundings", seconds(lambda: fit_a_million(million), 2), "s", at_most=10)
