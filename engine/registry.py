"""Every algorithm by name. A new one is a module, a settings class and a line in its
family's `algorithms.py`.
"""

import dataclasses
import pkgutil
from collections.abc import Mapping

from engine.algorithm import Algorithm
from engine.errors import InputError
from engine.local.algorithms import LOCAL
from engine.monitor import UNWATCHED, Monitor
from engine.pops.algorithms import CONSTRUCTIVE
from engine.reinforcement.algorithms import LEARNING
from engine.result import Result
from engine.search.algorithms import EXACT
from engine.search.programs.defaults import with_program_defaults
from engine.settings import Settings, unknown_name

ALGORITHMS = {algorithm.name: algorithm for algorithm in (*EXACT, *LOCAL, *CONSTRUCTIVE, *LEARNING)}


def setting_names(algorithm: Algorithm) -> set[str]:
    return {described.name for described in algorithm.settings.describe()}


def configure(
    name: str, values: Mapping[str, object], problem: object = None
) -> tuple[Algorithm, Settings, list[str]]:
    """The algorithm, its checked settings, and the given settings that only other algorithms use.

    `auto` with a setting that it would otherwise choose by itself is `aobb` with that setting.
    """
    if name not in ALGORITHMS:
        raise InputError(unknown_name("algorithm", name, ALGORITHMS))
    algorithm = ALGORITHMS[name]
    chosen_by_auto = setting_names(ALGORITHMS["aobb"]) - setting_names(ALGORITHMS["auto"])
    if name == "auto" and chosen_by_auto & set(values):
        algorithm = ALGORITHMS["aobb"]
    used = setting_names(algorithm)
    others = {s.name: s for other in ALGORITHMS.values() for s in other.settings.describe()}
    unused = [key for key in values if key in others and key not in used]
    own = {key: value for key, value in values.items() if key not in unused}
    return (
        algorithm,
        algorithm.settings.parse(with_program_defaults(problem, algorithm, own)),
        unused,
    )


def solve(
    problem: object,
    algorithm: str = "auto",
    values: Mapping[str, object] | None = None,
    *,
    record: int = 0,
    monitor: Monitor = UNWATCHED,
) -> Result:
    """Run `algorithm` with the settings in `values`, keeping up to `record` events.

    For a problem that is not a cost network, `auto` is the first algorithm that takes it.
    """
    able = [name for name, other in ALGORITHMS.items() if isinstance(problem, other.problems)]
    if algorithm == "auto" and able and "auto" not in able:
        algorithm = able[0]
    chosen, settings, unused = configure(algorithm, values or {}, problem)
    if chosen.name not in able:
        raise InputError(f"{chosen.name} cannot solve this kind of problem; use {', '.join(able)}")
    result: Result = pkgutil.resolve_name(chosen.function)(problem, settings, record, monitor)
    notes = [f"{chosen.name} does not use the setting {name}." for name in unused]
    return dataclasses.replace(
        result,
        algorithm=result.algorithm or chosen.name,
        settings=result.settings or settings.values(),
        notes=(*notes, *result.notes),
    )
