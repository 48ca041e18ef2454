"""Seeded random problems, after sections 2.5, 3.6 and 5.7 of Marinescu (2008)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from engine.model.generators import constraints, probabilistic, programs
from engine.model.network import CostNetwork
from engine.settings import Settings

__all__ = ["GENERATORS", "Generator"]

P = TypeVar("P", covariant=True)


@dataclass(frozen=True)
class Generator(Generic[P]):
    """`build` takes an instance of `settings`, and gives the same problem for the same one."""

    name: str
    title: str
    summary: str
    settings: type[Settings]
    build: Callable[[Any], P]


GENERATORS: dict[str, Generator[CostNetwork]] = {
    generator.name: generator
    for generator in (
        Generator(
            "bayes",
            "Random Bayesian network",
            "n variables with k values, of which c have p random parents and a random table.",
            probabilistic.BayesSettings,
            probabilistic.random_bayes,
        ),
        Generator(
            "noisy-or",
            "Noisy-OR network",
            "Any parent that is on may turn its child on, as diseases cause symptoms.",
            probabilistic.NoisyOrSettings,
            probabilistic.noisy_or,
        ),
        Generator(
            "grid",
            "Grid",
            "Each cell depends on those above it and to its left, some of them with certainty.",
            probabilistic.GridSettings,
            probabilistic.grid,
        ),
        Generator(
            "coding",
            "Coding network",
            "Recover a message from its bits and parity checks, sent over a noisy channel.",
            probabilistic.CodingSettings,
            probabilistic.coding,
        ),
        Generator(
            "wcsp",
            "Random weighted CSP",
            "Tables of random whole costs over random variables, with some tuples forbidden.",
            constraints.WcspSettings,
            constraints.random_wcsp,
        ),
        Generator(
            "colouring",
            "Graph colouring",
            "Colour a random graph so that as few edges as possible join equal colours.",
            constraints.ColouringSettings,
            constraints.colouring,
        ),
        Generator(
            "auction",
            "Combinatorial auction",
            "A 0-1 program: accept the bids of greatest total price that share no good.",
            programs.AuctionSettings,
            programs.auction,
        ),
        Generator(
            "warehouses",
            "Warehouse location",
            "A 0-1 program: open warehouses, and supply every store from one, at least cost.",
            programs.WarehouseSettings,
            programs.warehouses,
        ),
        Generator(
            "max-sat",
            "Decomposable MAX-SAT",
            "Blocks of weighted clauses that share few variables. Falsify the least weight.",
            programs.MaxSatSettings,
            programs.max_sat,
        ),
    )
}
