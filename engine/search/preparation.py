"""What can be done to a network before it is searched."""

from dataclasses import dataclass

from engine.bounds.cost_shifting import shift_costs
from engine.bounds.simplify import Reduction, eliminate_small_buckets, propagate_zeros
from engine.model.network import CostNetwork
from engine.monitor import Stopped
from engine.search.backend import Backend
from engine.settings import Settings, setting
from engine.structure.trees import TreeSettings, build_pseudo_tree


@dataclass(frozen=True)
class SimplifySettings(Settings):
    propagate_zeros: bool = setting(
        False,
        "Propagate zeros first",
        "Before the search, remove the values that forbidden tuples rule out.",
        advanced=True,
    )
    eliminate: int = setting(
        0,
        "Eliminate small buckets",
        "Before the search, eliminate variables whose buckets have at most this many entries.",
        low=0,
        high=1_000_000,
        advanced=True,
    )
    cost_shifting: int = setting(
        0,
        "Cost-shifting sweeps",
        "Before the search, move cost between tables so that their minima say more.",
        low=0,
        high=100_000,
        advanced=True,
    )


def simplified(
    network: CostNetwork, settings: SimplifySettings, backend: Backend, stopped: Stopped
) -> Reduction:
    reduction = propagate_zeros(network) if settings.propagate_zeros else Reduction(network)
    if settings.eliminate:
        once = TreeSettings(tree="weighted-fill", restarts=1)
        tree = build_pseudo_tree(reduction.network, once, stopped, backend.min_fill)
        smaller = eliminate_small_buckets(
            reduction.network,
            tree,
            settings.eliminate,
            lambda plan: backend.mini_buckets(plan, False, lambda: False).messages(),
        )
        reduction = reduction.then(smaller)
    if settings.cost_shifting:
        shifted = shift_costs(reduction.network, settings.cost_shifting, stopped)
        reduction = reduction._replace(network=shifted)
    return reduction
