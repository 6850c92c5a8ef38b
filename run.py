#!/usr/bin/env python3
"""Set up Reservoir GIS on this machine and run it.

python3 run.py                 open the demo; with no screen, write its results to a folder
python3 run.py test [ARGS]     ruff, mypy, import-linter and pytest (ARGS go to pytest)
python3 run.py test --quick    the tests of accuracy and a few more, in a minute and with no screen
python3 run.py bench [NAMES]   the benchmarks
python3 run.py package         the wheel and the self-contained program, in dist/
python3 run.py windows [ARGS]  the Windows installer and the portable zip, in dist/ (see --help)
python3 run.py ARGS            the same as: reservoir-gis ARGS
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / "python")

QT_PACKAGES = [
    *("libgl1", "libegl1", "libgl1-mesa-dri", "libglx-mesa0", "libglib2.0-0", "libdbus-1-3", "libexpat1"),
    *("libfontconfig1", "fonts-dejavu-core", "libxkbcommon0", "libxkbcommon-x11-0", "libx11-xcb1"),
    *("libxcb-cursor0", "libxcb-icccm4", "libxcb-image0", "libxcb-keysyms1", "libxcb-randr0"),
    *("libxcb-render-util0", "libxcb-shape0", "libxcb-xkb1"),
]
TEST_PACKAGES = ["xvfb", "xauth", "poppler-utils"]
BENCH_PACKAGES = ["gdal-bin", "r-cran-gstat"]


def has_screen() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def run(*command: str, cwd: Path | None = None) -> None:
    code = subprocess.call(command, cwd=cwd)
    if code:
        raise SystemExit(code)


def missing_packages(wanted: list[str]) -> list[str]:
    query = ["dpkg-query", "-W", "-f", "${db:Status-Status} ${Package} ${Provides}\n"]
    lines = subprocess.run(query, capture_output=True, text=True, check=False).stdout.splitlines()
    present = {word.strip(",") for line in lines if line.startswith("installed ") for word in line.split()}
    return [name for name in wanted if name not in present]


def install_system_packages(wanted: list[str]) -> None:
    """On Debian and its relatives: install what is missing when root, else print the command."""
    if sys.platform != "linux" or not shutil.which("dpkg-query"):
        return
    missing = missing_packages(wanted)
    if not missing:
        return
    install = ["apt-get", "install", "-y", "--no-install-recommends", *missing]
    if os.geteuid() != 0:
        print(f"System packages are missing. Install them with:\n\n  sudo apt-get update && sudo {' '.join(install)}\n")
        return
    print("Installing system packages:", *missing, flush=True)
    os.environ["DEBIAN_FRONTEND"] = "noninteractive"
    subprocess.call(["apt-get", "update", "-qq"])
    run(*install, "-qq")


def make_environment(extra: str) -> None:
    """Create .venv and install the project, unless that was done for today's requirements."""
    requirements = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest = hashlib.sha256(requirements + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra or 'program'}"
    if stamp.exists() and stamp.read_text() == digest:
        return
    print("Preparing the Python environment in .venv; the first time takes a few minutes.", file=sys.stderr)
    if not shutil.which("pip", path=SCRIPTS):
        try:
            import ensurepip  # noqa: F401
        except ImportError:
            install_system_packages(["python3-venv"])
        run(sys.executable, "-m", "venv", str(ENVIRONMENT))
    target = f".[{extra}]" if extra else "."
    run(PYTHON, "-m", "pip", "install", "-q", "-c", "constraints.txt", "-e", target, cwd=ROOT)
    stamp.write_text(digest)


def run_on_screen(*command: str) -> None:
    virtual = not has_screen() and shutil.which("xvfb-run")
    run(*(["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24"] if virtual else []), *command, cwd=ROOT)


def test(arguments: list[str]) -> None:
    quick = "--quick" in arguments
    install_system_packages(QT_PACKAGES if quick else QT_PACKAGES + TEST_PACKAGES)
    make_environment("dev")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the program's own threads fill the cores already
    os.environ["PYTHONIOENCODING"] = "utf-8"  # on Windows a pipe would take a code page, which lacks what tools print
    if quick:
        run(PYTHON, "-m", "pytest", *arguments, cwd=ROOT)
        return
    run(PYTHON, "-m", "ruff", "check", ".", cwd=ROOT)
    run(PYTHON, "-m", "ruff", "format", "--check", ".", cwd=ROOT)
    run(PYTHON, "-m", "mypy", cwd=ROOT)
    run(str(SCRIPTS / "lint-imports"), cwd=ROOT)
    # Two processes on one desktop would take each other's focus and clipboard. Only Xvfb gives each its own.
    own_screens = sys.platform == "linux" and shutil.which("Xvfb")
    processes = ["-n", "2", "--dist", "worksteal"] if own_screens else []
    run(PYTHON, "-m", "pytest", *processes, *arguments, cwd=ROOT)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        raise SystemExit("Reservoir GIS needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        test(arguments[1:])
    elif arguments[:1] == ["bench"]:
        install_system_packages(QT_PACKAGES + TEST_PACKAGES + BENCH_PACKAGES)
        make_environment("bench")
        run_on_screen(PYTHON, "-m", "benchmarks", *arguments[1:])
    elif arguments[:1] == ["windows"] or (arguments == ["package"] and os.name == "nt"):
        install_system_packages([*QT_PACKAGES, "nsis"])
        make_environment("windows")
        run(PYTHON, str(ROOT / "packaging" / "build_windows.py"), *arguments[1:])
    elif arguments == ["package"]:
        install_system_packages([*QT_PACKAGES, "binutils"])
        make_environment("package")
        run(PYTHON, "packaging/build.py", cwd=ROOT)
    else:
        install_system_packages(QT_PACKAGES)
        make_environment("")
        run(PYTHON, "-m", "reservoir_gis", *(arguments or ["demo"]))


if __name__ == "__main__":
    main(sys.argv[1:])
