"""The views that spend a budget on many runs: the sweep, the heat map, and the four methods."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.pops import sweeps
from engine.pops.methods import KEPT_TURNS, PopsResult
from engine.pops.options import PopsSettings, RandomisedSettings, SampleSettings
from engine.pops.spaces import Problem, decisions
from engine.pops.sweeps import Budget, Plan, Point
from engine.settings import RunSettings
from engine.workers import Outcome
from viz.controls import link
from viz.controls.downloads import download
from viz.controls.figures import show_figure
from viz.controls.form import advanced_box, settings_form
from viz.controls.frame import dark_theme
from viz.controls.jobs import run_sweep
from viz.controls.messages import show_error
from viz.pops import charts
from viz.text import csv_text, number_text

_LIMITS = tuple(described.name for described in RunSettings.describe())
_SWEEP_DESCENTS = 12
_RACE_DESCENTS = 120
_ROUNDS_SHOWN = 40


def show_sweep(problem: Problem, toolbar: DeltaGenerator) -> None:
    with toolbar:
        in_line, advanced = _places()
    with in_line:
        sample = settings_form(
            SampleSettings,
            prefix="pie.sweep.",
            defaults={"piece": 0.0},
            shown=("piece",),
            hidden=(*_LIMITS, "confidence"),
            advanced=advanced,
        )
        budget = _budget(problem, "pie.sweep.", _SWEEP_DESCENTS, advanced)
    plan = sweeps.references(budget) + sweeps.samples(budget, (sample.piece,), sample.randomise)

    def draw(points: list[Point]) -> None:
        chart = charts.sweep_chart(points, problem.probabilistic, dark_theme())
        show_figure(chart, key="sweep-chart", height=350)

    _run("sweep", "Confidence sweep", problem, plan, draw)


def show_heat_map(problem: Problem, toolbar: DeltaGenerator) -> None:
    with toolbar:
        in_line, advanced = _places()
    with in_line:
        budget = _budget(problem, "pie.sweep.", _SWEEP_DESCENTS, advanced)
        drawn = settings_form(
            RandomisedSettings, prefix="pie.sweep.", shown=(), hidden=_LIMITS, advanced=advanced
        )
    plan = sweeps.references(budget) + sweeps.samples(budget, sweeps.PIECES, drawn.randomise)

    def draw(points: list[Point]) -> None:
        rivals = [charts.named(point) for point in points if point.method in charts.METHODS]
        st.caption(
            f"✕ counts the seeds that found no solution. On this budget: {' · '.join(rivals)}"
        )
        chart = charts.heat_map(points, problem.probabilistic, dark_theme())
        show_figure(chart, key="heat-chart", height=540)

    _run("heat", "Piece against confidence", problem, plan, draw)


def race(
    problem: Problem, toolbar: DeltaGenerator, draw: Callable[[list[Point]], None] | None = None
) -> list[Point]:
    """Run PoPS and its three rivals on one budget. Empty until they have ended."""
    with toolbar:
        in_line, advanced = _places()
    with in_line:
        budget = _budget(problem, "pie.run.", _RACE_DESCENTS, advanced, "seeds")
        own = settings_form(
            PopsSettings, prefix="pie.run.", shown=(), hidden=_LIMITS, advanced=advanced
        )
    pops = PopsSettings.parse(own.values() | budget.limits().values())
    plan = [("pops", pops), *sweeps.references(budget)]
    return _run("race", "PoPS and its rivals", problem, plan, draw)


def show_race(problem: Problem, toolbar: DeltaGenerator) -> None:
    def draw(points: list[Point]) -> None:
        by_nodes = points[0].settings.time_limit is None
        chart = charts.anytime_chart(points, by_nodes, problem.probabilistic, dark_theme())
        show_figure(chart, key="anytime-chart", height=290)
        if isinstance(points[0].result, PopsResult):
            _show_covers(points[0].result)

    race(problem, toolbar, draw)


def _show_covers(result: PopsResult) -> None:
    if not result.turns:
        st.caption("PoPS had nothing to search for.")
        return
    picture, last, first = st.container(), result.turns[-1].round, 1
    if last > _ROUNDS_SHOWN:
        help = f"The chart shows {_ROUNDS_SHOWN} rounds. The first {KEPT_TURNS:,} turns are kept."
        first = st.slider("From round", 1, last - _ROUNDS_SHOWN + 1, help=help)
    with picture:
        chart = charts.cover_chart(result, range(first, first + _ROUNDS_SHOWN), dark_theme())
        show_figure(chart, key="cover-chart", height=340)


def _places() -> tuple[DeltaGenerator, DeltaGenerator]:
    in_line = st.container(horizontal=True, vertical_alignment="bottom", width="content")
    return in_line, advanced_box()


def _budget(
    problem: Problem, prefix: str, descents: int, advanced: DeltaGenerator, *hidden: str
) -> Budget:
    """By default, enough nodes for some descents of a small problem, and a few of a large one."""
    timed, height = link.get(f"{prefix}unit") == "seconds", decisions(problem)
    nodes = descents * max(25, min(height, 1000), height // 4)
    return settings_form(
        Budget,
        prefix=prefix,
        defaults={"nodes": int(float(f"{nodes:.1g}"))},
        shown=("seconds" if timed else "nodes",),
        hidden=("nodes" if timed else "seconds", *hidden),
        advanced=advanced,
    )


def _run(
    key: str, label: str, problem: Problem, plan: Plan, draw: Callable[[list[Point]], None] | None
) -> list[Point]:
    def arrived(outcomes: list[Outcome[Point]]) -> list[Point]:
        points = [outcome.value for outcome in outcomes if outcome.value and not outcome.error]
        if points and draw:
            draw(points)
        return points

    tasks = [partial(sweeps.run_point, problem, method, settings) for method, settings in plan]
    outcomes = run_sweep(key, tasks, label=label, draw=arrived)
    if errors := [outcome.error for outcome in outcomes or () if outcome.error]:
        show_error(errors[0], f"{number_text(len(errors))} of the runs could not be made.")
    points = arrived(outcomes or [])
    if points and draw:
        download("Runs", f"{key}.csv", _as_csv(points))
    return points


def _as_csv(points: list[Point]) -> str:
    varied = ("piece", "confidence", "seed")
    rows = (
        (method, *map(settings.values().get, varied), result.status, result.objective, result.nodes)
        for method, settings, result in points
    )
    return csv_text(("method", *varied, "status", "objective", "nodes"), rows)
