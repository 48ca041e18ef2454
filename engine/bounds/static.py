"""The static mini-bucket heuristic (Kask and Dechter 2001; Marinescu 2008, section 3.4).

Elimination runs once, before the search. The estimate for an OR node is the sum of the messages
that start in its subtree and land above it, since every variable in those is already assigned.
"""

from collections.abc import Sequence

from engine.bounds.plan import Plan
from engine.model.network import CostTable
from engine.structure.pseudo_tree import NO_PARENT


class StaticMiniBuckets:
    admissible = True

    def __init__(self, plan: Plan, messages: Sequence[CostTable]) -> None:
        self.plan = plan
        self.messages = messages
        tree = plan.tree
        # Constant messages leave every subtree above their source, so they are summed once.
        self.constants = [0.0] * (len(tree.parents) + 1)
        self.leaving: list[list[CostTable]] = [[] for _ in tree.parents]
        landing_first = sorted(
            zip(plan.mini_buckets, messages, strict=True),
            key=lambda pair: tree.depths[pair[0].target],
        )
        for mini, message in landing_first:
            variable = mini.variable
            if mini.target == NO_PARENT:
                self.constants[variable] += float(message.costs)
                continue
            while variable != mini.target:
                self.leaving[variable].append(message)
                variable = tree.parents[variable]
        for variable in reversed(tree.order):
            self.constants[tree.parents[variable]] += self.constants[variable]

    def estimate(self, variable: int, assignment: Sequence[int]) -> float:
        total = self.constants[variable]
        for message in self.leaving[variable]:
            total += message.cost(assignment)
        return total
