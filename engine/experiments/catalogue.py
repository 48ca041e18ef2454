"""Every family's generators and algorithms, in one table each."""

import dataclasses
import pkgutil
import typing
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from engine import registry
from engine.algorithm import Algorithm
from engine.errors import InputError
from engine.experiments.adapters import RequestModel, TrialSettings
from engine.model import generators as networks
from engine.model.network import CostNetwork
from engine.monitor import UNWATCHED, Monitor
from engine.pops.catalogue import CATALOGUE
from engine.pops.options import SampleSettings
from engine.reinforcement import generators as partitions
from engine.result import Result
from engine.settings import Settings, unknown_name


class Generator(NamedTuple):
    title: str
    settings: type[Settings]
    build: Callable[[Any], Any]
    makes: type


def _generator(entry: Any) -> Generator:
    makes = typing.get_type_hints(entry.build)["return"]
    return Generator(entry.title, entry.settings, entry.build, makes)


GENERATORS = {
    **{
        name: Generator(one.title, one.settings, one.build, CostNetwork)
        for name, one in networks.GENERATORS.items()
    },
    **{name: _generator(one) for name, one in CATALOGUE.items() if one.settings.describe()},
    **{name: _generator(one) for name, one in partitions.GENERATORS.items()},
    "requests": Generator("Noisy requests", RequestModel, lambda model: model, RequestModel),
}

_ADAPTED = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm(
            "pops-sample",
            "PopsSample",
            "Samples at one confidence, again and again, until the budget is spent.",
            SampleSettings,
            "engine.experiments.adapters:repeated_sample",
            problems=registry.ALGORITHMS["pops"].problems,
        ),
        Algorithm(
            "epp",
            "Equi-partitioning",
            "How often a method recovers a hidden partition from noisy requests.",
            TrialSettings,
            "engine.experiments.adapters:trials",
            steppable=False,
            problems=(RequestModel,),
        ),
    )
}
ALGORITHMS = registry.ALGORITHMS | _ADAPTED


def generator_named(name: object) -> Generator:
    if not isinstance(name, str) or name not in GENERATORS:
        raise InputError(unknown_name("generator", str(name), GENERATORS))
    return GENERATORS[name]


def algorithm_named(name: object) -> Algorithm:
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise InputError(unknown_name("algorithm", str(name), ALGORITHMS))
    return ALGORITHMS[name]


def settings_of(name: object) -> type[Settings]:
    """All that `name` accepts: given a setting that it would choose itself, `auto` is `aobb`."""
    return algorithm_named("aobb" if name == "auto" else name).settings


def configure(name: str, values: Mapping[str, object]) -> tuple[Algorithm, Settings]:
    if name in _ADAPTED:
        return _ADAPTED[name], _ADAPTED[name].settings.parse(values)
    return registry.configure(name, values)[:2]


def generate(name: str, values: Mapping[str, object]) -> Any:
    generator = generator_named(name)
    return generator.build(generator.settings.parse(values))


def able_to_solve(kind: type) -> list[str]:
    return [name for name, one in ALGORITHMS.items() if issubclass(kind, one.problems)]


def solve(
    problem: object, name: str, values: Mapping[str, object], monitor: Monitor = UNWATCHED
) -> Result:
    """Like the registry's `solve`, for every algorithm here."""
    able = able_to_solve(type(problem))
    if not able:
        raise InputError(f"a {type(problem).__name__} is not a problem: use load or generate")
    if name == "auto" and name not in able:
        name = able[0]
    if algorithm_named(name).name not in able:
        raise InputError(f"{name} cannot solve this kind of problem; use {', '.join(able)}")
    if name not in _ADAPTED:
        return registry.solve(problem, name, values, monitor=monitor)
    algorithm, settings = configure(name, values)
    result: Result = pkgutil.resolve_name(algorithm.function)(problem, settings, 0, monitor)
    return dataclasses.replace(result, algorithm=name, settings=settings.values())


def maximises(problem: object) -> bool:
    """Whether a higher objective is the better one."""
    if isinstance(problem, CostNetwork):
        return problem.objective(1.0) < problem.objective(0.0)
    return isinstance(problem, RequestModel)
