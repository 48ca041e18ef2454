"""A first incumbent for the exact searches, from GLS+."""

from collections.abc import Sequence

from engine.local.driver import Driver
from engine.local.groundwork import lay_groundwork
from engine.local.options import GuidedPlusSettings
from engine.model.network import CostNetwork
from engine.monitor import Monitor, Stopped
from engine.run import Run

# Ends a walk that only ever adds penalties, and so would never use up its flips.
STEPS_PER_FLIP = 100


class _Until(Monitor):
    def __init__(self, stopped: Stopped) -> None:
        self._stopped = stopped

    def stopped(self) -> bool:
        return self._stopped()


def gls_incumbent(
    network: CostNetwork, flips: int, seed: int, stopped: Stopped
) -> Sequence[int] | None:
    """The best solution that GLS+ finds in `flips` flips, if it finds any."""
    settings = GuidedPlusSettings(seed=seed, node_limit=STEPS_PER_FLIP * flips)
    run = Run(network, settings, _Until(stopped))
    Driver(run, settings, lay_groundwork(run, settings)).drive(flips)
    return run.assignment()
