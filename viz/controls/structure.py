"""An instance's pseudo tree, with its figures and its picture."""

import math
import time

import pandas as pd
import streamlit as st

from engine.model.constraints import Clause
from engine.model.network import CostNetwork
from engine.model.programs import constraint_text
from engine.search.programs.trees import program_tree
from engine.structure.pseudo_tree import PseudoTree
from engine.structure.sizes import space_sizes
from engine.structure.trees import TreeSettings
from viz.controls.downloads import download_table
from viz.controls.memory import remembered
from viz.controls.messages import show_note
from viz.graphs.structure import drawn_variables, primal_drawing, structure_picture
from viz.lessons.place import height_left
from viz.text import count_text, number_text

_ORDERING_SECONDS = 15
_MOST_LISTED = 5000


def pseudo_tree(network: CostNetwork, settings: TreeSettings) -> PseudoTree:
    def build() -> tuple[PseudoTree, bool]:
        deadline = time.monotonic() + _ORDERING_SECONDS
        with st.spinner("Ordering the variables"):
            tree = program_tree(network, settings, lambda: time.monotonic() > deadline)
        return tree, time.monotonic() > deadline

    tree, cut_short = remembered("tree", (network.fingerprint, settings), build)
    if cut_short:
        show_note(f"Ordering stopped after {_ORDERING_SECONDS} s. This is the best tree by then.")
    return tree


def show_hardness(network: CostNetwork, tree: PseudoTree) -> None:
    sizes = remembered("sizes", tree, lambda: space_sizes(network, tree))
    figures = (
        ("Induced width", tree.width, "The largest context. A full cache is exponential in it."),
        ("Height", tree.height, "Arcs on the longest branch. Tree search is exponential in it."),
        ("OR tree", sizes.or_tree, "AND nodes if the variables are searched in one line."),
        ("AND/OR tree", sizes.and_or_tree, "AND nodes once independent parts are searched apart."),
        ("Context-minimal graph", sizes.context_minimal, "AND nodes once equal contexts merge."),
    )
    for column, (label, count, help) in zip(st.columns(len(figures)), figures, strict=True):
        column.metric(label, count_text(count), help=help)


def show_structure(
    network: CostNetwork, tree: PseudoTree, *, induced: bool, back_arcs: bool, height: int
) -> None:
    if not tree.order:
        st.info("Every variable is observed or has one value, so nothing is left to draw.")
        return
    variables = drawn_variables(tree)
    drawing = remembered(
        "drawing", (network.fingerprint, variables), lambda: primal_drawing(network, variables)
    )
    picture = remembered(
        "picture",
        (tree, induced, back_arcs),
        lambda: structure_picture(network, tree, drawing, induced=induced, back_arcs=back_arcs),
    )
    st.iframe(picture.html, height=height_left(height), alt="The primal graph and the pseudo tree")
    if picture.omissions:
        st.caption(" ".join(picture.omissions))


def show_constraints(network: CostNetwork) -> None:
    """A 0-1 program's rows and clauses, written out."""
    if not network.constraints:
        return
    help = "Each joins all its variables in the constraint graph."
    st.subheader("Constraints", anchor=False, help=help)
    rows = []
    for number, one in enumerate(network.constraints[:_MOST_LISTED], 1):
        name, weight = (
            (str(number), one.weight) if isinstance(one, Clause) else (one.name, math.inf)
        )
        cost = "forbidden" if weight == math.inf else number_text(weight)
        rows.append((name, constraint_text(network, one), cost))
    table = pd.DataFrame(rows, columns=["Name", "Constraint", "If broken"])
    st.dataframe(table, hide_index=True)
    download_table("Constraints", "constraints.csv", table)
    if len(rows) < len(network.constraints):
        st.caption(f"These are the first {len(rows):,} of {len(network.constraints):,}.")
