"""The view that asks how many requests each method needs."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.epp.partitions import can_list
from engine.epp.requests import object_names
from engine.epp.rules import build_space
from engine.epp.settings import METHODS, SimulationSettings
from engine.epp.simulation import Curves, accuracy_curves
from viz.controls.downloads import download
from viz.controls.fields import switch
from viz.controls.figures import show_figure
from viz.controls.form import settings_form
from viz.controls.frame import dark_theme
from viz.controls.jobs import run_job
from viz.controls.messages import stop_on_error
from viz.epp.charts import accuracy_chart
from viz.text import counted, csv_text

_POINTS = 11
_WALK_ONLY = ("epsilon", "samples")


def accuracy_view(toolbar: DeltaGenerator, row: DeltaGenerator) -> None:
    with row:
        help = "Also run Algorithm 2 of the paper, which is slower."
        published = switch("epp_published", "With the published walk", help)
    with toolbar:
        settings = settings_form(
            SimulationSettings,
            prefix="epp_",
            shown=("objects", "groups", "p", "trials"),
            hidden=("method", *(() if published else _WALK_ONLY)),
        )
    # Points crowd at the start, where the curves are steep.
    stops = np.unique(np.rint(np.linspace(0, 1, _POINTS) ** 2 * settings.requests)).astype(int)
    with stop_on_error():
        space = build_space(object_names(settings.objects), settings.groups, (), settings.uneven)
        left_out = {"exact": not can_list(space), "published": not published}
        methods = [method for method in METHODS if not left_out.get(method)]
        curves = run_job(
            "epp.accuracy",
            accuracy_curves,
            *(settings, methods, stops.tolist()),
            label="Running trials",
            draw=_draw,
        )
    if curves is None or not (trials := curves["oma"][0].trials):
        return
    _draw(curves)
    remark = " There are too many partitions for the exact method." * left_out["exact"]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"{counted(trials, 'trial')} with no rules, each with its own hidden partition. Every "
            f"method gets the same requests. Bands are 95% confidence intervals.{remark}"
        )
        rows = [
            (method, point.requests, point.trials, point.accuracy, *point.interval)
            for method, points in curves.items()
            for point in points
        ]
        table = csv_text(("method", "requests", "trials", "accuracy", "low", "high"), rows)
        download("Accuracies", "accuracy.csv", table)


def _draw(curves: Curves) -> None:
    show_figure(accuracy_chart(curves, dark_theme()), key="accuracy", height=520)
