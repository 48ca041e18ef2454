"""The exact algorithms, each put together from a pseudo tree, a heuristic, a cache and a search."""

import dataclasses
from collections.abc import Sequence

from engine.bounds.catalogue import HEURISTICS
from engine.bounds.elimination import Interrupted, eliminate
from engine.bounds.heuristic import Heuristic, ZeroHeuristic
from engine.bounds.plan import plan_mini_buckets
from engine.bounds.static import StaticMiniBuckets
from engine.errors import InputError
from engine.model.network import CostNetwork
from engine.monitor import Monitor
from engine.result import Result
from engine.run import Run, tie_tolerance
from engine.search.best_first import NODE_BYTES, BestFirstSearch
from engine.search.cache import ENTRY_BYTES, Cache, CacheLayout, CacheMode, cache_layout
from engine.search.depth_first import DepthFirstSearch
from engine.search.driver import Search, drive
from engine.search.events import NO_NODE, CodeLine, Event, Stage
from engine.search.options import (
    BoundedSettings,
    DepthFirstSettings,
    EliminationSettings,
    GuidedSettings,
    TraversalSettings,
)
from engine.search.pseudo_code import BEST_FIRST_CODE, depth_first_code
from engine.search.recorder import Recorder
from engine.search.space import TreeSpace
from engine.structure.primal import primal_graph
from engine.structure.pseudo_tree import PseudoTree, chain_of
from engine.structure.trees import build_pseudo_tree


def aobb(
    network: CostNetwork, settings: DepthFirstSettings, record: int, monitor: Monitor
) -> Result:
    setup = Setup(network, settings, record, monitor)
    return setup.depth_first(setup.heuristic(settings), settings.cache)


def bb(network: CostNetwork, settings: GuidedSettings, record: int, monitor: Monitor) -> Result:
    setup = Setup(network, settings, record, monitor, chain=True)
    return setup.depth_first(setup.heuristic(settings), "none")


def exhaustive(
    network: CostNetwork, settings: TraversalSettings, record: int, monitor: Monitor
) -> Result:
    setup = Setup(network, settings, record, monitor)
    return setup.depth_first(ZeroHeuristic(network, setup.tree), settings.cache, pruning=False)


def aobf(network: CostNetwork, settings: GuidedSettings, record: int, monitor: Monitor) -> Result:
    setup = Setup(network, settings, record, monitor)
    return setup.best_first(setup.heuristic(settings))


def be(
    network: CostNetwork, settings: EliminationSettings, record: int, monitor: Monitor
) -> Result:
    """Bucket elimination. Its messages are exact, so each variable then takes its best value."""
    run = Run(network, settings, monitor)
    tree = build_pseudo_tree(network, settings, run.stopped)
    plan = plan_mini_buckets(network, tree, tree.width + 1)
    if plan.bytes > settings.memory_bytes:
        raise InputError(
            f"bucket elimination at induced width {tree.width} needs more than the memory limit "
            f"of {settings.memory:,} MB; use aobb or auto, or raise the limit"
        )
    run.statistics |= {"width": tree.width, "height": tree.height, "table_bytes": plan.bytes}
    try:
        heuristic = StaticMiniBuckets(plan, eliminate(plan, False, run.stopped))
    except Interrupted:
        return run.result()
    space = TreeSpace(network, tree, heuristic)
    optimum = space.start().estimate
    if optimum < network.forbidden_cost:
        for variable in tree.order:
            best = min(space.choices(variable), key=lambda choice: choice.estimate)
            space.assignment[variable] = best.value
        run.offer(space.assignment)
    run.prove(optimum if run.assignment() is None else run.best)
    return run.result()


class Setup:
    """The steps that all the searches share, from the pseudo tree to the result."""

    def __init__(
        self,
        network: CostNetwork,
        settings: BoundedSettings,
        record: int,
        monitor: Monitor,
        chain: bool = False,
    ) -> None:
        self.network, self.settings = network, settings
        self.run = Run(network, settings, monitor, settings.initial_bound)
        self.trace = Recorder(record)
        self.run.report("Ordering the variables")
        tree = build_pseudo_tree(network, settings, self.run.stopped)
        self.tree = chain_of(primal_graph(network), tree) if chain else tree
        self.run.statistics |= {"width": self.tree.width, "height": self.tree.height}

    def heuristic(self, settings: GuidedSettings) -> Heuristic:
        self.run.report("Preparing the heuristic")
        try:
            return HEURISTICS[settings.heuristic](self.run, self.tree, settings)
        except Interrupted:
            self.run.notes.append("The run ended while its heuristic was being prepared.")
            return ZeroHeuristic(self.network, self.tree)

    def depth_first(self, heuristic: Heuristic, cache: str, pruning: bool = True) -> Result:
        network, mode = self.network, CacheMode.parse(cache)
        layout = cache_layout(self.tree, network.domains, mode)
        tables = Cache(layout, network.domains, self._room_for(ENTRY_BYTES), self.trace)
        space = TreeSpace(network, self.tree, heuristic)
        tie = tie_tolerance(network)
        search = DepthFirstSearch(space, tables, self.run.goal, tie, self.trace, pruning)
        self._search(search, heuristic.admissible)
        if self.run.statistics["cache_evictions"]:
            self.run.notes.append(f"The cache evicted to stay within {self.settings.memory:,} MB.")
        return self._result(layout, depth_first_code(pruning, mode.scheme != "none"))

    def best_first(self, heuristic: Heuristic) -> Result:
        network = self.network
        layout = cache_layout(self.tree, network.domains, CacheMode.parse("full"))
        space = TreeSpace(network, self.tree, heuristic)
        tie, capacity = tie_tolerance(network), self._room_for(NODE_BYTES)
        search = BestFirstSearch(space, layout, self.run.goal, tie, self.trace, capacity)
        self._search(search, heuristic.admissible)
        if search.full:
            self.run.notes.append(
                f"The search graph filled {self.settings.memory:,} MB. "
                "Raise the i-bound or the memory limit, or use aobb."
            )
        return self._result(layout, BEST_FIRST_CODE)

    def _room_for(self, size: int) -> int:
        """How many things of `size` bytes fit beside the heuristic's tables."""
        tables = int(self.run.statistics.get("table_bytes") or 0)
        return max(1, (self.settings.memory_bytes - tables) // size)

    def _search(self, search: Search, admissible: bool) -> None:
        run = self.run
        run.statistics["preparation_seconds"] = run.seconds
        drive(search, run, admissible)
        if search.finished:
            self.trace.emit(Event.FINISH, NO_NODE, run.best, run.result().proved)

    def _result(self, layout: CacheLayout, code: Sequence[CodeLine]) -> Result:
        if not self.trace.limit:
            return self.run.result()
        stage = dataclasses.replace(
            stage_of(self.network, code, self.tree),
            best_first=code is BEST_FIRST_CODE,
            cache_keys=layout.keys,
            cache_notes=layout.notes,
        )
        return self.run.result(self.trace.trace(stage))


def stage_of(
    network: CostNetwork, code: Sequence[CodeLine], tree: PseudoTree | None = None
) -> Stage:
    """The names, and the pseudo tree if there is one, that a replay on `network` needs."""
    return Stage(
        tuple(map(network.variable_name, range(len(network.domains)))),
        network.value_names or tuple(tuple(map(str, range(size))) for size in network.domains),
        tuple(code),
        probabilistic=network.probabilistic,
        order=tree.order if tree else (),
        parents=tree.parents if tree else (),
    )
