"""Long work as a user meets it: progress, Stop, the queue, crashes and closed tabs."""

import re
import sys
import time

import pytest
from playwright.sync_api import expect

from benchmarks import harness

LAUNCH = """
import sys
from streamlit.web.cli import main
main(["run", "tests/workers/jobs_page.py", "--server.port", sys.argv[2], "--server.headless=true",
      "--server.address=127.0.0.1", "--server.fileWatcherType=none"])
"""


@pytest.fixture(scope="module")
def url():
    command = [sys.executable, "-c", LAUNCH]
    environment = {"LOKY_MAX_CPU_COUNT": "1", "STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "1"}
    with harness.serve(command=command, environment=environment) as server:
        yield server.url


def appears(path):
    deadline = time.monotonic() + harness.PATIENCE_SECONDS
    while not path.exists() and time.monotonic() < deadline:
        time.sleep(0.1)
    return path.exists()


def set_number(page, number):
    page.get_by_label("Number").fill(str(number))
    page.keyboard.press("Enter")
    expect(page.get_by_text(f"square {number**2}")).to_be_visible()


def test_a_job_shows_progress_is_superseded_stops_and_runs_again(page, url, tmp_path):
    page.goto(f"{url}/?work=count&folder={tmp_path}")
    expect(page.get_by_text(re.compile(r"so far \d\d"))).to_be_visible()
    set_number(page, 3)
    assert appears(tmp_path / "2")
    expect(page.get_by_text(re.compile(r"Count \d+"))).to_be_visible()
    page.locator(".st-key-stop-long button").click()
    expect(page.get_by_text("count returned early")).to_be_visible()
    page.get_by_role("button", name="Run again").click()
    expect(page.get_by_text(re.compile(r"so far \d"))).to_be_visible()


def test_a_second_user_queues_until_the_first_closes_the_tab(new_page, url, tmp_path):
    first, second = new_page(), new_page()
    first.goto(f"{url}/?work=count&folder={tmp_path}")
    expect(first.get_by_text(re.compile(r"so far \d"))).to_be_visible()
    second.goto(f"{url}/?work=count&folder={tmp_path}")
    expect(second.get_by_text("number 1 in the queue")).to_be_visible()
    set_number(second, 5)
    assert not (tmp_path / "2").exists()
    first.close()
    expect(second.get_by_text(re.compile(r"so far \d"))).to_be_visible()
    assert (tmp_path / "2").exists()


def test_what_a_closed_tab_held_is_freed_with_no_further_visit(new_page, url, tmp_path):
    staying, leaving = new_page(), new_page()
    for page, name in ((staying, "stays"), (leaving, "leaves")):
        page.goto(f"{url}/?work=hold&freed={tmp_path / name}")
        expect(page.get_by_text("holding")).to_be_visible()
    leaving.close()
    assert appears(tmp_path / "leaves")
    assert not (tmp_path / "stays").exists()


def test_a_stopped_sweep_keeps_its_points(page, url):
    page.goto(f"{url}/?work=sweep")
    expect(page.get_by_text("live [0, 1, 4]")).to_be_visible()
    page.locator(".st-key-stop-sweep button").click()
    expect(page.get_by_text("kept [0, 1, 4]")).to_be_visible()
    expect(page.get_by_text("stopped after 3 of 7 runs")).to_be_visible()


def test_a_dead_worker_is_a_message_and_the_page_carries_on(page, url):
    page.goto(f"{url}/?work=die")
    expect(page.get_by_text("ended unexpectedly")).to_be_visible()
    expect(page.get_by_text("died last words")).to_be_visible()
    set_number(page, 4)
