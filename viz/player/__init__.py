"""The search player: a recorded search, stepped in the browser."""

from pathlib import Path
from typing import NamedTuple

import streamlit as st

from engine.search.events import Trace
from viz.player.component import Module, frame, timeline
from viz.player.event_table import HEADER, event_rows
from viz.player.export import Heading, export_buttons
from viz.player.packing import pack

__all__ = ["LAST_TICK", "PLAYER", "PairLabels", "pair_player", "search_player"]

_HERE = Path(__file__).parent
_STYLES = [_HERE / name for name in ("player.css", "panels/panels.css", "lecture/lecture.css")]
PLAYER = Module("search_player", _HERE / "player.js", *_STYLES)
_PAIR = Module("pair_player", _HERE / "pair.js", *_STYLES, _HERE / "pair.css")
LAST_TICK = 2**31 - 1


def search_player(
    trace: Trace,
    *,
    key: str,
    step: int = 0,
    autoplay: bool = False,
    height: int = 600,
    heading: Heading | None = None,
) -> int:
    """Show a trace at the step holding the event `step`, and return the event where it rests.

    Changing `step` seeks. The position comes back, with a rerun, only once the user has paused.
    With a `heading`, the run can be exported.
    """
    if len(trace.events) == 0:
        st.info("This run recorded no steps.")
        return 0
    data = pack(trace)
    rest = timeline(PLAYER, data, key=key, step=int(step), autoplay=autoplay, height=height)
    if heading is not None:
        export_buttons(PLAYER, data, rest, heading, lambda: (HEADER, event_rows(trace)))
    return rest


class PairLabels(NamedTuple):
    """Plain text for each side, and the decision at which they part, counted from 1, if they do."""

    titles: tuple[str, str]
    outcomes: tuple[str, str]
    parting: int | None
    sentence: str


def pair_player(
    one: Trace,
    other: Trace,
    labels: PairLabels,
    heading: Heading,
    *,
    key: str,
    step: int = 0,
    height: int = 600,
) -> int:
    """Show two traces on one clock. Positions are its ticks, and the last is `LAST_TICK`."""
    first, second = pack(one), pack(other)
    data = frame(labels._asdict() | {"split": len(first), "end": LAST_TICK}, first + second)
    rest = timeline(_PAIR, data, key=key, step=step, autoplay=False, height=height)
    export_buttons(_PAIR, data, rest, heading)
    return rest
