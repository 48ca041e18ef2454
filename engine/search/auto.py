"""`auto`: AOBB in rounds, each with a few times the effort of the one before.

A round searches with the heuristic at hand, for about as long as the second core needs to prepare
the next: more ordering restarts, larger mini-buckets, and a wider beam for the incumbent. So no
more is spent on preparing than the problem has proved to need. Rounds are measured in work, never
in time, which makes a run repeatable.
"""

import dataclasses
from concurrent.futures import Future, ThreadPoolExecutor, wait

from engine.bounds.elimination import Interrupted
from engine.compilation.stopping import POLL_SECONDS, StopFlag
from engine.model.network import CostNetwork
from engine.monitor import Monitor
from engine.result import Result
from engine.run import Run, tie_tolerance
from engine.search.backend import Backend, Brief
from engine.search.cache import ENTRY_BYTES, CacheMode, cache_layout
from engine.search.driver import Search, drive
from engine.search.escalation import Escalation, Round
from engine.search.handover import on_either_twin
from engine.search.options import AutoSettings
from engine.search.preparation import offer_walk
from engine.search.recorder import Recorder
from engine.settings import Value


def auto(network: CostNetwork, settings: AutoSettings, record: int, monitor: Monitor) -> Result:
    def solve(run: Run, backend: Backend) -> Result:
        offer_walk(run, settings.gls_flips)
        flag = StopFlag()
        with ThreadPoolExecutor(1) as second_core:
            try:
                return Rounds(
                    run, settings, Escalation(network, settings, backend, flag), second_core
                ).solve()
            finally:
                flag.set()

    return on_either_twin(solve, Run(network, settings, monitor, settings.initial_bound))


class Rounds:
    def __init__(
        self,
        run: Run,
        settings: AutoSettings,
        escalation: Escalation,
        second_core: ThreadPoolExecutor,
    ) -> None:
        self.run, self.settings = run, settings
        self.escalation, self.second_core = escalation, second_core
        self.chosen: dict[str, Value] = {}

    def solve(self) -> Result:
        run = self.run
        search, guide = None, None
        coming = self.prepare_next()
        while (current := self.wait_for(coming)) is not None:
            improved = current.found is not None and run.offer(current.found)
            if improved or search is None or current.guide is not guide:
                search, guide = self.start_search(current), current.guide
            if not guide.plan.exact:
                coming = self.prepare_next()
            drive(
                search, run, current.reduction, nodes=2**62 if guide.plan.exact else current.nodes
            )
            if search.finished or run.settled or run.stopped() or not run.nodes_left:
                break
        result = run.result()
        if not self.chosen:
            return result
        flags = " ".join(
            f"--{name.replace('_', '-')}" + ("" if value is True else f" {value}")
            for name, value in self.chosen.items()
        )
        note = f"auto's last search can be repeated with: --algorithm aobb {flags}"
        return dataclasses.replace(
            result, settings=self.settings.values() | self.chosen, notes=(*result.notes, note)
        )

    def prepare_next(self) -> Future[Round]:
        return self.second_core.submit(self.escalation.next_round, self.run.goal.room)

    def wait_for(self, coming: Future[Round]) -> Round | None:
        while not wait([coming], POLL_SECONDS).done:
            if self.run.stopped():
                return None
            self.run.report("Strengthening the heuristic")
        try:
            return coming.result()
        except Interrupted:
            return None

    def start_search(self, current: Round) -> Search:
        run, plan = self.run, current.guide.plan
        self.chosen = dict(current.settings.changed())
        if run.goal.limit < run.network.forbidden_cost:
            self.chosen["initial_bound"] = run.network.objective(run.goal.limit)
        run.statistics |= {"width": plan.tree.width, "height": plan.tree.height}
        run.statistics |= {"ibound": current.settings.ibound, "table_bytes": plan.bytes}
        layout = cache_layout(plan.tree, plan.network.domains, CacheMode.parse("full"))
        capacity = max(1, current.spare_bytes // ENTRY_BYTES)
        brief = Brief(layout, capacity, run.goal, tie_tolerance(run.network), Recorder())
        return current.guide.depth_first(brief)
