"""The learner against annealing, on one problem and over several seeds."""

import dataclasses
import importlib
import statistics
from typing import NamedTuple, TypeVar

from engine.compilation.warming import await_compiled
from engine.monitor import UNWATCHED, Monitor, Progress
from engine.reinforcement.options import AnnealSettings, TeamSettings
from engine.reinforcement.problems import Problem
from engine.reinforcement.solvers import KERNELS, anneal, reinforce
from engine.result import Result

Race = dict[str, list[Result]]
S = TypeVar("S", TeamSettings, AnnealSettings)


class Standing(NamedTuple):
    """`solved` runs reached an exact cover or a cut of 0 by themselves, in `median_steps`."""

    runs: int
    solved: int
    median_steps: float | None
    best_objective: float | None
    mean_objective: float | None
    mean_seconds: float | None


class _Unreported(Monitor):
    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor

    def stopped(self) -> bool:
        return self._monitor.stopped()


def race(
    problem: Problem,
    team: TeamSettings,
    annealing: AnnealSettings,
    runs: int,
    monitor: Monitor = UNWATCHED,
) -> Race:
    """Each method's results, from its own seed upwards. After Stop, only the whole rounds."""
    results: Race = {"reinforce": [], "anneal": []}
    if not await_compiled(KERNELS, monitor.stopped):
        return results
    # Short runs never load the compiled loops by themselves, and their times should compare.
    importlib.import_module(f"{KERNELS}.warm").warm_up()
    quiet = _Unreported(monitor)
    for run in range(runs):
        monitor.report(Progress(f"seed {run + 1} of {runs}", run / runs))
        learnt = reinforce(problem, _reseeded(team, run), monitor=quiet)
        annealed = anneal(problem, _reseeded(annealing, run), monitor=quiet)
        if monitor.stopped():
            break
        results["reinforce"].append(learnt)
        results["anneal"].append(annealed)
    return results


def _reseeded(settings: S, offset: int) -> S:
    return dataclasses.replace(settings, seed=(settings.seed + offset) % 2**32)


def solving_steps(results: list[Result]) -> list[int]:
    found = (result.statistics.get("solved_at") for result in results)
    return sorted(int(steps) for steps in found if steps is not None)


def standing(results: list[Result]) -> Standing:
    steps = solving_steps(results)
    objectives = [result.objective for result in results if result.objective is not None]
    return Standing(
        len(results),
        len(steps),
        statistics.median(steps) if steps else None,
        min(objectives, default=None),
        statistics.fmean(objectives) if objectives else None,
        statistics.fmean(result.seconds for result in results) if results else None,
    )
