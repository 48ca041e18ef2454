"""The i-bound sweep: what a stronger heuristic gains and what it costs."""

from collections.abc import Sequence
from functools import partial

import plotly.graph_objects as go
import streamlit as st
from plotly.subplots import make_subplots

from engine.diagnosis.sweep import SweepPoint, sweep_ibounds, sweep_point
from engine.model.network import CostNetwork
from engine.result import Result
from engine.workers import Outcome
from viz.charts.axes import log_axis
from viz.controls.figures import show_figure
from viz.controls.frame import dark_theme
from viz.controls.jobs import run_sweep
from viz.controls.messages import show_error
from viz.controls.search import Search
from viz.palette import colours

SECONDS_EACH = 5.0
_QUICK_SECONDS = 0.05


def show_sweep(network: CostNetwork, search: Search, result: Result, optimum: float | None) -> None:
    values = search.settings.values()
    current = values.get("ibound")
    if not isinstance(current, int) or "ibound" not in result.statistics:
        st.info("This run has no i-bound. Choose a mini-bucket heuristic to sweep it.")
        return
    seconds = values["time_limit"] = min(float(values["time_limit"] or SECONDS_EACH), SECONDS_EACH)
    width = int(result.statistics.get("width") or len(network.free))
    # The i-bound of the page does not reach the tasks, so that changing it repeats none of them.
    values["ibound"] = 1
    ibounds = sweep_ibounds(width, current)
    tasks = [partial(sweep_point, network, search.algorithm.name, values, i) for i in ibounds]

    def draw(outcomes: list[Outcome[SweepPoint]]) -> None:
        points = [one.value for one in outcomes if one.value is not None]
        chart = sweep_chart(points, min(current, ibounds[-1]), optimum, dark_theme())
        show_figure(chart, key="sweep", height=470)
        notes = [f"Each run has {seconds:g} s; a cross marks one that was cut short."]
        if lowered := [point for point in points if point.ibound < point.asked]:
            notes.append(f"The memory limit held the i-bound to {lowered[-1].ibound}.")
        st.caption(" ".join(notes))

    small = result.seconds < _QUICK_SECONDS and not search.runs_a_plugin
    outcomes = run_sweep("ibounds", tasks, label="Trying each i-bound", small=small, draw=draw)
    if outcomes is not None:
        draw(outcomes)
        if error := next((one.error for one in outcomes if one.error), None):
            show_error(error, "That i-bound is left out.")


def sweep_chart(
    points: Sequence[SweepPoint], current: int, optimum: float | None, dark: bool
) -> go.Figure:
    palette = colours(dark)
    titles = ("Root bound h (cost)", "Nodes", "Time (s)", "Memory (MB)")
    figure = make_subplots(2, 2, subplot_titles=titles, vertical_spacing=0.2)
    symbols = ["circle" if point.finished else "x" for point in points]
    tables = [point.table_bytes / 2**20 for point in points]
    searched = [(point.memory_bytes - point.table_bytes) / 2**20 for point in points]
    for name, values, meaning, dash, row, column in (
        ("Root bound", [point.root for point in points], "bound", "solid", 1, 1),
        ("Nodes", [point.nodes for point in points], "bound", "solid", 1, 2),
        ("Preparation", [point.preparation_seconds for point in points], "path", "dash", 2, 1),
        ("Search", [point.search_seconds for point in points], "bound", "solid", 2, 1),
        ("Tables", tables, "path", "dash", 2, 2),
        ("Cache or graph", searched, "bound", "solid", 2, 2),
    ):
        figure.add_scatter(
            x=[point.asked for point in points],
            y=values,
            name=name,
            mode="lines+markers",
            line={"color": palette[meaning], "dash": dash},
            marker={"symbol": symbols, "size": 8},
            showlegend=row == 2,
            meta={
                "i-bound": [point.asked for point in points],
                "Quantity": [titles[2 * row + column - 3]] * len(points),
                "Value": values,
                "Finished": [point.finished for point in points],
            },
            legend="legend" if column == 1 else "legend2",
            row=row,
            col=column,
        )
    faint = {"line_color": palette["muted"], "line_dash": "dot", "line_width": 1}
    if optimum is not None and optimum < float("inf"):
        where = {"annotation_position": "bottom left", "row": 1, "col": 1}
        figure.add_hline(optimum, annotation_text="optimum", **where, **faint)
    figure.add_vline(current, **faint)
    figure.update_xaxes(title="i-bound", row=2).update_xaxes(dtick=1 if len(points) < 10 else 2)
    for row, column in ((1, 2), (2, 1), (2, 2)):
        drawn = (y for trace in figure.select_traces(row=row, col=column) for y in trace.y)
        figure.update_yaxes(log_axis(drawn), row=row, col=column)
    font = {"size": 12, "color": palette["text"]}
    legend = {"x": 0, "y": 0, "yref": "container", "yanchor": "bottom", "font": font}
    beside = legend | {"x": 0.55, "orientation": "h"}
    return figure.update_layout(legend=legend, legend2=beside).update_annotations(font_size=14)
