# PyInstaller's recipe, for Linux. Run it through build.py.
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

HERE = Path(SPECPATH)

# What is imported by name or on first use, which PyInstaller cannot see.
SCIPY = ("interpolate", "linalg", "ndimage", "optimize", "sparse.csgraph", "sparse.linalg", "spatial", "special", "stats")
hidden = [f"scipy.{name}" for name in SCIPY]
for package in ("reservoir_gis", "rasterio", "pyogrio", "shapefile"):
    hidden += collect_submodules(package, lambda name: not {"tests", "rio"} & set(name.split(".")))

hidden += ["ezdxf", *collect_submodules("ezdxf.acc")]  # its add-ons would bring in more of Qt

# resources/ goes inside the package, as in the wheel.
data = [(str(HERE.parent / "resources"), "reservoir_gis/resources")]
for package in ("reservoir_gis", "rasterio", "pyogrio"):
    data += collect_data_files(package, excludes=["tests", "**/*.pyx", "**/*.pxd", "**/*.pxi"])
# python-docx reaches its templates by way of "parts/..", so that folder has to exist too.
data += collect_data_files("docx", include_py_files=True)

analysis = Analysis(
    [str(HERE.parent / "reservoir_gis" / "__main__.py")],
    pathex=[str(HERE.parent)],
    hiddenimports=hidden,
    datas=data,
    excludes=["tkinter", "pytest", "hypothesis", "mypy", "babel", "PySide6.QtQml", "PySide6.QtQuick"],
)
# The system's graphics driver is loaded into the program, and may need a newer C++ library than the builder's.
analysis.binaries = [item for item in analysis.binaries if not item[0].startswith(("libstdc++.so", "libgcc_s.so"))]

program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="reservoir-gis", console=True)
COLLECT(program, analysis.binaries, analysis.datas, name="reservoir-gis")
