"""The algorithms for set partitioning and bisection, as the registry lists them."""

from engine.algorithm import Algorithm
from engine.reinforcement.options import AnnealSettings, TeamSettings
from engine.reinforcement.problems import Bisection, SetPartitioning

LEARNING = (
    Algorithm(
        "reinforce",
        "Reinforcement with repair",
        "A team of random units proposes, a repair makes that legal, and the reward teaches them.",
        TeamSettings,
        "engine.reinforcement.solvers:reinforce",
        steppable=False,
        problems=(SetPartitioning, Bisection),
    ),
    Algorithm(
        "anneal",
        "Simulated annealing",
        "Flips one unit at a time, pays a penalty for violations, and accepts less as it cools.",
        AnnealSettings,
        "engine.reinforcement.solvers:anneal",
        steppable=False,
        problems=(SetPartitioning, Bisection),
    ),
)
