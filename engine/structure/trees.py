"""The ways to choose a pseudo tree for a network."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from engine.errors import InputError
from engine.model.network import CostNetwork
from engine.settings import SeededSettings, setting, unknown_name
from engine.structure.orderings import MinDegree, MinFill, greedy_ordering
from engine.structure.primal import Graph, primal_graph
from engine.structure.pseudo_tree import PseudoTree, chain_of, tree_of_ordering

TREES = {
    "min-fill": "Min-fill",
    "min-degree": "Min-degree",
    "separator": "Separator bisection",
    "given": "An order that I type",
    "chain": "Chain (plain OR search)",
}


@dataclass(frozen=True)
class TreeSettings(SeededSettings):
    tree: str = setting(
        "min-fill",
        "Pseudo tree",
        "Min-fill tends to give the smallest contexts, and bisection the lowest tree.",
        choices=TREES,
        advanced=True,
    )
    order: str = setting(
        "",
        "Order",
        "For a typed order or a chain: variables from the top down. Min-fill places the rest.",
        advanced=True,
    )
    restarts: int = setting(
        4,
        "Ordering restarts",
        "Orderings tried, each with its own random ties. The one with the smallest tables is kept.",
        low=1,
        high=1_000_000,
        advanced=True,
    )


def build_pseudo_tree(
    network: CostNetwork, settings: TreeSettings, stopped: Callable[[], bool] = lambda: False
) -> PseudoTree:
    """The best of `settings.restarts` trees, or of those made before `stopped`."""
    graph = primal_graph(network)
    trees = (
        tree_of_ordering(graph, ordering, len(network.domains))
        for ordering in _orderings(network, graph, settings, stopped)
    )
    if settings.tree == "separator":
        return min(trees, key=lambda tree: (tree.height, tree.width))
    best = min(trees, key=lambda tree: tree.bucket_entries(network.domains))
    return chain_of(graph, best) if settings.tree == "chain" else best


def _orderings(
    network: CostNetwork, graph: Graph, settings: TreeSettings, stopped: Callable[[], bool]
) -> Iterator[list[int]]:
    random = np.random.default_rng(settings.seed)
    typed = typed_order(network, settings.order) if settings.tree in ("given", "chain") else []
    for _ in range(settings.restarts):
        if settings.tree == "separator":
            from engine.structure.separators import separator_ordering

            yield separator_ordering(graph, int(random.integers(2**31 - 1)))
        else:
            rule = MinDegree(graph) if settings.tree == "min-degree" else MinFill(graph)
            ties = random.permutation(len(network.domains)).tolist()
            yield greedy_ordering(rule, ties, typed, stopped) + typed[::-1]
        if stopped():
            return


def typed_order(network: CostNetwork, text: str) -> list[int]:
    """The free variables that `text` lists, by name or index, with commas or spaces between."""
    by_name = {network.variable_name(v): v for v in range(len(network.domains))}
    order: dict[int, None] = {}
    for piece in re.split(r"[,;\n]", text):
        for word in [piece.strip()] if piece.strip() in by_name else piece.split():
            variable = by_name.get(word, int(word) if re.fullmatch(r"[0-9]{1,9}", word) else -1)
            if not 0 <= variable < len(network.domains):
                raise InputError(f"the order has an {unknown_name('variable', word, by_name)}")
            if variable in order:
                raise InputError(f"the order lists {network.variable_name(variable)} twice")
            order[variable] = None
    return [variable for variable in order if variable not in network.fixed]
