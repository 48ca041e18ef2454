"""`searchlens solve`: the best solution of one file."""

import contextlib
import dataclasses
import os
import sys
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from engine import registry
from engine.bounds.catalogue import use_plugin
from engine.bounds.plugin_file import PLUGIN, plugin_path
from engine.diagrams.diagram import digits
from engine.errors import InputError
from engine.result import Result
from searchlens.flags import given, with_flags
from searchlens.problems import ProblemType, type_of
from searchlens.progress import watched
from searchlens.terminal import print_json, printable

app = typer.Typer(add_completion=False)

_VERDICTS = {
    "optimal": "optimal (proved)",
    "infeasible": "infeasible (proved: there is no solution)",
    "feasible": "feasible (not proved optimal)",
    "unknown": "unknown (no solution found, and none ruled out)",
}
_ALGORITHMS = ", ".join(registry.ALGORITHMS)


@app.command()
@with_flags({name: algorithm.settings for name, algorithm in registry.ALGORITHMS.items()})
def solve(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The problem; may be .gz or .xz.")],
    evidence: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Observed values. None by default.")
    ] = None,
    algorithm: Annotated[str, typer.Option(metavar="NAME", help=f"One of {_ALGORITHMS}.")] = "auto",
    solution: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the solution here, by name.")
    ] = None,
    plugin: Annotated[
        Path | None,
        typer.Option(metavar="FILE.py", help="Your own heuristic; used unless one is named."),
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", metavar=" ", help="Print one JSON object.")
    ] = False,
    **flags: object,
) -> None:
    """Find the best solution of FILE. Ctrl-C prints the best so far."""
    if solution is not None:
        _check_destination(solution, file, evidence)
    if plugin is not None:
        use_plugin(plugin)
    if plugin_path() is not None and flags.get("heuristic") is None:
        flags["heuristic"] = PLUGIN
    opened = time.perf_counter()
    kind = type_of(file)
    problem = kind.load(file, evidence)
    result = _search(problem, algorithm, given(flags))
    result = dataclasses.replace(result, seconds=time.perf_counter() - opened)
    if solution is not None and result.assignment is None:
        result = _noting(result, f"There is no solution to write to {solution}.")
    try:
        if solution is not None and result.assignment is not None:
            _write(solution, kind.rows(problem, result.assignment))
    finally:
        if as_json:
            _print_exactly(result.as_json())
        else:
            print("\n".join(map(printable, _answer(kind, problem, result, solution))))


def _print_exactly(answer: Mapping[str, object]) -> None:
    """A count of solutions may have more digits than Python prints unasked."""
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        print_json(answer)
    finally:
        sys.set_int_max_str_digits(limit)


def _search(problem: Any, algorithm: str, values: Mapping[str, object]) -> Result:
    # What a plug-in prints must not get into the answer.
    with contextlib.redirect_stdout(sys.stderr), watched() as monitor:
        try:
            result = registry.solve(problem, algorithm, values, monitor=monitor)
        except KeyboardInterrupt:
            if not isinstance(monitor.partial, Result):
                raise
            result = dataclasses.replace(monitor.partial, algorithm=algorithm)
        except MemoryError:
            raise InputError("the run ran out of memory; try a lower memory limit") from None
    return _noting(result, "Stopped by Ctrl-C.") if monitor.interrupted else result


def _noting(result: Result, note: str) -> Result:
    return dataclasses.replace(result, notes=(*result.notes, note))


def _check_destination(solution: Path, *inputs: Path | None) -> None:
    """Refuse before the search, not after an hour of it."""
    exists = os.access(solution, os.F_OK)
    if not exists and not os.access(solution.parent / ".", os.F_OK):
        raise InputError("its folder does not exist", str(solution))
    if not os.access(solution if exists else solution.parent, os.W_OK) or solution.is_dir():
        raise InputError("the solution cannot be written there", str(solution))
    if any(path is not None and path.resolve() == solution.resolve() for path in inputs):
        raise InputError("the solution would overwrite this input", str(solution))


def _write(solution: Path, rows: list[tuple[str, ...]]) -> None:
    try:
        solution.write_text("".join(" ".join(row) + "\n" for row in rows), encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", str(solution)) from None


def _answer(
    kind: ProblemType[Any], problem: Any, result: Result, solution: Path | None
) -> Iterator[str]:
    """The assignment comes first, so that the verdict is still on screen after a long one."""
    if result.assignment is not None and solution is None:
        yield from _aligned(kind.rows(problem, result.assignment))
        yield ""
    facts = [("Problem", kind.summary(problem)), ("Status", _VERDICTS[result.status])]
    if result.objective is not None:
        facts.append(("Best", kind.objective(problem, result.objective)))
    if result.bound is not None and not result.proved:
        facts.append(("Bound", kind.objective(problem, result.bound)))
    if result.diagram is not None and result.diagram.count:
        size = f"in a diagram of {len(result.diagram.nodes):,} nodes"
        facts.append(("Optima", f"{digits(result.diagram.count)}, {size}"))
    facts.append(("Search", f"{result.algorithm}, {result.nodes:,} nodes, {result.seconds:.2f} s"))
    if result.assignment is not None and solution is not None:
        facts.append(("Solution", str(solution)))
    yield from _aligned([*facts, *(("Note", note) for note in result.notes)])


def _aligned(rows: list[tuple[str, ...]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(word.ljust(width) for word, width in zip(row, widths, strict=True)).rstrip()
