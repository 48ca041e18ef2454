"""The search player: a recorded search, stepped in the browser."""

from pathlib import Path
from typing import NamedTuple

import streamlit as st

from engine.search.events import Trace
from viz.player.component import frame, module_component, timeline
from viz.player.packing import pack

__all__ = ["LAST_TICK", "PairLabels", "pair_player", "search_player"]

ENTRY = Path(__file__).parent / "player.js"
STYLES = (ENTRY.with_name("player.css"), ENTRY.parent / "panels" / "panels.css")
LAST_TICK = 2**31 - 1


def search_player(
    trace: Trace, *, key: str, step: int = 0, autoplay: bool = False, height: int = 600
) -> int:
    """Show a trace at the step holding the event `step`, and return the event where it rests.

    Changing `step` seeks. The position comes back, with a rerun, only once the user has paused.
    """
    if len(trace.events) == 0:
        st.info("This run recorded no steps.")
        return 0
    component = module_component("search_player", ENTRY, *STYLES)
    return timeline(
        component, pack(trace), key=key, step=int(step), autoplay=autoplay, height=height
    )


class PairLabels(NamedTuple):
    """Plain text for each side, and the decision at which they part, counted from 1, if they do."""

    titles: tuple[str, str]
    outcomes: tuple[str, str]
    parting: int | None
    sentence: str


def pair_player(
    one: Trace, other: Trace, labels: PairLabels, *, key: str, step: int = 0, height: int = 600
) -> int:
    """Show two traces on one clock. Positions are its ticks, and the last is `LAST_TICK`."""
    first, second = pack(one), pack(other)
    data = frame(labels._asdict() | {"split": len(first), "end": LAST_TICK}, first + second)
    entry = ENTRY.with_name("pair.js")
    component = module_component("pair_player", entry, *STYLES, entry.with_suffix(".css"))
    return timeline(component, data, key=key, step=step, autoplay=False, height=height)
