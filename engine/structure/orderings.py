"""Greedy elimination orderings.

Eliminating a variable joins all its neighbours. Min-fill takes next the variable that adds the
fewest edges, and min-degree the one with the fewest neighbours. An ordering here lists variables
as they are eliminated, so its last variable becomes the root of the pseudo tree.
"""

import heapq
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import combinations

from engine.structure.primal import Graph


class MinDegree:
    """A graph under elimination, and the score of each variable in it. Lower goes first."""

    def __init__(self, graph: Graph) -> None:
        self.graph = {variable: set(neighbours) for variable, neighbours in graph.items()}

    def score(self, variable: int) -> int:
        return len(self.graph[variable])

    def eliminate(self, variable: int) -> Iterable[int]:
        """Remove `variable`, and return those whose score may have changed."""
        neighbours = self.graph.pop(variable)
        for neighbour in neighbours:
            self.graph[neighbour] |= neighbours
            self.graph[neighbour] -= {variable, neighbour}
        return neighbours


class MinFill(MinDegree):
    """Keeps each variable's number of non-adjacent pairs of neighbours up to date."""

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph)
        self.fill = {
            variable: sum(len(around) - 1 - len(around & graph[other]) for other in around) // 2
            for variable, around in graph.items()
        }

    def score(self, variable: int) -> int:
        return self.fill[variable]

    def eliminate(self, variable: int) -> Iterable[int]:
        graph, fill = self.graph, self.fill
        neighbours = graph[variable]
        changed = set(neighbours)
        for first, second in combinations(neighbours, 2) if fill[variable] else ():
            if second not in graph[first]:
                changed |= self._join(first, second)
        for neighbour in neighbours:
            fill[neighbour] -= len(graph[neighbour]) - len(neighbours)
            graph[neighbour].remove(variable)
        del graph[variable]
        return changed - {variable}

    def _join(self, first: int, second: int) -> set[int]:
        common = self.graph[first] & self.graph[second]
        for variable in common:
            self.fill[variable] -= 1
        for one, other in ((first, second), (second, first)):
            self.fill[one] += len(self.graph[one]) - len(common)
            self.graph[one].add(other)
        return common


def greedy_ordering(
    rule: MinDegree,
    ties: Sequence[int],
    keep: Collection[int] = (),
    stopped: Callable[[], bool] = lambda: False,
) -> list[int]:
    """Eliminate all variables but `keep`, the lowest score first and then the lowest of `ties`.

    Once `stopped`, the rest follow by their current scores: a poor ordering, but a valid one.
    """

    def entry(variable: int) -> tuple[int, int, int]:
        return rule.score(variable), ties[variable], variable

    waiting = set(rule.graph) - set(keep)
    queue = sorted(map(entry, waiting))
    ordering = []
    while waiting and not stopped():
        score, _, variable = heapq.heappop(queue)
        if variable in waiting and score == rule.score(variable):
            ordering.append(variable)
            waiting.remove(variable)
            for other in rule.eliminate(variable):
                heapq.heappush(queue, entry(other))
    return ordering + sorted(waiting, key=entry)
