"""One node's pie, to be edited and dragged. The engine works out every place of the slider."""

import itertools
import re
from pathlib import Path

import numpy as np
import streamlit as st

from engine.errors import InputError
from engine.formats.text import parse_numbers, quoted
from engine.pops.distribution import covering, probabilities
from engine.settings import Setting
from viz.controls import link
from viz.controls.fields import field, linked_value
from viz.controls.messages import show_error
from viz.player.component import Module, frame, timeline

_ENTRY = Path(__file__).with_name("pie.js")
_INKS = ("or_node", "path", "solution", "cache", "pruned", "and_node", "text")
_EXAMPLE = "1, 5, 2, 4, 3"
_MOST_VALUES = 12
_TICKS = (0, 1, 2, 5, 10, 20, 50, 100)
_STOPS_A_TICK = 10
_STOPS = (
    *(
        float(f"{low * (high / low) ** way if low else way:.3g}")
        for low, high in itertools.pairwise(_TICKS)
        for way in np.arange(_STOPS_A_TICK) / _STOPS_A_TICK
    ),
    100,
)
_H = Setting("pie.h", str, False, _EXAMPLE, "Heuristic values", "One h a value. Higher is better.")
_PIECE = Setting(
    "pie.cover",
    float,
    False,
    0.5,
    "Piece of this pie",
    "Values are drawn until they cover more than this. It changes the picture, and no run.",
    0,
    1,
)
_CONFIDENCE = Setting("pie.at", float, False, 1.0, "Confidence", "", 0, 100)
_DRAW = Setting("pie.draw", int, False, 0, "Draw", "", 0)


def show_pie() -> None:
    controls, picture = st.columns([1, 5.4], gap="medium")
    draw = int(str(linked_value(_DRAW)))
    with controls.container(horizontal=True, vertical_alignment="bottom"):
        h, piece = _heuristic_values(field(_H, width=165)), field(_PIECE, width=165)
        st.button(
            "Draw again", icon=":material/casino:", on_click=link.put, args=(_DRAW.name, draw + 1)
        )
    pies = [probabilities(h, confidence) for confidence in _STOPS]
    header = {
        "names": [f"v{number + 1}" for number in range(len(h))],
        "inks": [_INKS[number % len(_INKS)] for number in range(len(h))],
        "piece": piece,
        "ticks": list(range(0, len(_STOPS), _STOPS_A_TICK)),
        "stops": [
            {"confidence": at, "shares": pie.tolist(), "drawn": covering(pie, piece, draw)}
            for at, pie in zip(_STOPS, pies, strict=True)
        ],
    }
    start = int(np.abs(np.subtract(_STOPS, float(str(linked_value(_CONFIDENCE))))).argmin())
    with picture:
        component = Module("pie", _ENTRY, _ENTRY.with_suffix(".css"))
        rest = timeline(
            component, frame(header, b""), key="pie", step=start, autoplay=False, height=0
        )
    link.put(_CONFIDENCE.name, _STOPS[rest], _CONFIDENCE.default)


def _heuristic_values(text: str) -> list[float]:
    """The numbers typed, or after a message the last ones that could be read."""
    words = re.findall(r"[^\s,;]+", text)
    values = parse_numbers(words).tolist()
    wrong = [word for word, value in zip(words, values, strict=True) if not 0 <= value < np.inf]
    if wrong or not 1 <= len(words) <= _MOST_VALUES:
        found = quoted(wrong[0]) if wrong else f"{len(words)} of them"
        cause = f"Give 1 to {_MOST_VALUES} heuristic values, each a number from 0 up, not {found}"
        show_error(InputError(cause), "The pie has not changed.")
    else:
        st.session_state["pie.values"] = values
    return st.session_state.get("pie.values") or _heuristic_values(_EXAMPLE)
