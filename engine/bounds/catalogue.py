"""The heuristics by name, with their settings."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass

from engine.bounds.elimination import eliminate
from engine.bounds.heuristic import Heuristic, ZeroHeuristic
from engine.bounds.plan import Plan, plan_within
from engine.bounds.static import StaticMiniBuckets
from engine.limits import DEFAULT_MEMORY_MB
from engine.model.network import CostNetwork
from engine.run import Run
from engine.settings import Settings, setting
from engine.structure.pseudo_tree import PseudoTree

TITLES = {
    "smb": "Static mini-buckets",
    "dmb": "Dynamic mini-buckets",
    "edac": "Soft arc consistency",
    "zero": "None (h = 0)",
}
# The share of the memory limit that a heuristic's tables may take. The search has the rest.
TABLE_SHARE = 0.6


@dataclass(frozen=True)
class MemorySettings(Settings):
    memory: int = setting(
        DEFAULT_MEMORY_MB,
        "Memory limit (MB)",
        "For heuristic tables and the cache. Past it the i-bound is lowered or the cache evicts.",
        low=1,
        high=2**24,
        advanced=True,
    )

    @property
    def memory_bytes(self) -> int:
        return self.memory * 2**20


@dataclass(frozen=True)
class HeuristicSettings(MemorySettings):
    heuristic: str = setting(
        "smb", "Heuristic", "What estimates the cost still to come below a node.", choices=TITLES
    )
    ibound: int = setting(
        10,
        "i-bound",
        "The most variables in a mini-bucket. Higher is tighter, and costs time and memory.",
        low=1,
        high=1000,
    )
    table_limit: int | None = setting(
        None,
        "Mini-bucket entries",
        "The most entries in a mini-bucket. Suits mixed domain sizes better than the i-bound.",
        low=1,
        advanced=True,
    )
    moment_matching: bool = setting(
        True,
        "Moment matching",
        "Shift cost between the mini-buckets of a bucket so that they agree. Tightens the bound.",
        advanced=True,
    )

    @property
    def undistorted(self) -> bool:
        """Whether the heuristic's estimates are used as they are."""
        return True


def fitted_plan(
    run: Run, network: CostNetwork, tree: PseudoTree, settings: HeuristicSettings
) -> Plan:
    """The mini-buckets that `settings` ask for, or as near as their memory limit allows."""
    room = int(settings.memory_bytes * TABLE_SHARE)
    plan = plan_within(network, tree, settings.ibound, room, settings.table_limit)
    if plan.ibound < settings.ibound:
        run.notes.append(
            f"The i-bound was lowered from {settings.ibound} to {plan.ibound} "
            f"to fit in {settings.memory:,} MB."
        )
    run.statistics |= {"ibound": plan.ibound, "table_bytes": plan.bytes}
    return plan


def static_mini_buckets(
    run: Run, network: CostNetwork, tree: PseudoTree, settings: HeuristicSettings
) -> Heuristic:
    plan = fitted_plan(run, network, tree, settings)
    return StaticMiniBuckets(plan, eliminate(plan, settings.moment_matching, run.stopped))


HEURISTICS: dict[str, Callable[[Run, CostNetwork, PseudoTree, HeuristicSettings], Heuristic]] = {
    "smb": static_mini_buckets,
    "dmb": lambda *given: pkgutil.resolve_name("engine.bounds.dynamic:dynamic_mini_buckets")(
        *given
    ),
    "zero": lambda run, network, tree, settings: ZeroHeuristic(network, tree),
}


def build_heuristic(
    run: Run, network: CostNetwork, tree: PseudoTree, settings: HeuristicSettings
) -> Heuristic:
    return HEURISTICS[settings.heuristic](run, network, tree, settings)
