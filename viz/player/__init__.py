"""The search player: a recorded search, stepped in the browser."""

from pathlib import Path

import streamlit as st

from engine.search.events import Trace
from viz.player.component import module_component, timeline
from viz.player.packing import pack

__all__ = ["search_player"]

ENTRY = Path(__file__).parent / "player.js"
STYLES = (ENTRY.with_name("player.css"), ENTRY.parent / "panels" / "panels.css")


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
