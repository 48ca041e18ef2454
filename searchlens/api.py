"""The public Python names, which `searchlens` exports."""

import os
from pathlib import Path
from typing import Any

from engine.errors import InputError
from engine.experiments import catalogue
from engine.experiments.files import Folders
from engine.experiments.instances import from_file
from engine.model.network import CostNetwork
from engine.result import Result
from engine.settings import Value

__all__ = ["CostNetwork", "InputError", "Result", "generate", "load", "solve"]


def load(
    path: str | os.PathLike[str],
    evidence: str | os.PathLike[str] | None = None,
    *,
    problem: str | None = None,
) -> Any:
    """The problem in a file: a `CostNetwork`, a timetable, a frequency plan, a graph or subsets.

    `problem` is `bisection` or `partition`, for a graph or subsets whose extension does not say.
    """
    observed = None if evidence is None else os.fspath(evidence)
    return from_file(Folders(Path()), os.fspath(path), observed, problem).problem()


def generate(generator: str, /, **settings: Value) -> Any:
    """A random problem of any family, such as `generate("bayes", n=30, seed=1)`."""
    return catalogue.generate(generator, settings)


def solve(problem: object, algorithm: str = "auto", **settings: Value) -> Result:
    """The best solution. Settings are the flags of `searchlens solve`, with `_` for `-`."""
    if isinstance(problem, str | os.PathLike):
        raise InputError("solve takes a problem, not a path: use solve(load(path))")
    return catalogue.solve(problem, algorithm, settings)
