"""Recorded trials, stepped in the browser."""

from pathlib import Path

import numpy as np

from engine.reinforcement.problems import Bisection, Problem
from engine.reinforcement.repair import THRESHOLD
from engine.reinforcement.solvers import Recording
from viz.controls import link
from viz.controls.memory import remembered
from viz.controls.position import linked_position
from viz.graphs.layout import graph_layout
from viz.player.component import Module, frame, timeline
from viz.player.export import Heading, Table, export_buttons

ENTRY = Path(__file__).parent / "player.js"
FIGURES = ("number", "reward", "baseline", "best", "entropy", "sigma")
_PLAYER = Module("reinforcement_player", ENTRY, ENTRY.with_suffix(".css"))
_STEP = "rl.step"


def pack(problem: Problem, recording: Recording) -> bytes:
    """The bytes that `replay.js` reads."""
    trials = recording.trials
    names = (*FIGURES, "violations", "improved")
    columns = {name: [round(getattr(trial, name), 5) for trial in trials] for name in names}
    columns["changes"] = [len(trial.changes) for trial in trials]
    header = {"problem": _drawn(problem), "trials": columns, "threshold": THRESHOLD}
    arrays = (
        np.array([change for trial in trials for change in trial.changes], "<u2"),
        np.rint(255 * np.array([trial.probabilities for trial in trials])).astype(np.uint8),
        np.array([trial.start for trial in trials], np.uint8),
    )
    return frame(header, b"".join(array.tobytes() for array in arrays))


def _drawn(problem: Problem) -> dict[str, object]:
    if not isinstance(problem, Bisection):
        return {"labels": problem.labels, "elements": problem.elements, "subsets": problem.subsets}
    places = problem.places or remembered("rl.places", problem, lambda: _places(problem))
    return {"labels": problem.labels, "edges": problem.edges, "places": places}


def _places(problem: Bisection) -> tuple[tuple[float, float], ...]:
    graph: dict[int, list[int]] = {vertex: [] for vertex in range(len(problem.labels))}
    for a, b in problem.edges:
        graph[a].append(b)
        graph[b].append(a)
    positions = graph_layout(graph)
    return tuple(positions[vertex] for vertex in graph)


def trial_player(problem: Problem, recording: Recording, height: int = 615) -> None:
    """The player at the link's step, which returns to the start when the run changes."""
    run = (problem, recording.result.settings, recording.result.nodes)
    data = remembered("rl.packed", run, lambda: pack(problem, recording))
    step, autoplay = linked_position(_STEP, run), link.get("play") == "true"
    rest = timeline(_PLAYER, data, key="rl-player", step=step, autoplay=autoplay, height=height)
    link.update({_STEP: str(rest) if rest else None, "play": None})
    heading = Heading(problem.name, "Reinforcement search with constraint repair")
    export_buttons(_PLAYER, data, rest, heading, lambda: _trials(problem, recording))


def _trials(problem: Problem, recording: Recording) -> Table:
    rows = (
        [*(getattr(trial, name) for name in FIGURES), *trial.probabilities.round(4)]
        for trial in recording.trials
    )
    return [*FIGURES, *problem.labels], rows
