"""`auto`: AOBB with the i-bound raised, within the memory limit, as the problem proves hard."""

from engine.bounds.catalogue import TABLE_SHARE
from engine.bounds.elimination import Interrupted, eliminate
from engine.bounds.plan import plan_within
from engine.bounds.static import StaticMiniBuckets
from engine.model.network import CostNetwork
from engine.monitor import Monitor
from engine.result import Result
from engine.run import Run, tie_tolerance
from engine.search.cache import ENTRY_BYTES, Cache, CacheMode, cache_layout
from engine.search.depth_first import DepthFirstSearch
from engine.search.driver import drive
from engine.search.options import BoundedSettings
from engine.search.recorder import Recorder
from engine.search.space import TreeSpace
from engine.structure.trees import build_pseudo_tree

ENTRIES_PER_NODE = 1000


def auto(network: CostNetwork, settings: BoundedSettings, record: int, monitor: Monitor) -> Result:
    run = Run(network, settings, monitor, settings.initial_bound)
    tree = build_pseudo_tree(network, settings, run.stopped)
    layout = cache_layout(tree, network.domains, CacheMode.parse("full"))
    ibound = 4
    while not (run.settled or run.stopped()) and run.nodes_left:
        plan = plan_within(network, tree, ibound, int(settings.memory_bytes * TABLE_SHARE))
        try:
            heuristic = StaticMiniBuckets(plan, eliminate(plan, True, run.stopped))
        except Interrupted:
            break
        trace = Recorder()
        capacity = max(1, (settings.memory_bytes - plan.bytes) // ENTRY_BYTES)
        cache = Cache(layout, network.domains, capacity, trace)
        space = TreeSpace(network, tree, heuristic)
        search = DepthFirstSearch(space, cache, run.goal, tie_tolerance(network), trace)
        last = plan.exact or plan.ibound < ibound
        drive(
            search, run, nodes=2**62 if last else len(tree.order) + plan.entries // ENTRIES_PER_NODE
        )
        run.statistics |= {"width": tree.width, "height": tree.height, "ibound": plan.ibound}
        ibound += 2
    return run.result()
