"""What the command line needs of each type of problem: how to load it and how to word an answer."""

import math
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from engine.errors import InputError
from engine.formats import celar, ctt
from engine.formats.load import EXTENSIONS, read_network
from engine.formats.text import Source
from engine.model.network import CostNetwork
from engine.model.programs import size_counts
from engine.pops.scored import Scored
from searchlens.terminal import number_text, printable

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
    counts = ", ".join(f"{count:,} {noun}s" for noun, count in size_counts(network).items())
    observed = f", {len(network.evidence):,} observed" if network.evidence else ""
    return f"{network.name}: {counts}{observed}"


def _network_objective(network: CostNetwork, objective: float) -> str:
    if not network.probabilistic:
        return f"{'objective' if network.maximise else 'cost'} {number_text(objective)}"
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


def _is_frequency_plan(path: Path) -> bool:
    return os.path.isdir(path) or path.suffix.lower() == ".zip" or bool(celar.part_of(path.name))  # noqa: PTH112


def _is_timetable(path: Path) -> bool:
    """A pipe can be read only once, so only a regular file is looked into."""
    regular = os.path.isfile(path)  # noqa: PTH113
    unread = Source(str(path), b"")
    named = unread.extension in EXTENSIONS
    return ctt.is_timetable(Source.from_path(path) if regular and not named else unread)


def _load_network(path: Path, evidence: Path | None) -> CostNetwork:
    source = Source.from_path(path)
    network = read_network(source, None if evidence is None else Source.from_path(evidence))
    if network.variable_names:
        _say_guesses(source)
    return network


def _load_timetable(path: Path) -> Scored:
    problem = ctt.read_ctt(source := Source.from_path(path))
    _say_guesses(source)
    return problem


def _say_guesses(source: Source) -> None:
    for note in source.notes:
        print(printable(f"{source.name}: {note}"), file=sys.stderr)


def _application(
    claims: Callable[[Path], bool], read: Callable[[Path], Scored], noun: str
) -> ProblemType[Scored]:
    def load(path: Path, evidence: Path | None) -> Scored:
        if evidence is not None:
            raise InputError(f"{noun} takes no evidence", str(evidence))
        return read(path)

    return ProblemType(
        claims,
        load,
        lambda problem: problem.summary(),
        lambda _, cost: f"cost {number_text(cost)}",
        lambda problem, assignment: problem.rows(assignment),
    )


# A path takes the first type that claims it. The last claims any, and its readers explain.
PROBLEM_TYPES: tuple[ProblemType[Any], ...] = (
    _application(_is_frequency_plan, celar.load_celar, "a frequency plan"),
    _application(_is_timetable, _load_timetable, "a timetable"),
    ProblemType(
        lambda path: True, _load_network, _network_summary, _network_objective, _network_rows
    ),
)


def type_of(path: Path) -> ProblemType[Any]:
    return next(known for known in PROBLEM_TYPES if known.claims(path))
