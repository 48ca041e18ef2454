"""The anytime curves of several runs, overlaid."""

from collections.abc import Mapping
from typing import Literal

import plotly.graph_objects as go

from engine.result import Milestone, Result
from viz.palette import series

_SYMBOLS = ("circle", "diamond")


def anytime_chart(
    results: Mapping[str, Result], axis: Literal["nodes", "seconds"], unit: str, dark: bool
) -> go.Figure:
    """Solid lines are the best solutions, and dashed ones the proved bounds."""
    figure = go.Figure()
    for (name, result), colour, symbol in zip(
        results.items(), series(dark), _SYMBOLS, strict=False
    ):
        end = Milestone(result.seconds, result.nodes, result.objective, result.bound)
        moments = [*result.history, end]
        for figure_name, label, dash in (
            ("objective", "best", "solid"),
            ("bound", "bound", "dash"),
        ):
            known = [one for one in moments if getattr(one, figure_name) is not None]
            figure.add_scatter(
                x=[getattr(one, axis) for one in known],
                y=[getattr(one, figure_name) for one in known],
                name=f"{name}: {label}",
                mode="lines+markers",
                line={"color": colour, "shape": "hv", "dash": dash},
                marker={"symbol": symbol + "-open" * (dash == "dash")},
            )
    title = "Nodes expanded" if axis == "nodes" else "Seconds"
    return figure.update_xaxes(title=title, rangemode="tozero").update_yaxes(title=unit)
