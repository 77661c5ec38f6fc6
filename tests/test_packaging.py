"""What the sdist holds, and the wheel that is built from it. Nothing is compiled."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[1]
GENERATED = shutil.ignore_patterns(
    ".venv", ".git", ".*_cache", "build", "dist", "*.egg-info", "*.pyc*"
)


def build(kind, source, target):
    code = f"from setuptools import build_meta; build_meta.build_{kind}({str(target)!r})"
    environment = {**os.environ, "FZN_SCHED_SKIP_COMPILING": "1"}
    subprocess.run([sys.executable, "-c", code], cwd=source, env=environment, check=True)
    [archive] = target.iterdir()
    return archive


def files(root, folder):
    paths = (path for path in (root / folder).rglob("*") if path.is_file())
    return {path.relative_to(root).as_posix() for path in paths}


def sources(root, folder):
    return {name for name in files(root, folder) if not name.endswith((".pyc", ".so"))}


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    return shutil.copytree(CHECKOUT, tmp_path_factory.mktemp("copy") / "checkout", ignore=GENERATED)


@pytest.fixture(scope="module")
def sdist(checkout, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unpacked")
    with tarfile.open(build("sdist", checkout, tmp_path_factory.mktemp("sdist"))) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(folder)
    [root] = folder.iterdir()
    return root


def test_sdist_holds_the_sources_and_nothing_compiled(checkout, sdist):
    for folder in ("fzn_sched", "mznlib", "docker", "docs", "examples", "scripts", "tests"):
        assert files(sdist, folder) == sources(checkout, folder)
    assert {"Dockerfile", "LICENSE", "Makefile", "README.md", "solver.msc"} <= files(sdist, ".")


def test_wheel_from_the_sdist_holds_the_package_and_its_library(checkout, sdist, tmp_path):
    with zipfile.ZipFile(build("wheel", sdist, tmp_path)) as wheel:
        held = {name for name in wheel.namelist() if ".dist-info/" not in name}
        configuration = json.loads(wheel.read("fzn_sched/share/solver.msc"))
    shared = {f"fzn_sched/share/{name}" for name in {"solver.msc", *sources(checkout, "mznlib")}}
    assert held == sources(checkout, "fzn_sched") | shared
    assert "fzn_sched/py.typed" in held
    shipped = json.loads((checkout / "solver.msc").read_text())
    assert configuration == {**shipped, "executable": "fzn-sched"}
