"""`auto` for a 0-1 program: one greedy dive, and then AOBB with the LP bound in a free order."""

import dataclasses
import math

from engine.model.network import CostNetwork
from engine.monitor import Monitor
from engine.result import Result
from engine.run import Run
from engine.search.backend import PLAIN
from engine.search.options import AutoSettings, DepthFirstSettings
from engine.search.programs.branching import FreeBranching
from engine.search.programs.space import ProgramSpace, Rules
from engine.search.setup import Setup
from engine.search.solution import fill_in
from engine.settings import Value


def solve_program(network: CostNetwork, settings: AutoSettings, monitor: Monitor) -> Result:
    chosen: dict[str, Value] = {"heuristic": "lp", "ordering": "dvo"}
    search = DepthFirstSettings.parse(settings.values() | chosen)
    run = Run(network, search, monitor, settings.initial_bound)
    run.report("Looking for a first incumbent")
    if (found := dive(run)) is not None and run.offer(found):
        chosen["initial_bound"] = network.objective(run.best)
    if not run.settled and not run.stopped():
        setup = Setup(run, search, PLAIN, 0)
        setup.depth_first(setup.guide(search), search.cache)
    result = run.result()
    flags = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in chosen.items())
    notes = (*result.notes, f"To repeat auto's last search: --algorithm aobb {flags}")
    return dataclasses.replace(result, settings=settings.values() | chosen, notes=notes)


def dive(run: Run) -> list[int] | None:
    """Follow the better bound in every part, never turning back.

    AND/OR search has no complete solution until all parts but the last are solved, so a run that is
    cut short might otherwise return nothing.
    """
    network, rules = run.network, Rules(relaxes=True, propagates=True, fixes=True)
    branching = FreeBranching(len(network.free), splits=True)
    space = ProgramSpace(network, network.free, branching, rules, run.stopped)
    assignment, waiting = network.blank_assignment(), [space.start()]
    run.prove(waiting[0].estimate)
    while waiting:
        choice = waiting.pop()
        if choice.estimate == math.inf:
            return None
        fill_in(choice.settled, assignment)
        for part in choice.parts:
            if run.stopped() or not run.nodes_left:
                return None
            run.nodes += 1
            space.focus(part)
            waiting.append(min(space.choices(part.variable), key=lambda child: child.estimate))
    return assignment
