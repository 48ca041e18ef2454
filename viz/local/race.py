"""The incomplete methods raced against AOBB."""

import math
import statistics
from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.local.options import GuidedPlusSettings, WalkSettings
from engine.local.race import Lap, best_cost, mini_bucket_bound, run_lap, seconds_to_reach
from engine.model.network import CostNetwork
from engine.run import tie_tolerance
from engine.settings import Setting, Value
from engine.workers import Outcome
from viz.answer import VERDICTS, objective_text
from viz.controls.downloads import download
from viz.controls.fields import field, switch
from viz.controls.figures import show_figure
from viz.controls.form import advanced_box
from viz.controls.frame import dark_theme
from viz.controls.jobs import run_job, run_sweep
from viz.controls.messages import show_error, stop_on_error
from viz.controls.picker import Instance
from viz.local.charts import TITLES, anytime_chart, by_algorithm, run_time_chart
from viz.local.forms import PREFIX, ibound_field, is_small, plus_form, show_verdict
from viz.text import csv_text, number_text

_SEEDS = Setting(f"{PREFIX}seeds", int, False, 5, "Seeds", "Runs of each method.", 1, 100)
_SECONDS = Setting(
    f"{PREFIX}seconds", float, False, 1.0, "Seconds a run", "Each run's time limit.", 0.01, 3600
)
_ENTERED = ("gls+", "gls", "aobb")


def race_view(instance: Instance, toolbar: DeltaGenerator) -> None:
    network = instance.network
    entrants, plus = _form(instance, toolbar)
    if not entrants:
        st.info("Tick at least one runner.", icon=":material/info:")
        return
    limits = WalkSettings(table_limit=plus.table_limit, memory=plus.memory)
    with stop_on_error():
        bound = run_job(
            "race-bound", mini_bucket_bound, network, limits, label="Bound", small=is_small(network)
        )
    if not isinstance(bound, float):
        return
    if bound == math.inf:
        show_verdict("infeasible", "Mini-buckets rule out every assignment, so there is no race.")
        return

    def draw(outcomes: list[Outcome[Lap]]) -> None:
        if laps := [outcome.value for outcome in outcomes if outcome.value and not outcome.error]:
            _show_race(network, laps, bound)

    tasks = [partial(run_lap, network, name, values, bound) for name, values in entrants]
    outcomes = run_sweep("race", tasks, label="Racing", draw=draw)
    if outcomes is not None:
        if error := next((outcome.error for outcome in outcomes if outcome.error), None):
            show_error(error, "That run is left out.")
        draw(outcomes)


def _form(
    instance: Instance, toolbar: DeltaGenerator
) -> tuple[list[tuple[str, dict[str, Value]]], GuidedPlusSettings]:
    """Each run's algorithm and settings, seed by seed, and the settings of GLS+."""
    with toolbar:
        seeds, seconds = field(_SEEDS, width=110), field(_SECONDS, width=130)
        ibound = ibound_field(instance, "For AOBB and IJGP.")
        advanced = advanced_box()
    with st.container(horizontal=True, vertical_alignment="center", key="runners"):
        st.markdown("**Runners**", width=62)
        entered = [
            name
            for name, title in TITLES.items()
            if switch(f"{PREFIX}race.{name}", title, "", default=name in _ENTERED)
        ]
    plus = GuidedPlusSettings()
    # On a small model either of these is exact, and GLS+ would win without a flip.
    walk_only = {"eliminate": 0, "mini_bucket_start": False} if is_small(instance.network) else {}
    if "gls+" in entered:
        plus = plus_form(walk_only, advanced)
    else:
        advanced.caption("These settings are for GLS+, which is not in the race.")
    bounded: dict[str, Value] = {"ibound": ibound}
    own = {"gls+": plus.values(), "ijgp": bounded, "aobb": bounded}
    return [
        (name, {**own.get(name, {}), "seed": seed, "time_limit": seconds})
        for seed in range(seeds)
        for name in entered
    ], plus


def _show_race(network: CostNetwork, laps: Sequence[Lap], bound: float) -> None:
    best, dark = best_cost(network, laps), dark_theme()
    _show_verdict(network, laps, best, bound)
    if best == math.inf:
        return
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**Anytime curves**", help="One line for each seed. Its marker ends the run.")
        show_figure(anytime_chart(network, laps, bound, dark), key="anytime", height=330)
    with right:
        st.markdown(
            "**Run-time distributions**",
            help="The share of seeds that had matched the race's best solution by each moment.",
        )
        show_figure(run_time_chart(network, laps, best, dark), key="run-times", height=330)
    with st.container(key="standings"):
        st.table(_standings(network, laps, best), border="horizontal")
    header = ["algorithm", "seed", "status", "objective", "nodes", "seconds"]
    rows = [
        (name, seed, result.status, result.objective, result.nodes, result.seconds)
        for name, seed, result, _ in laps
    ]
    download("Runs", "race.csv", csv_text(header, rows))


def _show_verdict(network: CostNetwork, laps: Sequence[Lap], best: float, bound: float) -> None:
    provers = ", ".join(dict.fromkeys(TITLES[lap.algorithm] for lap in laps if lap.result.proved))
    if best == math.inf:
        if provers:
            show_verdict("infeasible", f"{provers} proved that every assignment is forbidden.")
        else:
            show_verdict("unknown", "No run found a solution in its time. There may be none.")
        return
    found = objective_text(network, network.objective(best))
    found = f"**{found[:1].upper()}{found[1:]}**"
    if provers and best <= bound + tie_tolerance(network):
        show_verdict("optimal", f"{found} meets the mini-bucket bound, which proves it.")
    elif provers:
        show_verdict("optimal", f"{found}, proved by {provers}.")
    elif math.isfinite(bound):
        limit = number_text(network.objective(bound))
        show_verdict("feasible", f"{found}; the mini-bucket bound is {limit}.")
    else:
        show_verdict("feasible", found)
    if not all(lap.compiled for lap in laps):
        st.caption("Some runs were in plain Python, because the fast code was still compiling.")


def _standings(network: CostNetwork, laps: Sequence[Lap], best: float) -> pd.DataFrame:
    rows = {}
    for name, results in by_algorithm(laps).items():
        times = [seconds_to_reach(network, result, best) for result in results]
        median = statistics.median(times)
        own = best_cost(network, [lap for lap in laps if lap.algorithm == name])
        rows[TITLES[name]] = {
            "Reached the best": f"{sum(map(math.isfinite, times))} of {len(results)}",
            "Median time to it": f"{median:.4f} s" if median < math.inf else "–",
            "Its own best": number_text(network.objective(own)) if own < math.inf else "–",
            VERDICTS["optimal"]: f"{sum(result.proved for result in results)} of {len(results)}",
        }
    return pd.DataFrame.from_dict(rows, orient="index")
