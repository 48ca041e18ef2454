"""The arrays that a walk reads and writes. All tables lie end to end; an entry is an index."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Reals = NDArray[np.float64]

# What a forbidden entry costs in the evaluation, in units (Hutter, Hoos and Stützle 2005).
FORBIDDEN = 10_000.0
# The evaluation is in whole ticks, so cached scores never drift from recomputed ones.
TICKS_PER_UNIT = 2.0**22

# Methods.
GUIDED, LAGRANGIAN, STOCHASTIC = range(3)
# Kinds of step. The flip loop takes the first four.
FLIP, SAMPLE, PENALISE, SMOOTH, START, RESTART, ITERATION = range(7)
# Places in `State.counts`. The last three describe the latest step.
STEPS, FLIPS, OPTIMA, UNSMOOTHED, SCORED, IMPROVING, PENALISED, VIOLATED, RANDOM = range(9)
KIND, VARIABLE, OLD_VALUE = range(9, 12)
COUNTS = 12


class Model(NamedTuple):
    """The network. A link joins a table to a variable of its scope.

    `first_*` give each owner's range: from its own place to the next one's.
    """

    costs: Reals
    floors: Reals
    first_value: Integers
    first_link: Integers
    link_table: Integers
    link_variable: Integers
    link_stride: Integers
    first_membership: Integers
    memberships: Integers
    unit: float


class Rules(NamedTuple):
    """`weight` is the ticks for one penalty, and no entry's penalty weighs over `heaviest`."""

    method: int
    objective: bool
    best_improvement: bool
    caching: bool
    weight: float
    heaviest: float
    smoothing: float
    smoothing_interval: int
    noise: float


class State(NamedTuple):
    """Where the walk stands.

    `weights` is each entry's share of the evaluation. A value's score is the sum of the weights
    that its variable's tables would have with that value, and a variable's gain is how far its best
    score lies under its present one. `improving` lists those with a gain, and `places` finds them
    in it. `finite_cost` holds the sum of the active entries that are not forbidden.
    """

    values: Integers
    active: Integers
    utilities: Reals
    penalties: Reals
    penalised: Integers
    weights: Integers
    scores: Integers
    gains: Integers
    improving: Integers
    places: Integers
    counts: Integers
    finite_cost: Reals
