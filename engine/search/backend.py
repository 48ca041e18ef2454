"""The parts that exist twice, plain and compiled, behind one interface."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from engine.bounds.elimination import eliminate
from engine.bounds.heuristic import Heuristic
from engine.bounds.plan import Plan
from engine.bounds.static import StaticMiniBuckets
from engine.model.network import CostNetwork, CostTable
from engine.monitor import Stopped
from engine.run import Goal
from engine.search.beam import beam_search
from engine.search.best_first import BestFirstSearch
from engine.search.cache import Cache, CacheLayout
from engine.search.depth_first import DepthFirstSearch
from engine.search.driver import GraphSearch, Search
from engine.search.pseudo_code import NO_ADDITIONS, Additions
from engine.search.recorder import Recorder
from engine.search.space import TreeSpace
from engine.structure.pseudo_tree import PseudoTree
from engine.structure.trees import MakeOrderer


class Brief(NamedTuple):
    """What a search is told. `capacity` is in cache entries, or for best-first search in nodes."""

    layout: CacheLayout
    capacity: int
    goal: Goal
    tie: float
    trace: Recorder


class Guide(Protocol):
    """A heuristic that is ready, and the searches that it can guide."""

    @property
    def admissible(self) -> bool: ...

    def depth_first(self, brief: Brief) -> Search: ...

    def best_first(self, brief: Brief) -> GraphSearch: ...


def additions_of(guide: Guide) -> Additions:
    """The guide's own lines of pseudo-code, if it has any."""
    return getattr(guide, "additions", NO_ADDITIONS)


class MiniBucketGuide(Guide, Protocol):
    @property
    def plan(self) -> Plan: ...

    def messages(self) -> Sequence[CostTable]: ...

    def beam(self, width: int, room: float, stopped: Stopped) -> Sequence[int] | None: ...


class Backend(NamedTuple):
    """`mini_buckets(plan, moment_matching, stopped)` raises `Interrupted` if it is stopped."""

    name: str
    min_fill: MakeOrderer | None
    mini_buckets: Callable[[Plan, bool, Stopped], MiniBucketGuide]


class PlainGuide:
    """Any heuristic, for the plain searches."""

    def __init__(
        self, network: CostNetwork, tree: PseudoTree, heuristic: Heuristic, pruning: bool = True
    ) -> None:
        self.network, self.tree, self.heuristic, self.pruning = network, tree, heuristic, pruning

    @property
    def admissible(self) -> bool:
        return self.heuristic.admissible

    def depth_first(self, brief: Brief) -> Search:
        space = TreeSpace(self.network, self.tree, self.heuristic)
        cache = Cache(brief.layout, self.network.domains, brief.capacity, brief.trace)
        return DepthFirstSearch(space, cache, brief.goal, brief.tie, brief.trace, self.pruning)

    def best_first(self, brief: Brief) -> GraphSearch:
        space = TreeSpace(self.network, self.tree, self.heuristic)
        layout, capacity, goal, tie, trace = brief
        return BestFirstSearch(space, layout, goal, tie, trace, capacity)


class PlainMiniBuckets(PlainGuide):
    def __init__(self, plan: Plan, moment_matching: bool, stopped: Stopped) -> None:
        self.plan = plan
        self.static = StaticMiniBuckets(plan, eliminate(plan, moment_matching, stopped))
        super().__init__(plan.network, plan.tree, self.static)

    def messages(self) -> Sequence[CostTable]:
        return self.static.messages

    def beam(self, width: int, room: float, stopped: Stopped) -> Sequence[int] | None:
        return beam_search(self.static, width, room, stopped)


PLAIN = Backend("plain", None, PlainMiniBuckets)
