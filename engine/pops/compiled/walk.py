"""One depth-first walk that is PopsSample, DFS, LDS or iterative broadening, by its `Policy`."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

FULL_CONFIDENCE = 100.0
UNLIMITED = 2**62
RANDOM_MODULUS = 2**31 - 1
# The log h of a choice that is not, or no longer, on offer.
ABSENT = -math.inf

# The cells of `Tree.counts`.
DEPTH, NODES, CUT, RANDOM = range(4)
# Why a walk returns. The last five are reported only to a caller that is stepping.
PAUSED, SOLVED, FINISHED, OPENED, ENTERED, REFUSED, UNDONE, LEFT = range(8)


class Rules(NamedTuple):
    """What the walk needs of a problem. Each function takes the problem's state first.

    `weigh_variables(state, out)` writes each variable's log h and returns the best variable.
    `weigh_values(state, variable, out)` writes each value's log h.
    `assign(state, variable, value)` propagates, and returns a lower bound on the cost: infinite
    at a dead end, exact at a leaf. `undo(state, variable, value)` takes the last one back.
    """

    weigh_variables: Callable[[Any, Floats], int]
    weigh_values: Callable[[Any, int, Floats], None]
    assign: Callable[[Any, int, int], float]
    undo: Callable[[Any, int, int], None]


class Policy(NamedTuple):
    """Which of a node's values are tried, and in which order. The default is plain DFS."""

    piece: float = 1.0
    confidence: float = FULL_CONFIDENCE
    draw_values: bool = False
    draw_variables: bool = False
    discrepancies: int = UNLIMITED
    breadth: int = UNLIMITED


class Tree(NamedTuple):
    """The current path, by depth. A variable or value of −1 has not been chosen yet."""

    variable: Integers
    value: Integers
    tried: Integers
    discrepancies: Integers
    covered: Floats
    bound: Floats
    log_h: Floats
    variable_log_h: Floats
    counts: Integers


def confidence_at(confidence: float, depth: int, height: int) -> float:
    """Confidence rises in a straight line from the root to 100 at the leaves."""
    return confidence + max(0.0, FULL_CONFIDENCE - confidence) * depth / max(height, 1)


def uniform(counts: Integers) -> float:
    """A number in (0, 1) from Lehmer's generator, which is the same compiled or not."""
    counts[RANDOM] = counts[RANDOM] * 48271 % RANDOM_MODULUS
    return float(counts[RANDOM] / RANDOM_MODULUS)


def best_of(log_h: Floats) -> int:
    """The first choice with the highest h, or −1 if none is on offer."""
    best, top = -1, ABSENT
    for choice in range(len(log_h)):
        if log_h[choice] > top:
            best, top = choice, log_h[choice]
    return best


def pick(log_h: Floats, confidence: float, draw: bool, counts: Integers) -> tuple[int, float]:
    """The best choice, or one drawn in proportion to h^confidence, and its share of the pie."""
    best = best_of(log_h)
    total = 0.0
    for choice in range(len(log_h)):
        if log_h[choice] > ABSENT:
            total += math.exp(confidence * (log_h[choice] - log_h[best]))
    if draw:
        dart = uniform(counts) * total
        for choice in range(len(log_h)):
            if log_h[choice] > ABSENT:
                weight = math.exp(confidence * (log_h[choice] - log_h[best]))
                dart -= weight
                if dart < 0:
                    return choice, weight / total
    return best, 1 / total


def may_try_another(tree: Tree, policy: Policy, depth: int) -> bool:
    """A node's second value is one discrepancy, its third is two, and so on."""
    tried = tree.tried[depth]
    return bool(
        (policy.piece >= 1 or tree.covered[depth] <= policy.piece)
        and tried < policy.breadth
        and tree.discrepancies[depth] + tried <= policy.discrepancies
    )


def take_value(tree: Tree, policy: Policy, depth: int, confidence: float) -> int:
    value, share = pick(tree.log_h[depth], confidence, policy.draw_values, tree.counts)
    tree.log_h[depth, value] = ABSENT
    tree.covered[depth] += share * (1 - tree.covered[depth])
    tree.discrepancies[depth + 1] = tree.discrepancies[depth] + tree.tried[depth]
    tree.tried[depth] += 1
    tree.value[depth] = value
    tree.counts[NODES] += 1
    return value


Walk = Callable[[Any, Tree, Policy, float, int, bool], int]


def walker(rules: Rules) -> Walk:
    """The walk for one kind of problem."""
    weigh_variables, weigh_values, assign, undo = rules

    def walk(
        state: Any, tree: Tree, policy: Policy, ceiling: float, pause_at: int, stepping: bool
    ) -> int:
        """Go on until a solution under `ceiling`, the end, or node number `pause_at`."""
        height, counts = len(tree.variable), tree.counts
        while counts[DEPTH] >= 0:
            depth = counts[DEPTH]
            confidence = confidence_at(policy.confidence, depth, height)
            if tree.variable[depth] < 0:
                variable = weigh_variables(state, tree.variable_log_h)
                if policy.draw_variables:
                    variable = pick(tree.variable_log_h, confidence, True, counts)[0]
                weigh_values(state, variable, tree.log_h[depth])
                tree.variable[depth], tree.tried[depth], tree.covered[depth] = variable, 0, 0.0
                event = OPENED
            elif tree.value[depth] >= 0:
                undo(state, tree.variable[depth], tree.value[depth])
                tree.value[depth] = -1
                event = UNDONE
            else:
                promising = tree.bound[depth] < ceiling and best_of(tree.log_h[depth]) >= 0
                if not (promising and may_try_another(tree, policy, depth)):
                    counts[CUT] += promising
                    tree.variable[depth] = -1
                    counts[DEPTH] -= 1
                    event = LEFT
                elif counts[NODES] >= pause_at:
                    return PAUSED
                else:
                    value = take_value(tree, policy, depth, confidence)
                    tree.bound[depth + 1] = assign(state, tree.variable[depth], value)
                    if tree.bound[depth + 1] >= ceiling:
                        event = REFUSED
                    elif depth + 1 == height:
                        return SOLVED
                    else:
                        counts[DEPTH] += 1
                        event = ENTERED
            if stepping:
                return event
        return FINISHED

    return walk
