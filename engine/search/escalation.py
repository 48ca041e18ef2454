"""What `auto` prepares for each round, and how it divides a round's effort.

Effort is counted in the tuples that mini-bucket elimination visits, a few nanoseconds each.
"""

import bisect
import dataclasses
import math
from collections.abc import Sequence
from typing import NamedTuple

from engine.bounds.catalogue import TABLE_SHARE
from engine.bounds.plan import Plan, plan_mini_buckets
from engine.bounds.simplify import Reduction
from engine.model.network import CostNetwork
from engine.monitor import Stopped
from engine.search.backend import Backend, MiniBucketGuide
from engine.search.options import AutoSettings, DepthFirstSettings
from engine.search.preparation import simplified
from engine.structure.pseudo_tree import PseudoTree
from engine.structure.trees import TreeChooser

FIRST_EFFORT = 1_500_000
GROWTH = 5
SMALL_BUCKET = 32
SWEEPS = 0
# The effort that buys one restart per variable, one beam state per variable, and one search node.
PER_RESTART, PER_STATE, PER_NODE = 1200, 120, 80
BEAM_SHARE = 0.1


class Round(NamedTuple):
    """`settings` make `aobb` prepare the same. `found` is the beam's solution, if it had one."""

    settings: DepthFirstSettings
    reduction: Reduction
    guide: MiniBucketGuide
    found: Sequence[int] | None
    nodes: int
    spare_bytes: int


class Escalation:
    def __init__(
        self, network: CostNetwork, given: AutoSettings, backend: Backend, stopped: Stopped
    ) -> None:
        self.original, self.backend, self.stopped = network, backend, stopped
        self.settings = DepthFirstSettings(
            seed=given.seed,
            memory=given.memory,
            tree="weighted-fill",
            propagate_zeros=True,
            eliminate=SMALL_BUCKET,
            cost_shifting=SWEEPS,
        )
        self.effort = FIRST_EFFORT // GROWTH
        self.guide: MiniBucketGuide | None = None
        self.at_memory_limit = False

    def next_round(self, room: float) -> Round:
        if self.guide is None:
            self.reduction = simplified(self.original, self.settings, self.backend, self.stopped)
            self.chooser = TreeChooser(self.reduction.network, self.settings, self.backend.min_fill)
        size = max(1, len(self.reduction.network.free))
        self.effort *= 2 if self.at_memory_limit else GROWTH
        if self.guide is None or not self.at_memory_limit:
            self.improve_ordering(self.effort // (PER_RESTART * max(size, 100)))
            self.guide = self.backend.mini_buckets(
                self.plan(self.chooser.best()), True, self.stopped
            )

        memory, found = self.settings.memory_bytes, None
        if not self.guide.plan.exact:
            state_bytes = 8 * size + 32 * max(self.reduction.network.domains)
            width = min(self.effort // (PER_STATE * size), int(BEAM_SHARE * memory) // state_bytes)
            found = self.guide.beam(max(1, width), room, self.stopped)
        reserved = BEAM_SHARE + (0 if self.at_memory_limit else TABLE_SHARE)
        return Round(
            self.settings,
            self.reduction,
            self.guide,
            None if found is None else self.reduction.restore(found),
            nodes=self.effort * GROWTH // PER_NODE,
            spare_bytes=int(memory * (1 - reserved)) - self.guide.plan.bytes,
        )

    def improve_ordering(self, restarts: int) -> None:
        """Go on restarting, unless exact elimination is within this round's effort already."""
        chooser = self.chooser
        chooser.restart_until(1, self.stopped)
        while chooser.restarts < restarts and chooser.score > self.effort and not self.stopped():
            chooser.restart_until(chooser.restarts + 1, self.stopped)

    def plan(self, tree: PseudoTree) -> Plan:
        network, room = self.reduction.network, TABLE_SHARE * self.settings.memory_bytes
        limit = table_limit_for(self.effort, tree, network.domains)
        while (plan := plan_mini_buckets(network, tree, 1000, limit)).bytes > room and limit > 1:
            self.at_memory_limit = True
            limit = int(limit * min(0.8, room / plan.bytes)) or 1
        self.settings = dataclasses.replace(
            self.settings,
            restarts=self.chooser.restarts,
            ibound=max((len(mini.scope) for mini in plan.mini_buckets), default=1),
            table_limit=limit,
        )
        return plan


def table_limit_for(effort: int, tree: PseudoTree, domains: Sequence[int]) -> int:
    """The mini-bucket size at which elimination visits about `effort` tuples."""
    buckets = sorted(
        domains[v] * math.prod(domains[above] for above in tree.contexts[v]) for v in tree.order
    )
    if sum(buckets) <= 2 * effort:
        return max(buckets, default=1)
    return max(
        1,
        bisect.bisect(
            range(effort), effort, key=lambda limit: sum(min(limit, size) for size in buckets)
        ),
    )
