"""The exact algorithms, each put together from a pseudo tree, a heuristic, a cache and a search."""

from collections.abc import Callable

from engine.bounds.elimination import Interrupted
from engine.bounds.heuristic import ZeroHeuristic
from engine.bounds.plan import plan_mini_buckets
from engine.errors import InputError
from engine.model.network import CostNetwork
from engine.monitor import Monitor
from engine.result import Result
from engine.run import Run
from engine.search.backend import PLAIN, Backend, Guide, PlainGuide
from engine.search.dynamic.guides import bucket_tree_guide
from engine.search.handover import on_either_twin
from engine.search.options import (
    BucketTreeSettings,
    DepthFirstSettings,
    EliminationSettings,
    GuidedSettings,
    TraversalSettings,
)
from engine.search.setup import Setup
from engine.structure.trees import build_pseudo_tree


def aobb(
    network: CostNetwork, settings: DepthFirstSettings, record: int, monitor: Monitor
) -> Result:
    def search(setup: Setup, guide: Guide) -> Result:
        return setup.depth_first(guide, settings.cache)

    return _guided(search, network, settings, record, monitor)


def bb(network: CostNetwork, settings: GuidedSettings, record: int, monitor: Monitor) -> Result:
    def search(setup: Setup, guide: Guide) -> Result:
        return setup.depth_first(guide, "none")

    return _guided(search, network, settings, record, monitor, chain=True)


def aobf(network: CostNetwork, settings: GuidedSettings, record: int, monitor: Monitor) -> Result:
    return _guided(Setup.best_first, network, settings, record, monitor)


def _guided(
    search: Callable[[Setup, Guide], Result],
    network: CostNetwork,
    settings: GuidedSettings,
    record: int,
    monitor: Monitor,
    chain: bool = False,
) -> Result:
    def solve(run: Run, backend: Backend) -> Result:
        setup = Setup(run, settings, backend, record, chain)
        return search(setup, setup.guide(settings))

    run = Run(network, settings, monitor, settings.initial_bound)
    return on_either_twin(solve, run, settings.implementation if settings.has_twin else "plain")


def bbbt(
    network: CostNetwork, settings: BucketTreeSettings, record: int, monitor: Monitor
) -> Result:
    setup = Setup(Run(network, settings, monitor, settings.initial_bound), settings, PLAIN, record)
    return setup.depth_first(bucket_tree_guide(setup.run, network, setup.tree, settings), "none")


def exhaustive(
    network: CostNetwork, settings: TraversalSettings, record: int, monitor: Monitor
) -> Result:
    setup = Setup(Run(network, settings, monitor, settings.initial_bound), settings, PLAIN, record)
    guide = PlainGuide(network, setup.tree, ZeroHeuristic(network, setup.tree), pruning=False)
    return setup.depth_first(guide, settings.cache, pruning=False)


def be(
    network: CostNetwork, settings: EliminationSettings, record: int, monitor: Monitor
) -> Result:
    """Bucket elimination. Its messages are exact, so each variable then takes its best value."""

    def solve(run: Run, backend: Backend) -> Result:
        tree = build_pseudo_tree(network, settings, run.stopped, backend.min_fill)
        if run.stopped():
            return run.result()
        plan = plan_mini_buckets(network, tree, tree.width + 1)
        if plan.bytes > settings.memory_bytes:
            raise InputError(
                f"bucket elimination at induced width {tree.width} needs more than the memory "
                f"limit of {settings.memory:,} MB; use aobb or auto, or raise the limit"
            )
        run.statistics |= {"width": tree.width, "height": tree.height, "table_bytes": plan.bytes}
        try:
            guide = backend.mini_buckets(plan, False, run.stopped)
        except Interrupted:
            return run.result()
        if (best := guide.beam(1, run.goal.room, lambda: False)) is not None:
            run.offer(best)
        run.prove(min(run.best, network.forbidden_cost))
        return run.result()

    return on_either_twin(solve, Run(network, settings, monitor))
