"""One run, as a worker makes it. All that it needs arrives with it."""

import contextlib
import dataclasses
import functools
import importlib
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from engine.bounds.catalogue import use_plugin
from engine.bounds.plugin_file import PATH_VARIABLE
from engine.compilation.warming import await_compiled, compiled_packages
from engine.errors import InputError
from engine.experiments import catalogue, rows
from engine.experiments.files import File
from engine.experiments.instances import Instance
from engine.experiments.plan import Method, PlannedRun
from engine.monitor import Monitor, Progress
from engine.result import Result
from engine.search.programs.defaults import with_program_defaults

_SEARCH, _LOCAL = "engine.search.compiled", "engine.local.compiled"
_loaded: set[str] = set()


class _AsRows(Monitor):
    """Passes on the best so far as a row, which is what is left if the run has to be killed."""

    def __init__(self, monitor: Monitor, maximises: bool, settings: rows.Row) -> None:
        self._monitor, self._maximises, self._settings = monitor, maximises, settings

    def stopped(self) -> bool:
        return self._monitor.stopped()

    def report(self, progress: Progress) -> None:
        so_far = progress.partial
        row = rows.answered(so_far, self._maximises) if isinstance(so_far, Result) else None
        self._monitor.report(dataclasses.replace(progress, partial=row and self._settings | row))


def perform(run: PlannedRun, *, monitor: Monitor) -> rows.Row:
    """The answer's part of the row. Reading and compiling are done before the clock starts."""
    suited: rows.Row = {}
    try:
        problem = _problem(run.instance)
        _load_code(run.method, monitor)
        suited = _suited_defaults(problem, run.method)
        values = run.method.values | suited | {"seed": run.seed}
        maximises = catalogue.maximises(problem)
        watched = _AsRows(monitor, maximises, suited)
        with _plugged_in(run.plugin), contextlib.redirect_stdout(sys.stderr):
            monitor.report(Progress("Running"))
            result = catalogue.solve(problem, run.method.algorithm, values, watched)
    except InputError as error:
        return suited | rows.failed(error)
    return suited | rows.answered(result, maximises)


def _suited_defaults(problem: object, method: Method) -> rows.Row:
    """The defaults that depend on the problem, which a plan does not read."""
    defaults = with_program_defaults(problem, catalogue.ALGORITHMS[method.algorithm], {})
    return {name: str(value) for name, value in defaults.items() if name not in method.given}


def kernels_for(method: Method) -> list[str]:
    """The compiled packages that a run of `method` may use."""
    name, values = method.algorithm, method.values
    family = catalogue.ALGORITHMS[name].function.split(".")[1]
    family = {"pops-sample": "pops", "epp": "epp"}.get(name, family)
    wanted = {f"engine.{family}.compiled"}
    if family in ("local", "diagrams"):
        wanted.add(_SEARCH)
    if values.get("implementation") == "plain" or method.plugged_in:
        wanted.clear()
    if values.get("method") in ("exact", "oma"):
        wanted.clear()
    if values.get("gls_flips"):
        wanted.add(_LOCAL)
    if name == "auto" or values.get("heuristic") == "edac":
        wanted.add("engine.bounds.soft_arc.compiled")
    return [package for package in _packages() if package in wanted]


def _load_code(method: Method, monitor: Monitor) -> None:
    importlib.import_module(catalogue.ALGORITHMS[method.algorithm].function.partition(":")[0])
    for package in kernels_for(method):
        if package not in _loaded and await_compiled(package, monitor.stopped):
            importlib.import_module(f"{package}.warm").warm_up()
            _loaded.add(package)


_packages = functools.cache(compiled_packages)


@functools.lru_cache(maxsize=1)
def _problem(instance: Instance) -> Any:
    """A plan lists an instance's runs together, so a worker reads it once."""
    return instance.problem()


@contextlib.contextmanager
def _plugged_in(plugin: File | None) -> Iterator[None]:
    """The text that the plan was made with is used, whatever has become of its file."""
    if plugin is None:
        yield
        return
    before, search_path = os.environ.get(PATH_VARIABLE), list(sys.path)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, plugin.name)
        copy.write_bytes(plugin.source().data)
        use_plugin(copy)
        sys.path += [str(plugin.path.parent)] if plugin.path else []
        try:
            yield
        finally:
            sys.path[:] = search_path
            os.environ[PATH_VARIABLE] = before or ""
