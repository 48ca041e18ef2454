"""The constructive searches, as the registry lists them."""

from engine.algorithm import Algorithm
from engine.model.network import CostNetwork
from engine.pops.frequencies import FrequencyProblem
from engine.pops.options import PopsSettings
from engine.pops.timetable import TimetableProblem
from engine.settings import RunSettings

_PROBLEMS = (CostNetwork, TimetableProblem, FrequencyProblem)

CONSTRUCTIVE = (
    Algorithm(
        "pops",
        "Piece of Pie Search",
        "Draws values by the heuristic at several confidences, and favours those that pay.",
        PopsSettings,
        "engine.pops.methods:pops",
        problems=_PROBLEMS,
    ),
    Algorithm(
        "dfs",
        "Depth-first search",
        "Follows the heuristic, and always revises its latest choice first.",
        RunSettings,
        "engine.pops.methods:dfs",
        problems=_PROBLEMS,
    ),
    Algorithm(
        "lds",
        "Limited discrepancy search",
        "Disobeys the heuristic never, then once, then twice, and so on.",
        RunSettings,
        "engine.pops.methods:lds",
        problems=_PROBLEMS,
    ),
    Algorithm(
        "ib",
        "Iterative broadening",
        "Tries the best value of each variable, then the best two, and so on.",
        RunSettings,
        "engine.pops.methods:ib",
        problems=_PROBLEMS,
    ),
)
