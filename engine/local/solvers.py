"""The incomplete methods from settings to result, with or without a recording."""

import dataclasses
import math
from typing import NamedTuple

from engine.local.driver import Driver
from engine.local.groundwork import lay_groundwork
from engine.local.options import OriginalSettings, PropagationSettings, WalkSettings
from engine.local.propagation import propagate
from engine.local.recording import Recorder, Recording
from engine.model.network import CostNetwork
from engine.monitor import UNWATCHED, Monitor
from engine.result import Result
from engine.run import Run

DEFAULT_SECONDS = 10.0


class Watched(NamedTuple):
    result: Result
    recording: Recording


def walk(network: CostNetwork, settings: WalkSettings, record: int, monitor: Monitor) -> Result:
    return search_locally(network, settings, monitor)


def ijgp(
    network: CostNetwork, settings: PropagationSettings, record: int, monitor: Monitor
) -> Result:
    return search_locally(network, settings, monitor)


def watch(
    network: CostNetwork,
    settings: WalkSettings | PropagationSettings,
    steps: int,
    monitor: Monitor = UNWATCHED,
) -> Watched:
    """A run with its first `steps` steps recorded, even those that come after a proof."""
    recorder = Recorder(steps)
    result = search_locally(network, settings, monitor, recorder=recorder)
    return Watched(dataclasses.replace(result, settings=settings.values()), recorder.recording)


def search_locally(
    network: CostNetwork,
    settings: WalkSettings | PropagationSettings,
    monitor: Monitor = UNWATCHED,
    *,
    bound: float | None = None,
    recorder: Recorder | None = None,
) -> Result:
    """`bound` is a cost that no solution is known to beat. A walk then computes none itself."""
    endless = settings.time_limit is None and settings.node_limit is None
    endless = endless and isinstance(settings, WalkSettings)
    if endless:
        settings = dataclasses.replace(settings, time_limit=DEFAULT_SECONDS)
    if isinstance(settings, OriginalSettings):
        settings = settings.as_plus()
    run = Run(network, settings, monitor)
    run.prove(-math.inf if bound is None else bound)
    if isinstance(settings, PropagationSettings):
        propagate(run, settings, recorder)
    else:
        Driver(run, settings, lay_groundwork(run, settings, bound is None), recorder).drive()
    if run.settled and run.best < math.inf:
        run.notes.append("The solution meets the bound, which proves it optimal.")
    elif endless and not run.settled and run.seconds >= DEFAULT_SECONDS:
        run.notes.append(
            f"No limit was given, so the walk stopped after {DEFAULT_SECONDS:g} s. "
            "Set a time limit or a node limit to change that."
        )
    return run.result()
