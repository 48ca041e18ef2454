"""What the command line needs of each type of problem: how to load it and how to word an answer."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from engine.formats.load import load_network
from engine.model.network import CostNetwork
from searchlens.terminal import number_text

P = TypeVar("P")


@dataclass(frozen=True)
class ProblemType(Generic[P]):
    """`rows` gives an assignment by name, as the words of each line of a solution file."""

    claims: Callable[[Path], bool]
    load: Callable[[Path, Path | None], P]
    summary: Callable[[P], str]
    objective: Callable[[P, float], str]
    rows: Callable[[P, Sequence[int]], list[tuple[str, ...]]]


def _network_summary(network: CostNetwork) -> str:
    counts = f"{len(network.domains):,} variables, {len(network.tables):,} tables"
    observed = f", {len(network.evidence):,} observed" if network.evidence else ""
    return f"{network.name}: {counts}{observed}"


def _network_objective(network: CostNetwork, objective: float) -> str:
    if not network.probabilistic:
        return f"cost {number_text(objective)}"
    word = "probability" if network.kind == "bayes" else "product"
    return f"{word} {_power_of_ten(objective)} (log10 {objective:.6f})"


def _power_of_ten(logarithm: float) -> str:
    if abs(logarithm) < 300:
        return f"{10**logarithm:.6g}"
    exponent = math.floor(logarithm)
    return f"{10 ** (logarithm - exponent):.6g}e{exponent:+}"


def _network_rows(network: CostNetwork, assignment: Sequence[int]) -> list[tuple[str, ...]]:
    return [
        (network.variable_name(variable), network.value_name(variable, value))
        for variable, value in enumerate(assignment)
    ]


# A path takes the first type that claims it. The last claims any, and its readers explain.
PROBLEM_TYPES: tuple[ProblemType[Any], ...] = (
    ProblemType(
        lambda path: True, load_network, _network_summary, _network_objective, _network_rows
    ),
)


def type_of(path: Path) -> ProblemType[Any]:
    return next(known for known in PROBLEM_TYPES if known.claims(path))
