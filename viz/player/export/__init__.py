"""A run taken away from the dashboard: one HTML file that replays it, and its steps as CSV."""

import base64
import functools
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import streamlit as st
from jinja2 import Template

from viz.controls.downloads import download
from viz.player.component import Module, palettes
from viz.text import csv_text

_HERE = Path(__file__).parent

Table = tuple[Sequence[str], Iterable[Sequence[object]]]


class Heading(NamedTuple):
    """Plain text for the top of an exported file."""

    title: str
    summary: str


def replay_document(player: Module, data: bytes, position: int, heading: Heading) -> str:
    """The player, its code and its data, opening at `position`. The file can fetch nothing."""
    replay = {
        "player": player.script,
        "data": base64.b64encode(data).decode(),
        "options": {"palettes": palettes(), "position": position},
    }
    style = player.style + (_HERE / "replay.css").read_text("utf-8")
    script = (_HERE / "replay.js").read_text("utf-8")
    return _template().render(heading._asdict(), replay=replay, style=style, script=script)


def export_buttons(
    player: Module,
    data: bytes,
    position: int,
    heading: Heading,
    steps: Callable[[], Table] | None = None,
) -> None:
    """The row under a player. Neither file is made until it is asked for."""
    with st.container(horizontal=True, gap="small", key=f"exports-{player.name}"):
        download(
            "Replay",
            "replay.html",
            lambda: replay_document(player, data, position, heading),
            mime="text/html",
            type="tertiary",
            help="One file that replays this run in any browser, with no server or network.",
        )
        if steps is not None:
            help = "The numbers behind the player's charts."
            download("Steps", "steps.csv", lambda: csv_text(*steps()), type="tertiary", help=help)


@functools.cache
def _template() -> Template:
    template: Template = Template((_HERE / "replay.jinja").read_text("utf-8"), autoescape=True)
    return template
