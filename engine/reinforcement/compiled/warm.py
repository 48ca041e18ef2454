"""Calls every kernel of this package once."""

from engine.reinforcement.annealing import Annealer
from engine.reinforcement.options import AnnealSettings, TeamSettings
from engine.reinforcement.problems import Bisection
from engine.reinforcement.team import Team


def warm_up() -> None:
    graph = Bisection("", ("a", "b"), ((0, 1),))
    Team(graph, TeamSettings()).advance(1, compiled=True)
    Annealer(graph, AnnealSettings()).advance(1, compiled=True)
