"""A room full of users: `python -m benchmarks.classroom [--users N]`. Exits with 1 on a fault.

Students open the default search two at a time. Then all step it, change its i-bound and step it
again at the same moment, while long solves hold every worker and one more waits in the queue.
"""

import argparse
import contextlib
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from playwright.sync_api import Browser, Error, Page

from benchmarks import harness

MOST_USERS = 60
LONG_SOLVES = 2
ARRIVING = 2
HARD_MODEL = "Search?generator=grid&gen.side=45"
PACE_MS = 300
QUIET_VISITS = 3
# A closed tab's state is normally kept for two minutes, in case it reconnects.
KEPT_SECONDS = 10
RELEASE_SECONDS = 40
# Of the memory that the room took, this share may still be held at the end.
HELD_SHARE = 0.15
# The workers' share is most of that, so the server's own growth has a limit too.
HELD_BY_SERVER_MB = 30
IDLE_CORES = 0.05
STUDENT = Path(__file__).with_suffix(".js")


@dataclass
class Findings:
    """Times are in milliseconds. Memory is in MB: the server's own, and with its workers.

    A stage has seconds: on the clock, of the server's processor, and of the browser's.
    """

    times: dict[str, list[float]] = field(default_factory=dict)
    processor: dict[str, float] = field(default_factory=dict)
    stages: dict[str, tuple[float, float, float]] = field(default_factory=dict)
    memory: dict[str, tuple[float, float]] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def check(self, holds: bool, fault: str) -> None:
        if not holds:
            self.faults.append(fault)


class Room:
    def __init__(self, server: harness.Server, browser: Browser) -> None:
        self.found = Findings()
        self._url, self._browser = server.url, browser
        self._process = psutil.Process(server.pid)

    def rehearse(self) -> None:
        """One visitor at a time: loads the server's code, then measures what a visit costs it."""
        _say("One visitor at a time")
        with self._tabs(LONG_SOLVES) as pages:
            for page in pages:
                page.goto(f"{self._url}/{HARD_MODEL}&ibound=4&time_limit=3&record=1000")
            for page in pages:
                page.locator(".st-key-answer").wait_for()
        costs = [self._visit_alone() for _ in range(1 + QUIET_VISITS)][1:]
        self.found.processor = {
            what: float(np.median([one[what] for one in costs])) for what in costs[0]
        }
        time.sleep(KEPT_SECONDS)
        self.found.memory["Before"] = self._memory()

    def hold_class(self, users: int) -> None:
        with (
            harness.peak_memory(self._process.pid, every=1.0) as peak,
            self._tabs(LONG_SOLVES + 1) as (*solving, waiting),
            self._tabs(users) as students,
        ):
            for seed, page in enumerate([*solving, waiting]):
                _say(f"Long solve {seed + 1}")
                page.goto(f"{self._url}/{HARD_MODEL}&gen.seed={seed}&ibound=16&time_limit=3600")
                shown = "number 1 in the queue" if page is waiting else "Nodes"
                _job(page).get_by_text(shown).wait_for()
            self.found.times = self._lesson(students)
            for page in solving:
                self.found.check("Nodes" in _standing(page), "a long solve ended early")
            self.found.check("in the queue" in _standing(waiting), "the queue was jumped")
            own = self._memory()[0]
        self.found.memory["Peak"] = own, peak.mb

    def await_release(self) -> None:
        """Nobody visits any more, so the server must do this by itself."""
        _say("Every tab has closed")
        before, peak = (self.found.memory[when][1] for when in ("Before", "Peak"))
        allowed = before + HELD_SHARE * (peak - before)
        allowed_own = self.found.memory["Before"][0] + HELD_BY_SERVER_MB
        deadline = time.monotonic() + RELEASE_SECONDS
        time.sleep(KEPT_SECONDS + 5)
        while True:
            busy, (own, held) = self._busy_cores(), self._memory()
            released = own <= allowed_own and held <= allowed
            if (busy < IDLE_CORES and released) or time.monotonic() > deadline:
                break
        self.found.memory["After"] = own, held
        self.found.check(busy < IDLE_CORES, f"{busy:.2f} cores are busy after every tab has closed")
        self.found.check(held <= allowed, f"{held:.0f} MB are held, over {allowed:.0f}")
        self.found.check(own <= allowed_own, f"the server has {own:.0f} MB, over {allowed_own:.0f}")

    def _lesson(self, students: Sequence[Page]) -> dict[str, list[float]]:
        """Each student has an i-bound of their own, and rests at other steps than a neighbour."""
        numbers = range(len(students))
        # None has the default i-bound, which a link leaves out.
        ibounds, steps = [str(11 + n) for n in numbers], [3 + n % 7 for n in numbers]
        with self._stage("All open the page"):
            opened = self._open(students)
        with self._stage("All step, and pause"):
            walks = _walk(students, [12 - step for step in steps])
        _type_ibound(students, ibounds)
        with self._stage("All change the i-bound"):
            changed = _enter_ibound(students, ibounds)
        walks += _walk(students, steps)
        for number, page in enumerate(students):
            seen, ibound = page.evaluate("student.view()"), ibounds[number]
            own: dict[str, object] = {"step": steps[number], "linkHasStep": True}
            own |= {"ibound": ibound, "linkedIbound": ibound}
            self.found.check(seen == own, f"student {number} left {own} and sees {seen}")
        return {
            "Open the page": opened,
            "Step in the browser": [one for walk in walks for one in walk["steps"]],
            "Last step to its link (waits 700 ms)": [walk["rest"] for walk in walks],
            "Changed setting to its answer": changed,
        }

    @contextlib.contextmanager
    def _stage(self, name: str) -> Iterator[None]:
        """The browsers share this machine, so a response time alone does not say who was slow."""

        def clocks() -> tuple[float, float, float]:
            served = {self._process, *self._process.children(recursive=True)}
            browser = [one for one in psutil.Process().children(True) if one not in served]
            spent = _processor_seconds([self._process]), _processor_seconds(browser)
            return time.monotonic(), *spent

        _say(name)
        before = clocks()
        yield
        self.found.stages[name] = tuple(np.subtract(clocks(), before))

    def _visit_alone(self) -> dict[str, float]:
        costs = {}
        with self._tabs(1) as pages:

            def change() -> None:
                _type_ibound(pages, ["3"])
                _enter_ibound(pages, ["3"])

            actions: dict[str, Callable[[], object]] = {
                "Opening the page": lambda: self._open(pages),
                "A rerun after a pause": lambda: _walk(pages, [1]),
                "A rerun after a changed setting": change,
            }
            for what, act in actions.items():
                before = _processor_seconds([self._process])
                act()
                # Streamlit tidies up after it has told the browser that the run is over.
                pages[0].wait_for_timeout(400)
                costs[what] = _processor_seconds([self._process]) - before
        return costs

    def _open(self, pages: Sequence[Page]) -> list[float]:
        """A few at a time: starting a browser tab costs this machine far more than serving it."""
        times = []
        for first in range(0, len(pages), ARRIVING):
            for page in (arriving := pages[first : first + ARRIVING]):
                page.add_init_script(path=STUDENT)
                page.goto(f"{self._url}/Search", wait_until="commit")
            times += [page.evaluate("student.opened") for page in arriving]
        return times

    @contextlib.contextmanager
    def _tabs(self, count: int) -> Iterator[list[Page]]:
        with contextlib.ExitStack() as stack:
            tabs = [stack.enter_context(harness.open_tab(self._browser)) for _ in range(count)]
            try:
                yield [tab.page for tab in tabs]
            finally:
                for tab in tabs:
                    errors = tab.page.get_by_test_id("stAlertContentError").all_inner_texts()
                    self.found.faults += tab.faults + errors

    def _memory(self) -> tuple[float, float]:
        return self._process.memory_info().rss / 2**20, harness.memory_mb(self._process.pid)

    def _busy_cores(self, seconds: float = 2.0) -> float:
        family = [self._process, *self._process.children(recursive=True)]
        before = _processor_seconds(family)
        time.sleep(seconds)
        # A worker that was replaced meanwhile takes its time with it, and is no sign of rest.
        return abs(_processor_seconds(family) - before) / seconds


def _job(page: Page) -> Any:
    return page.locator(".st-key-job-search")


def _standing(page: Page) -> str:
    return " ".join(_job(page).all_inner_texts())


def _walk(pages: Sequence[Page], steps: Sequence[int]) -> list[Any]:
    return _together(pages, "walk", [[step, PACE_MS] for step in steps])


def _type_ibound(pages: Sequence[Page], ibounds: Sequence[str]) -> None:
    for page, ibound in zip(pages, ibounds, strict=True):
        page.locator('input[aria-label="i-bound"]').fill(ibound)


def _enter_ibound(pages: Sequence[Page], ibounds: Sequence[str]) -> list[float]:
    return _together(pages, "enter", [["i-bound", ibound] for ibound in ibounds])


def _together(pages: Sequence[Page], action: str, arguments: Sequence[object]) -> list[Any]:
    """Start `action` in every tab, and only then wait for any."""
    begin = f"""(given) => {{
        window.doing = student.{action}(...given).then((value) => () => value, (error) => () => {{
            throw error;
        }});
    }}"""
    for page, given in zip(pages, arguments, strict=True):
        page.evaluate(begin, given)
    return [page.evaluate("doing.then((outcome) => outcome())") for page in pages]


def _processor_seconds(processes: Sequence[psutil.Process]) -> float:
    total = 0.0
    for process in processes:
        with contextlib.suppress(psutil.Error):
            total += sum(process.cpu_times()[:2])
    return total


def report(found: Findings, users: int) -> str:
    times = [
        [what, len(ms), *(f"{figure:,.0f}" for figure in np.percentile(ms, [50, 95, 100]))]
        for what, ms in found.times.items()
    ]
    processor = [[what, f"{seconds:.2f}"] for what, seconds in found.processor.items()]
    stages = [[name, *(f"{one:.1f}" for one in spent)] for name, spent in found.stages.items()]
    memory = [[when, *(f"{mb:,.0f}" for mb in both)] for when, both in found.memory.items()]
    tables = (
        ([f"{users} users at once", "Times", "Median, ms", "95%, ms", "Worst, ms"], times),
        (["Stage", "On the clock, s", "Server's processor, s", "Browsers' processor, s"], stages),
        (["One user alone", "Server's processor, s"], processor),
        (["Memory", "Server, MB", "With workers, MB"], memory),
    )
    parts = [harness.markdown_table(headings, rows) for headings, rows in tables if rows]
    return "\n\n".join([*parts, harness.hardware()])


def _say(stage: str) -> None:
    print(f"{time.strftime('%X')} {stage}", file=sys.stderr)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--users", type=int, default=30, metavar="N", help="students, 30 by default"
    )
    users = parser.parse_args().users
    if not 1 <= users <= MOST_USERS:
        parser.error(f"--users must be from 1 to {MOST_USERS}")
    environment = {
        "LOKY_MAX_CPU_COUNT": str(LONG_SOLVES),
        "STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": str(KEPT_SECONDS),
    }
    with harness.serve(environment=environment) as server, harness.chromium() as browser:
        room = Room(server, browser)
        try:
            room.rehearse()
            room.hold_class(users)
            room.await_release()
        except Error as error:
            room.found.faults.append(error.message)
    print(report(room.found, users))
    for fault in room.found.faults:
        print(f"Fault: {fault}", file=sys.stderr)
    return int(bool(room.found.faults))


if __name__ == "__main__":
    sys.exit(main())
