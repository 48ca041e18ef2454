"""The buckets: how each was split, where its messages went, and what the split lost."""

from collections.abc import Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from engine.diagnosis.buckets import Bucket, Function
from engine.diagnosis.diagnose import Diagnosis
from viz.controls import link
from viz.controls.downloads import download_table
from viz.controls.fields import choice
from viz.controls.figures import show_figure
from viz.controls.frame import dark_theme
from viz.diagnosis.charts import shortened, tree_chart
from viz.palette import colours, translucent
from viz.text import counted, mean_text, number_text, plain_plotly

_MOST_FUNCTIONS = 12
_LONGEST_SCOPE = 24
_CHOSEN = "h.bucket"


def show_buckets(diagnosis: Diagnosis) -> None:
    buckets, names = diagnosis.buckets, diagnosis.nodes.stage.variable_names
    if not buckets:
        st.info("Only static mini-buckets, with no scale or noise, have one fixed set of buckets.")
        return
    ranked = sorted(buckets, key=lambda variable: _harm(buckets[variable]), reverse=True)
    labels = {str(v): f"{names[v]} ({counted(len(buckets[v].parts), 'part')})" for v in ranked}
    if link.get(_CHOSEN) not in labels:
        link.update({_CHOSEN: None})
    left, right = st.columns([1, 2], gap="medium")
    with right:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            help = "The buckets whose splits lost most come first."
            chosen = int(choice(_CHOSEN, "Bucket", labels, help, width=220))
            st.markdown(_summary(buckets[chosen]), width="stretch")
        if buckets[chosen].parts:
            show_figure(flow_chart(buckets[chosen], names, dark_theme()), key="flow", height=400)
    with left:
        split = sum(len(bucket.parts) > 1 for bucket in buckets.values())
        st.markdown(
            f"**Mean error of each split.** {split:,} of {len(buckets):,} are split.",
            help="A split loses the minimum of the whole bucket less the sum of its messages, here "
            "at the nodes that the run expanded. Arrows are the chosen bucket's messages.",
        )
        errors = {v: bucket.error for v, bucket in buckets.items() if bucket.error}
        messages = tuple((chosen, part.target) for part in buckets[chosen].parts)
        show_figure(tree_chart(diagnosis, errors, dark_theme(), messages), key="split", height=440)
    table = _table(buckets, ranked, names)
    st.markdown("**Every bucket**, the most harmful first.")
    st.dataframe(table, hide_index=True, placeholder="–")
    download_table("Buckets", "buckets.csv", table)


def _harm(bucket: Bucket) -> tuple[float, int, int]:
    error = bucket.error
    return (error.mean, error.missed, len(bucket.parts)) if error else (0, 0, len(bucket.parts))


def _summary(bucket: Bucket) -> str:
    if len(bucket.parts) < 2:
        return "This bucket is not split, so it adds no error."
    if (error := bucket.error) is None:
        return "The run expanded no node of this variable, so the split was never put to the test."
    missed = f", and hid {counted(error.missed, 'dead end')}" if error.missed else ""
    return (
        f"Over {counted(error.size, 'node')}, this split lost **{mean_text(error.mean)}** "
        f"on average and {number_text(error.most)} at most{missed}."
    )


def flow_chart(bucket: Bucket, names: Sequence[str], dark: bool) -> go.Figure:
    """Functions on the left, the mini-buckets that sum them, and where each message goes."""
    palette = colours(dark)
    boxes: dict[object, tuple[str, str]] = {}
    flows: list[tuple[object, object, int, str]] = []
    for number, part in enumerate(bucket.parts):
        boxes[number] = _label("mini-bucket", part.scope, names), "or_node"
        room = max(2, _MOST_FUNCTIONS // len(bucket.parts))
        shown = part.functions if len(part.functions) <= room else part.functions[: room - 1]
        for index, function in enumerate(shown):
            meaning = "and_node" if function.sender is None else "path"
            boxes[number, index] = _function(function, names), meaning
            flows.append(((number, index), number, 1, meaning))
        if rest := len(part.functions) - len(shown):
            boxes[number, "rest"] = f"{rest:,} more functions", "and_node"
            flows.append(((number, "rest"), number, 1, "and_node"))
        target = "a constant" if part.target < 0 else f"to {shortened(names[part.target])}"
        boxes["to", part.target] = target, "path"
        flows.append((number, ("to", part.target), len(shown) + bool(rest), "path"))
    place = {key: index for index, key in enumerate(boxes)}
    sources, targets, sizes, meanings = zip(*flows, strict=True)
    sankey = go.Sankey(
        node={
            "label": [plain_plotly(label) for label, _ in boxes.values()],
            "hoverinfo": "skip",
            "color": [palette[meaning] for _, meaning in boxes.values()],
            "line": {"width": 0},
            "thickness": 12,
            "pad": 14,
        },
        link={
            "source": [place[key] for key in sources],
            "target": [place[key] for key in targets],
            "value": sizes,
            "color": [translucent(palette[meaning], 0.2) for meaning in meanings],
            "hoverinfo": "skip",
        },
        textfont={"size": 13, "color": palette["text"], "shadow": "none"},
    )
    return go.Figure(sankey)


def _function(function: Function, names: Sequence[str]) -> str:
    origin = "table" if function.sender is None else f"from {shortened(names[function.sender])}"
    return _label(origin, function.scope, names)


def _label(what: str, scope: Sequence[int], names: Sequence[str]) -> str:
    """A scope that is too long for the picture is counted. The table lists the mini-buckets'."""
    listed = _scope(scope, names)
    return (
        f"{what} ({listed if len(listed) <= _LONGEST_SCOPE else counted(len(scope), 'variable')})"
    )


def _scope(scope: Sequence[int], names: Sequence[str]) -> str:
    return ", ".join(names[variable] for variable in scope)


def _table(buckets: Mapping[int, Bucket], ranked: list[int], names: Sequence[str]) -> pd.DataFrame:
    rows = []
    for variable in ranked:
        parts, error = buckets[variable]
        targets = ("a constant" if part.target < 0 else names[part.target] for part in parts)
        scopes = " | ".join(_scope(part.scope, names) for part in parts)
        lost = (error.mean, error.most, error.missed) if error else (None, None, None)
        rows.append((names[variable], *lost, ", ".join(targets), scopes))
    headings = ["Bucket", "Mean error", "Most", "Hidden dead ends", "Messages to", "Mini-buckets"]
    return pd.DataFrame(rows, columns=headings)
