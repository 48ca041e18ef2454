"""The incomplete methods, as the registry lists them."""

from engine.algorithm import Algorithm
from engine.local import options

LOCAL = (
    Algorithm(
        "gls+",
        "GLS+",
        "Guided local search that also weighs the cost, forgets slowly and starts well.",
        options.GuidedPlusSettings,
        "engine.local.solvers:walk",
        steppable=False,
    ),
    Algorithm(
        "gls",
        "GLS",
        "Guided local search. Penalises the worst entries of each local optimum, and avoids them.",
        options.OriginalSettings,
        "engine.local.solvers:walk",
        steppable=False,
    ),
    Algorithm(
        "dlm",
        "DLM",
        "Discrete Lagrangian multipliers. Penalises every costly entry of each local optimum.",
        options.LagrangianSettings,
        "engine.local.solvers:walk",
        steppable=False,
    ),
    Algorithm(
        "gsts",
        "Greedy + sampling",
        "Mixes greedy flips with Gibbs sampling (stochastic simulation), and restarts.",
        options.StochasticSettings,
        "engine.local.solvers:walk",
        steppable=False,
    ),
    Algorithm(
        "ijgp",
        "IJGP",
        "Iterative join-graph propagation. Passes max-product messages between small clusters.",
        options.PropagationSettings,
        "engine.local.solvers:ijgp",
        steppable=False,
    ),
)
