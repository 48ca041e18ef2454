"""The settings of the exact algorithms."""

from dataclasses import dataclass

from engine.bounds.catalogue import HeuristicSettings, MemorySettings
from engine.search.cache import CacheMode
from engine.settings import RunSettings, setting
from engine.structure.trees import TreeSettings

CACHE_HELP = (
    "none, full, naive:J (only contexts of up to J variables) "
    "or adaptive:J (the J deepest variables of every context)."
)


@dataclass(frozen=True)
class EliminationSettings(MemorySettings, TreeSettings, RunSettings):
    pass


@dataclass(frozen=True)
class BoundedSettings(EliminationSettings):
    initial_bound: float | None = setting(
        None,
        "Initial bound",
        "Look only for solutions at least this good: a cost, or log10 of a probability.",
        advanced=True,
    )


@dataclass(frozen=True)
class GuidedSettings(BoundedSettings, HeuristicSettings):
    """For the searches that a heuristic guides."""


@dataclass(frozen=True)
class DepthFirstSettings(GuidedSettings):
    cache: str = setting("full", "Cache", CACHE_HELP)

    def check(self) -> None:
        CacheMode.parse(self.cache)


@dataclass(frozen=True)
class TraversalSettings(BoundedSettings):
    cache: str = setting("none", "Cache", CACHE_HELP)

    def check(self) -> None:
        CacheMode.parse(self.cache)
