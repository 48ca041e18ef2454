"""The wheel, installed apart from the checkout and run from another folder."""

import json
import os
import subprocess
import sys
import tomllib
import zipfile

import pytest
from playwright.sync_api import expect

from benchmarks import harness

ROOT = harness.ROOT


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def site(wheel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    offline = ["--no-index", "--no-deps", "--disable-pip-version-check", "--no-compile"]
    subprocess.run(
        [sys.executable, "-m", "pip", "install", *offline, "-t", folder, wheel], check=True
    )
    return folder


def test_the_wheel_adds_one_name_and_holds_the_whole_dashboard(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
    assert {name.split("/")[0] for name in names if ".dist-info/" not in name} == {"searchlens"}
    bundled = {name.removeprefix("searchlens/bundle/") for name in names}
    for folder in ("engine", "viz", "pages", "sample_instances"):
        files = [path for path in (ROOT / folder).rglob("*.*") if path.suffix != ".pyc"]
        kept = {
            path.relative_to(ROOT).as_posix() for path in files if "__pycache__" not in path.parts
        }
        assert kept <= bundled
    assert not [name for name in names if "__pycache__" in name]


def test_the_wheel_requires_what_requirements_txt_lists(site):
    metadata = next(site.glob("*.dist-info/METADATA")).read_text(encoding="utf-8").splitlines()
    required = {
        line.split()[1] for line in metadata if line.startswith("Requires-Dist") and ";" not in line
    }
    assert required == set((ROOT / "requirements.txt").read_text().split())


def test_the_installed_engine_solves_from_another_folder(site, tmp_path):
    def output(*line):
        return subprocess.check_output(
            line, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(site)}
        )

    where = output(sys.executable, "-c", "import searchlens, engine; print(engine.__file__)")
    assert where.decode().startswith(str(site))
    (tmp_path / "one.uai").write_text("MARKOV 1 2 1 1 0 2 0.1 100")
    answer = json.loads(output(site / "bin" / "searchlens", "solve", "one.uai", "--json"))
    assert (answer["objective"], answer["assignment"]) == (pytest.approx(2), [1])


def test_the_installed_dashboard_has_its_pages_and_theme(browser, site, tmp_path):
    theme = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())["theme"]["dark"]
    colour = "rgb({}, {}, {})".format(*bytes.fromhex(theme["backgroundColor"][1:]))
    # A new install would otherwise compile every kernel again, long after this test has ended.
    uncompiled = {"NUMBA_DISABLE_JIT": "1", "SEARCHLENS_CACHE": str(tmp_path / "cache")}
    environment = {"PYTHONPATH": str(site), "LOKY_MAX_CPU_COUNT": "1", **uncompiled}
    installed = {"command": [site / "bin" / "searchlens"], "environment": environment}
    with (
        harness.serve(folder=tmp_path, **installed) as server,
        harness.open_tab(browser, color_scheme="dark") as tab,
    ):
        for path in ["", *(script.stem for script in sorted((ROOT / "pages").glob("[A-Z]*.py")))]:
            tab.page.goto(f"{server.url}/{path}")
            tab.page.locator("h1").first.wait_for()
            tab.page.locator('[data-test-script-state="notRunning"]').wait_for()
            expect(tab.page.get_by_test_id("stApp")).to_have_css("background-color", colour)
            expect(tab.page.get_by_text("Page not found")).to_have_count(0)
    assert not tab.faults
