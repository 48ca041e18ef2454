"""Calls every kernel of this package once."""

import math

import numpy as np

from engine.bounds.plan import plan_mini_buckets
from engine.model.network import CostNetwork, CostTable
from engine.run import Goal
from engine.search.backend import Brief
from engine.search.cache import CacheMode, cache_layout
from engine.search.compiled.backend import CompiledMiniBuckets
from engine.search.compiled.cache import new_cache, rebuilt
from engine.search.compiled.min_fill import CompiledMinFill
from engine.search.recorder import Recorder
from engine.structure.trees import TreeSettings, build_pseudo_tree


def warm_up() -> None:
    network = CostNetwork((2, 2), (CostTable((0, 1), np.eye(2)),))
    tree = build_pseudo_tree(network, TreeSettings(annealing=1), fast=CompiledMinFill)
    guide = CompiledMiniBuckets(plan_mini_buckets(network, tree, 2), True, lambda: False)
    guide.beam(1, math.inf, lambda: False)
    layout = cache_layout(tree, network.domains, CacheMode.parse("full"))
    brief = Brief(layout, 1, Goal(math.inf, math.inf), 0.0, Recorder())
    search = guide.depth_first(brief)
    search.advance(2)
    search.collect_cells()
    rebuilt(new_cache(layout, 1))
    guide.best_first(brief).advance(2)
