"""Build the Windows installer and the portable zip into dist/, on Linux or Windows: python3 run.py windows"""

import argparse
import compileall
import hashlib
import io
import os
import py_compile
import shutil
import struct
import subprocess
import sys
import urllib.request
import zipfile
from collections.abc import Iterator
from importlib import metadata, resources
from pathlib import Path

from licences import copy_licences
from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from reservoir_gis import __version__
from reservoir_gis.cartography.drawing.headless import ensure_qt
from reservoir_gis.support.resources import RESOURCES

ROOT = Path(__file__).resolve().parent.parent
PARTS, BUILD, DIST = ROOT / "packaging" / "windows", ROOT / "build" / "windows", ROOT / "dist"
PROGRAM, ICON = BUILD / "Reservoir GIS", BUILD / "reservoir-gis.ico"
PYTHON, PACKAGES = PROGRAM / "python", PROGRAM / "packages"

# The last 3.11 that python.org built for Windows. constraints.txt is resolved for 3.11.
PYTHON_URL = "https://www.python.org/ftp/python/3.11.9/python-3.11.9-embed-amd64.zip"
PYTHON_SHA256 = "009d6bf7e3b2ddca3d784fa09f90fe54336d5b60f0e0f305c37f400bf83cfd3b"
# -I ignores any other Python on the computer. -B writes nothing into the program's folder.
START = "-I -B"

QT_MODULES = ("Core", "Gui", "Widgets", "OpenGL", "OpenGLWidgets", "PrintSupport", "Svg", "Test")  # Test: pyqtgraph
QT_PLUGINS = ("iconengines", "imageformats", "platforms", "styles")
# opengl32sw.dll would serve Qt but not PyOpenGL. Without a driver, the map is drawn by our own fallback.
QT_UNUSED = (
    *("doc", "glue", "include", "lib", "metatypes", "qml", "resources", "scripts", "translations", "typesystems"),
    *("*.exe", "*.lib", "*.pyi", "pyside6qml.*", "opengl32sw.dll", "plugins/imageformats/qpdf.dll"),
)
UNUSED = ("bin", "*.whl", "pyqtgraph/examples", "**/tests")


def official_python() -> Path:
    archive = BUILD / PYTHON_URL.rpartition("/")[2]
    try:
        with urllib.request.urlopen(PYTHON_URL, timeout=60) as response:
            archive.write_bytes(response.read())
    except OSError as error:
        raise SystemExit(f"Cannot download {PYTHON_URL} ({error}). Fetch it yourself, and give --python.") from error
    if not is_official(archive):
        raise SystemExit(f"{PYTHON_URL} does not have the checksum {PYTHON_SHA256}.")
    return archive


def is_official(archive: Path) -> bool:
    return hashlib.sha256(archive.read_bytes()).hexdigest() == PYTHON_SHA256


def add_python(archive: Path) -> None:
    with zipfile.ZipFile(archive) as opened:
        if not {"pythonw.exe", "python311.zip"} <= set(opened.namelist()):
            raise SystemExit(f"{archive} is not an embeddable Python 3.11. It must be like {PYTHON_URL}.")
        opened.extractall(PYTHON)
    (PYTHON / "python311._pth").write_text("python311.zip\n.\n..\\packages\nimport site\n")


def add_packages() -> None:
    subprocess.run([sys.executable, "-m", "build", "--outdir", DIST, ROOT], check=True)
    wheel = DIST / f"reservoir_gis-{__version__}-py3-none-any.whl"
    target = ["--target", PACKAGES, "--platform", "win_amd64", "--python-version", "3.11", "--only-binary", ":all:"]
    # pip reads "only on Windows" by the system that it runs on, so on Linux it would leave colorama out.
    wanted = ["-c", ROOT / "constraints.txt", wheel, "colorama"]
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-compile", *target, *wanted], check=True)
    for record in PACKAGES.glob("*.dist-info/direct_url.json"):  # it names the builder's own folder
        record.unlink()
    shutil.copy(PARTS / "start_reservoir_gis.py", PACKAGES)


def add_runtime() -> None:
    """numba needs Microsoft's C++ runtime and does not bring it. Qt's copy, beside python.exe, serves every library."""
    for name in ("msvcp140", "msvcp140_1", "msvcp140_2", "vcruntime140", "vcruntime140_1", "vcomp140", "concrt140"):
        shutil.copy(PACKAGES / "shiboken6" / f"{name}.dll", PYTHON)


def unused_files() -> Iterator[Path]:
    qt = PACKAGES / "PySide6"
    used = {name for module in QT_MODULES for name in (f"Qt6{module}.dll", f"Qt{module}.pyd")}
    yield from (file for file in qt.glob("Qt*") if file.name not in used)
    yield from (folder for folder in (qt / "plugins").iterdir() if folder.name not in QT_PLUGINS)
    yield from (path for pattern in QT_UNUSED for path in qt.glob(pattern))
    yield from (path for pattern in UNUSED for path in PACKAGES.glob(pattern))


def trim() -> None:
    for path in list(unused_files()):
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def compile_bytecode() -> None:
    """It is not checked against the dates of the sources, which a zip file does not keep exactly."""
    mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
    if not compileall.compile_dir(PACKAGES, quiet=1, stripdir=str(PROGRAM), invalidation_mode=mode):
        raise SystemExit("A module could not be compiled.")


def icon_picture(size: int) -> bytes:
    image, buffer = QImage(size, size, QImage.Format.Format_ARGB32), QBuffer()
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(RESOURCES / "icons" / "reservoir-gis.svg")).render(painter)
    image.save(buffer, "PNG")
    return bytes(buffer.data().data())


def write_icon() -> None:
    """An .ico file is a list of pictures, each with its size and place. Qt writes only one."""
    ensure_qt()
    pictures = {size: icon_picture(size) for size in (16, 24, 32, 48, 64, 256)}
    header, place = struct.pack("<3H", 0, 1, len(pictures)), 6 + 16 * len(pictures)
    for size, picture in pictures.items():
        header += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), place)
        place += len(picture)
    ICON.write_bytes(header + b"".join(pictures.values()))


def add_command_line() -> None:
    """The launcher that pip uses: a small program, then the line that says which Python, then a zipped script."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.writestr("__main__.py", "from start_reservoir_gis import start\n\nstart()\n")
    launcher = (resources.files("distlib") / "t64.exe").read_bytes()
    line = f"#!<launcher_dir>\\python\\python.exe {START}\r\n".encode()
    (PROGRAM / "reservoir-gis.exe").write_bytes(launcher + line + script.getvalue())


def removals(program: Path) -> str:
    """The uninstaller's lines. It names every file, and removes a folder only if nothing else has been put there."""
    lines = []
    for path in sorted(program.rglob("*"), reverse=True):  # what is in a folder comes before the folder
        name = "\\".join(path.relative_to(program).parts).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def find_nsis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "")) / "NSIS"
    if found := shutil.which("makensis") or shutil.which("makensis", path=usual):
        return found
    raise SystemExit("NSIS 3 is needed. Install it from https://nsis.sourceforge.io, or as the package nsis.")


def run_nsis(script: str, out: Path, **names: object) -> None:
    names |= {"OUT": out, "ICON": ICON, "VERSION": __version__}
    defined = [f"-D{name}={value}" for name, value in names.items()]
    subprocess.run([find_nsis(), "-V2", "-INPUTCHARSET", "UTF8", *defined, PARTS / script], check=True)


def make_program(python: Path) -> None:
    add_python(python)
    add_packages()
    add_runtime()
    copy_licences([*metadata.distributions(path=[str(PACKAGES)]), metadata.distribution("distlib")], PROGRAM)
    trim()
    compile_bytecode()
    write_icon()
    add_command_line()
    run_nsis("launcher.nsi", PROGRAM / "Reservoir GIS.exe", START=START)


def pack(name: str, quick: bool) -> None:
    installer, portable = DIST / f"{name}-setup.exe", DIST / f"{name}-portable.zip"
    (listing := BUILD / "removals.nsh").write_text(removals(PROGRAM), "utf-8")
    run_nsis("installer.nsi", installer, PROGRAM=PROGRAM, REMOVALS=listing, PACKING="zlib" if quick else "/SOLID lzma")
    with zipfile.ZipFile(portable, "w", zipfile.ZIP_DEFLATED, compresslevel=1 if quick else 9) as archive:
        for path in sorted(PROGRAM.rglob("*")):
            archive.write(path, path.relative_to(BUILD))
    for file in (installer, portable):
        print(f"Wrote {file} ({file.stat().st_size / 1e6:.0f} MB)")


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py windows", description=__doc__)
    parser.add_argument("--python", type=Path, metavar="ZIP", help="an embeddable Python 3.11, instead of a download")
    parser.add_argument("--quick", action="store_true", help="compress less, for a trial")
    options = parser.parse_args()
    if sys.version_info[:2] != (3, 11):
        raise SystemExit("Run this with Python 3.11: it compiles bytecode for the Python that goes into the program.")
    if options.python and not options.python.is_file():
        raise SystemExit(f"{options.python} does not exist.")
    find_nsis()
    shutil.rmtree(BUILD, ignore_errors=True)
    PROGRAM.mkdir(parents=True)
    python = options.python or official_python()
    make_program(python)
    pack(f"reservoir-gis-{__version__}-windows" + ("" if is_official(python) else "-trial"), options.quick)
    if not is_official(python):
        print(f'These are named "trial", because {python.name} is not the file at {PYTHON_URL}.')


if __name__ == "__main__":
    main()
