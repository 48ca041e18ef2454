"""The exact algorithms, as the registry lists them."""

from engine.algorithm import Algorithm
from engine.diagrams.options import DiagramSettings
from engine.search import options

EXACT = (
    Algorithm(
        "aobb",
        "AND/OR branch and bound",
        "Depth first. Solves independent parts separately, prunes by bounds and caches by context.",
        options.DepthFirstSettings,
        "engine.search.solvers:aobb",
    ),
    Algorithm(
        "aobf",
        "AND/OR best first",
        "Always extends the most promising partial solution. Fewest nodes, most memory.",
        options.BestFirstSettings,
        "engine.search.solvers:aobf",
    ),
    Algorithm(
        "bb",
        "OR branch and bound",
        "Assigns the variables in one chain, blind to independent parts.",
        options.GuidedSettings,
        "engine.search.solvers:bb",
    ),
    Algorithm(
        "bbbt",
        "Bucket-tree search (BBBT)",
        "OR search that bounds every value of every variable at each node, and removes the worst.",
        options.BucketTreeSettings,
        "engine.search.solvers:bbbt",
    ),
    Algorithm(
        "aomdd",
        "All optima (AOMDD)",
        "Branch and bound that keeps ties, and compiles every optimal solution into a diagram.",
        DiagramSettings,
        "engine.diagrams.solver:aomdd",
    ),
    Algorithm(
        "exhaustive",
        "Exhaustive traversal",
        "Visits the whole AND/OR tree, or with a cache the whole graph, and never prunes.",
        options.TraversalSettings,
        "engine.search.solvers:exhaustive",
    ),
    Algorithm(
        "be",
        "Bucket elimination",
        "No search: eliminates one variable at a time, in memory exponential in the width.",
        options.EliminationSettings,
        "engine.search.solvers:be",
        steppable=False,
    ),
    Algorithm(
        "auto",
        "Automatic",
        "Starts cheap, and strengthens its heuristic as the problem proves hard.",
        options.AutoSettings,
        "engine.search.auto:auto",
        steppable=False,
    ),
)
