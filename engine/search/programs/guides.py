"""A search of a 0-1 program, put together from its settings."""

from engine.errors import InputError
from engine.model.network import CostNetwork
from engine.monitor import Stopped
from engine.search.options import GuidedSettings
from engine.search.programs.branching import Branching, FreeBranching, TreeBranching
from engine.search.programs.searches import ProgramGuide
from engine.search.programs.space import Rules
from engine.structure.pseudo_tree import PseudoTree


def program_guide(
    network: CostNetwork, tree: PseudoTree, settings: GuidedSettings, chain: bool, stopped: Stopped
) -> ProgramGuide:
    if settings.ordering == "dso":
        raise InputError("ordering dso is not offered for a 0-1 program; use static, pvo or dvo")
    dynamic = settings.ordering != "static"
    rules = Rules(settings.heuristic == "lp", dynamic or settings.unit_resolution, dynamic)
    branching: Branching
    if settings.ordering == "dvo":
        order, branching = network.free, FreeBranching(len(network.free), splits=not chain)
    else:
        order, branching = tree.order, TreeBranching(tree, chains=dynamic)
    return ProgramGuide(network, order, branching, rules, settings.caches, stopped)
