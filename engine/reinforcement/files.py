"""A user's file as a problem."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from engine.errors import InputError
from engine.formats.edge_list import is_dimacs_graph, read_edge_list
from engine.formats.subsets import read_subsets
from engine.formats.text import Source
from engine.reinforcement.problems import Problem
from engine.settings import unknown_name

_READERS: dict[str, Callable[[Source, list[str]], Problem]] = {
    "bisection": read_edge_list,
    "partition": read_subsets,
}
BY_EXTENSION = {
    **dict.fromkeys((".edges", ".edgelist", ".el", ".col", ".dimacs"), "bisection"),
    **dict.fromkeys((".sets", ".subsets"), "partition"),
}


class Reading(NamedTuple):
    """`notes` say what was skipped, merged or assumed."""

    problem: Problem
    notes: tuple[str, ...]


def kind_of(source: Source) -> str | None:
    """`bisection` or `partition`, if the extension or a `p edge` line says which."""
    return BY_EXTENSION.get(source.extension) or ("bisection" if is_dimacs_graph(source) else None)


def read_problem(source: Source, kind: str | None = None) -> Reading:
    """`kind` is `bisection` or `partition`. Left out, the file decides if it can."""
    kind = kind or kind_of(source)
    if kind is None:
        # Every edge list is also a list of subsets, so the content cannot decide.
        raise source.error(
            "this could be an edge list or a list of subsets; add --problem bisection for edges, "
            "or --problem partition for subsets"
        )
    if kind not in _READERS:
        raise InputError(unknown_name("problem", kind, _READERS))
    notes = list(source.notes)
    problem = _READERS[kind](source, notes)
    return Reading(replace(problem, name=Path(source.name).name), tuple(notes))
