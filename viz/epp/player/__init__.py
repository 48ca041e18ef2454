"""The belief, request by request, under the player's transport."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from engine.epp.inference import Frame
from engine.epp.likelihood import Likelihood
from engine.epp.requests import Labels, Pairs
from engine.epp.settings import PriorSettings
from engine.epp.space import Space
from viz.player.component import frame, module_component, timeline

_HERE = Path(__file__).parent


def pack(
    space: Space,
    pairs: Pairs,
    frames: Sequence[Frame],
    *,
    truth: Labels | None,
    true_p: float | None,
    by_hand: Sequence[int],
    depth: int,
) -> bytes:
    """For `story.js`: JSON, then each frame's posterior over p, then its pairs in percent."""
    beliefs = [one.belief for one in frames]
    final = beliefs[-1].partitions[0]
    header = {
        "names": space.names,
        "groupNames": space.group_names,
        "named": not space.allowed.all(),
        "exact": beliefs[0].exact,
        "chance": Likelihood(space.sizes, PriorSettings()).chance,
        "grid": beliefs[0].p_grid.tolist(),
        "truth": None if truth is None else truth.tolist(),
        "trueP": true_p,
        "order": np.argsort(final if truth is None else truth, kind="stable").tolist(),
        "depth": depth,
        "frames": [
            {
                "seen": one.seen,
                "pair": pairs[one.seen - 1].tolist() if one.seen else None,
                "byHand": one.seen - 1 in by_hand,
                "mean": one.belief.p_mean,
                "interval": one.belief.p_interval,
                "partitions": [labels.tolist() for labels in one.belief.partitions],
                "probabilities": one.belief.probabilities,
                "omaGroups": one.oma_groups,
                "omaStates": one.oma_states,
            }
            for one in frames
        ],
    }
    over_p = np.array([belief.p_posterior for belief in beliefs], "<f4")
    together = np.rint(100 * np.array([belief.together for belief in beliefs])).astype(np.uint8)
    return frame(header, over_p.tobytes() + together.tobytes())


def belief_player(data: bytes, *, key: str, seen: int, autoplay: bool, height: int) -> int:
    """Open after `seen` requests. Returns how many had been seen when the user last rested."""
    component = module_component("belief_player", _HERE / "player.js", _HERE / "player.css")
    return timeline(component, data, key=key, step=seen, autoplay=autoplay, height=height)
