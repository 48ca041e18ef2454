"""How an algorithm is described to the registry."""

from dataclasses import dataclass

from engine.model.network import CostNetwork
from engine.settings import Settings


@dataclass(frozen=True)
class Algorithm:
    """`function(problem, settings, record, monitor)` gives a `Result`.

    It is named as "module:function" so that listing the algorithms imports none of them. One that
    is `steppable` records up to `record` events for the search player.
    """

    name: str
    title: str
    summary: str
    settings: type[Settings]
    function: str
    steppable: bool = True
    problems: tuple[type, ...] = (CostNetwork,)
