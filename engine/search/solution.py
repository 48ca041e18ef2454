"""Solution trees that share their parts, so that keeping one costs constant time."""

from typing import Optional

# (variable, value, first, second): that choice together with two other solutions. A variable of −1
# chooses nothing and only joins the two. None is the empty solution.
Solution = Optional[tuple[int, int, "Solution", "Solution"]]  # noqa: UP045


def joined(first: Solution, second: Solution) -> Solution:
    return second if first is None else (-1, -1, first, second)


def fill_in(solution: Solution, assignment: list[int]) -> list[int]:
    """Write the choices of `solution` into `assignment`, and return that."""
    waiting = [solution]
    while waiting:
        if (cell := waiting.pop()) is not None:
            variable, value, *others = cell
            waiting.extend(others)
            if variable >= 0:
                assignment[variable] = value
    return assignment
