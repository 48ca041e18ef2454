"""An experiment that goes on in a thread while pages look at it.

Its rows are kept on disk under its plan's fingerprint, so they outlive a reload and a restart.
"""

import contextlib
import os
import re
import shutil
import threading
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import cast

from engine.compilation.cache import cache_root
from engine.errors import InputError
from engine.experiments import journal
from engine.experiments.driver import conduct
from engine.experiments.plan import Plan
from engine.experiments.rows import Row, in_plan_order
from engine.experiments.store import JOURNAL, Store
from engine.formats.text import Source
from engine.monitor import Monitor, Progress
from engine.workers import shared_pool
from engine.workers.cluster import Cluster, scheduler_address

FOLDER_VARIABLE = "SEARCHLENS_RESULTS"
KEPT = 100

_finding = threading.Lock()
_known: "weakref.WeakValueDictionary[str, Experiment]" = weakref.WeakValueDictionary()


class Experiment(Monitor):
    """`rows` only grows while it runs. It stops when none of its `watchers` says yes."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.rows: list[Row] = []
        self.progress = Progress("Starting")
        self.error: InputError | None = None
        self.watchers: set[Callable[[], bool]] = set()
        self._folder = _home() / plan.fingerprint
        self._stop = False
        self._thread = threading.Thread()
        self._starting = threading.Lock()
        with contextlib.suppress(InputError):
            stored = journal.read_results(Source.from_path(self._folder / JOURNAL))
            self.rows = in_plan_order(stored.rows)

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    @property
    def complete(self) -> bool:
        return len(self.rows) >= self.plan.size

    def start(self, afresh: bool = False) -> None:
        """Make the runs that have no row, or with `afresh` all of them."""
        with self._starting:
            if self.running:
                return
            if afresh:
                shutil.rmtree(self._folder, ignore_errors=True)
                self.rows = []
            self._stop, self.error, self.progress = False, None, Progress("Starting")
            self._thread = threading.Thread(target=self._conduct, daemon=True)
            self._thread.start()

    def stop(self) -> None:
        self._stop = True
        if self.running:
            self._thread.join(2.0)

    def stopped(self) -> bool:
        self._stop = self._stop or not any(watching() for watching in list(self.watchers))
        return self._stop

    def report(self, progress: Progress) -> None:
        if progress.partial is not None:
            self.rows.append(cast(Row, progress.partial))
        self.progress = progress

    def _conduct(self) -> None:
        try:
            with contextlib.ExitStack() as opened:
                store = opened.enter_context(Store(self._folder, self.plan))
                _drop_the_oldest()
                if len(store) != len(self.rows):
                    self.rows = list(store.rows())
                address = scheduler_address()
                workers = opened.enter_context(Cluster(address)) if address else shared_pool()
                conduct(store, workers, self)
        except InputError as error:
            self.error = InputError(error.cause)
        self.rows = in_plan_order(self.rows)


def experiment_for(plan: Plan) -> Experiment:
    """The same one for everybody who has the same plan."""
    with _finding:
        return _known.get(plan.fingerprint) or _known.setdefault(plan.fingerprint, Experiment(plan))


def _home() -> Path:
    return Path(os.environ.get(FOLDER_VARIABLE) or cache_root() / "experiments")


def _drop_the_oldest() -> None:
    with contextlib.suppress(OSError):
        journals = sorted(_home().glob(f"*/{JOURNAL}"), key=lambda file: file.stat().st_mtime)
        ours = [one.parent for one in journals if re.fullmatch(r"[0-9a-f]{16}", one.parent.name)]
        for folder in ours[:-KEPT]:
            if folder.name not in _known:
                shutil.rmtree(folder)
