"""The settings of the exact algorithms."""

from dataclasses import dataclass

from engine.bounds.catalogue import HeuristicSettings, MemorySettings
from engine.errors import InputError
from engine.search.cache import CacheMode
from engine.search.preparation import SimplifySettings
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
class AutoSettings(MemorySettings, RunSettings):
    initial_bound: float | None = setting(
        None,
        "Initial bound",
        "Look only for solutions at least this good: a cost, or log10 of a probability.",
        advanced=True,
    )
    gls_flips: int = setting(
        0,
        "GLS+ flips first",
        "Run GLS+ for this many flips, and start with its best assignment as the incumbent.",
        low=0,
        high=10**9,
        advanced=True,
    )


@dataclass(frozen=True)
class BoundedSettings(AutoSettings, TreeSettings):
    pass


@dataclass(frozen=True)
class GuidedSettings(SimplifySettings, BoundedSettings, HeuristicSettings):
    """For the searches that a heuristic guides."""

    implementation: str = setting(
        "either",
        "Implementation",
        "Both give the same run. Plain Python starts at once; compiled code is far faster.",
        choices={"either": "Whichever is quicker", "plain": "Plain Python", "compiled": "Compiled"},
        advanced=True,
    )

    @property
    def has_twin(self) -> bool:
        """Whether the compiled searches cover these settings."""
        return self.heuristic == "smb" and self.undistorted

    def check(self) -> None:
        if self.implementation == "compiled" and not self.has_twin:
            raise InputError("only the search with static mini-buckets (smb) is compiled")


@dataclass(frozen=True)
class DepthFirstSettings(GuidedSettings):
    cache: str = setting("full", "Cache", CACHE_HELP)

    def check(self) -> None:
        super().check()
        CacheMode.parse(self.cache)


@dataclass(frozen=True)
class TraversalSettings(BoundedSettings):
    cache: str = setting("none", "Cache", CACHE_HELP)

    def check(self) -> None:
        CacheMode.parse(self.cache)
