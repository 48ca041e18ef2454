"""A race: several methods over several seeds, each on its own clock, against one bound."""

import importlib
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from engine.compilation.warming import compile_in_background, is_compiled
from engine.local import driver
from engine.local.groundwork import lay_groundwork
from engine.local.options import PropagationSettings, WalkSettings
from engine.local.solvers import search_locally
from engine.model.network import CostNetwork
from engine.monitor import UNWATCHED, Monitor
from engine.registry import configure, solve
from engine.result import Result
from engine.run import TYPED_PRECISION, Run
from engine.search import handover


class Lap(NamedTuple):
    """One run of a race. `compiled` is whether the fast code was ready for it."""

    algorithm: str
    seed: int
    result: Result
    compiled: bool


def mini_bucket_bound(
    network: CostNetwork, settings: WalkSettings, monitor: Monitor = UNWATCHED
) -> float:
    """A cost that no solution beats: infinite if there is none, −∞ if it was stopped."""
    bound = lay_groundwork(Run(network, settings, monitor), settings).bound
    return math.inf if bound >= network.forbidden_cost else bound


def run_lap(
    network: CostNetwork,
    algorithm: str,
    values: Mapping[str, object],
    bound: float,
    monitor: Monitor = UNWATCHED,
) -> Lap:
    """An incomplete method stops at `bound`. Loading compiled code is kept off the clock."""
    compiled = load_kernels()
    _, settings, _ = configure(algorithm, values)
    if isinstance(settings, WalkSettings | PropagationSettings):
        result = search_locally(network, settings, monitor, bound=bound)
    else:
        result = solve(network, algorithm, values, monitor=monitor)
    return Lap(algorithm, int(str(settings.values()["seed"])), result, compiled)


def load_kernels() -> bool:
    """Load what has been compiled, and have the rest compiled. True if nothing is missing."""
    packages = (driver.PACKAGE, handover.PACKAGE)
    for package in packages:
        compile_in_background(package)
        if is_compiled(package):
            importlib.import_module(f"{package}.warm").warm_up()
    return all(map(is_compiled, packages))


def best_cost(network: CostNetwork, laps: Sequence[Lap]) -> float:
    found = (lap.result.objective for lap in laps)
    return min((network.cost_of_objective(o) for o in found if o is not None), default=math.inf)


def seconds_to_reach(network: CostNetwork, result: Result, cost: float) -> float:
    """When the run first had a solution as good as `cost`. Infinite if it never did."""
    for milestone in result.history:
        found = milestone.objective
        if found is not None and network.cost_of_objective(found) <= cost + TYPED_PRECISION:
            return milestone.seconds
    return math.inf
