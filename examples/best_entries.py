"""A heuristic of your own. Try it with: searchlens --plugin examples/best_entries.py"""

from typing import Any


def estimate(node: Any) -> float:
    """A guess at the least cost of the subproblem below `node`."""
    total = 0.0
    alone: dict[int, Any] = {}
    for table in node.tables:  # The values above the node are already filled in.
        if len(table.scope) == 1:  # Tables on one variable must agree on its value.
            alone[table.scope[0]] = alone.get(table.scope[0], 0.0) + table.costs
        else:  # Any other table gets its best entry.
            total += table.costs.min()
    return float(total + sum(costs.min() for costs in alone.values()))
