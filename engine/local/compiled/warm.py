"""Calls every kernel of this package once."""

import numpy as np

from engine.local.options import GuidedPlusSettings
from engine.local.walk import Walk
from engine.model.network import CostNetwork, CostTable


def warm_up() -> None:
    walk = Walk(CostNetwork((2, 2), (CostTable((0, 1), np.eye(2)),)), GuidedPlusSettings())
    walk.use_compiled()
    walk.jump()
    walk.advance(1)
