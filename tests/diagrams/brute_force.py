"""The optimal solutions, found by trying every assignment."""

import numpy as np

from tests.oracle import all_costs


def optima(network):
    costs = all_costs(network)
    tied = np.isfinite(costs) & (costs <= costs.min() + 1e-9)
    return set(map(tuple, np.argwhere(tied).tolist()))
