"""The public Python names, which `searchlens` exports."""

import os
from pathlib import Path

from engine import registry
from engine.errors import InputError
from engine.model.generators import GENERATORS
from engine.model.network import CostNetwork
from engine.result import Result
from engine.settings import Value, unknown_name
from searchlens.problems import type_of

__all__ = ["CostNetwork", "InputError", "Result", "generate", "load", "solve"]


def load(
    path: str | os.PathLike[str], evidence: str | os.PathLike[str] | None = None
) -> CostNetwork:
    """Read any file that `searchlens solve` reads, with its evidence file if one is given."""
    file = Path(path)
    network: CostNetwork = type_of(file).load(file, None if evidence is None else Path(evidence))
    return network


def generate(generator: str, /, **settings: Value) -> CostNetwork:
    """A random problem, such as `generate("bayes", n=30, seed=1)`."""
    if generator not in GENERATORS:
        raise InputError(unknown_name("generator", generator, GENERATORS))
    chosen = GENERATORS[generator]
    return chosen.build(chosen.settings.parse(settings))


def solve(problem: CostNetwork, algorithm: str = "auto", **settings: Value) -> Result:
    """The best solution. Settings are the flags of `searchlens solve`, with `_` for `-`."""
    if isinstance(problem, str | os.PathLike):
        raise InputError("solve takes a problem, not a path: use solve(load(path))")
    return registry.solve(problem, algorithm, settings)
