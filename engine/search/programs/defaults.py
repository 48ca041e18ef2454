"""The settings that a 0-1 program gets when the user names none."""

from collections.abc import Mapping

from engine.algorithm import Algorithm
from engine.bounds.catalogue import HeuristicSettings
from engine.model.network import CostNetwork


def with_program_defaults(
    problem: object, algorithm: Algorithm, values: Mapping[str, object]
) -> Mapping[str, object]:
    """`values`, with `lp` in place of a default heuristic that would need tables."""
    program = isinstance(problem, CostNetwork) and problem.constraints
    if program and issubclass(algorithm.settings, HeuristicSettings):
        return {"heuristic": "lp", **values}
    return values
