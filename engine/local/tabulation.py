"""Penalties and messages belong to table entries, so a 0-1 program's constraints become tables."""

import dataclasses
import math

import numpy as np

from engine.errors import InputError
from engine.model.constraints import Clause, Constraint
from engine.model.network import CostNetwork, CostTable

MOST_ENTRIES = 2**24


def tabulated(network: CostNetwork) -> CostNetwork:
    """The same problem with tables only."""
    if not network.constraints:
        return network
    constraints = network.free_constraints
    if sum(2 ** len(constraint.scope) for constraint in constraints) > MOST_ENTRIES:
        widest = max(len(constraint.scope) for constraint in constraints)
        raise InputError(
            f"local search and IJGP work on tables, and this model's constraints, of up to "
            f"{widest:,} variables, would fill over {MOST_ENTRIES:,} entries; use an exact search"
        )
    tables = (*network.tables, *map(_table, constraints))
    return dataclasses.replace(network, tables=tables, constraints=())


def _table(constraint: Constraint) -> CostTable:
    if isinstance(constraint, Clause):
        costs = np.zeros([2] * len(constraint.scope))
        costs[tuple(1 - sign for sign in constraint.signs)] = constraint.weight
        return CostTable(constraint.scope, costs)
    sums = np.zeros(())
    for coefficient in constraint.coefficients:
        sums = np.add.outer(sums, [0.0, coefficient])
    low, high = constraint.limits
    return CostTable(constraint.scope, np.where((low <= sums) & (sums <= high), 0.0, math.inf))
