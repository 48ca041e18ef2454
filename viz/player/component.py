"""Our ES modules and CSS as Streamlit components, with no build step and no network."""

import json
import re
import struct
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any

import streamlit as st

from viz.controls.link import keep_state
from viz.lessons.place import height_left
from viz.palette import colours

KIT = Path(__file__).parent / "kit"
_IMPORT = re.compile(r'(?<=\bfrom )"(\.\.?/[^"]+\.js)"(?=;)')
_EMPTY_LIST = "const modules = []"


@cache
def bundle(entry: Path) -> str:
    """One module holding `entry` and all that it imports, as `import … from "./name.js";`.

    Its default export is the entry's own, and its export `entry` holds the rest.
    """
    sources: dict[Path, list[str]] = {}
    imports: dict[Path, list[Path]] = {}
    waiting = [entry.resolve()]
    while waiting:
        path = waiting.pop()
        if path not in sources:
            sources[path] = _IMPORT.split(path.read_text(encoding="utf-8"))
            imports[path] = [(path.parent / name).resolve() for name in sources[path][1::2]]
            waiting += imports[path]
    order = list(TopologicalSorter(imports).static_order())
    for path, parts in sources.items():
        parts[1::2] = [f'"module:{order.index(imported)}"' for imported in imports[path]]
    modules = [{"name": path.name, "source": "".join(sources[path])} for path in order]
    # With no "<", the bundle can stand inside an HTML script element.
    listed = json.dumps(modules).replace("<", "\\u003c")
    loader = (KIT / "loader.js").read_text(encoding="utf-8")
    return loader.replace(_EMPTY_LIST, _EMPTY_LIST.replace("[]", listed))


@cache
def stylesheet(*styles: Path) -> str:
    """The look of the buttons and the transport bar, followed by `styles`."""
    return "\n".join(path.read_text(encoding="utf-8") for path in (KIT / "kit.css", *styles))


class Module:
    """A components-v2 component that runs the default export of `entry`. Call it to show it."""

    def __init__(self, name: str, entry: Path, *styles: Path) -> None:
        self.name, self._entry, self._styles = name, entry, styles

    @property
    def script(self) -> str:
        return bundle(self._entry)

    @property
    def style(self) -> str:
        return stylesheet(*self._styles)

    def __call__(self, **arguments: Any) -> Any:
        # Streamlit keeps its register of components per server, not per import.
        return st.components.v2.component(self.name, js=self.script, css=self.style)(**arguments)


def frame(header: Mapping[str, object], body: bytes) -> bytes:
    """A JSON header and raw bytes, for `kit/bytes.js`. The body starts at a multiple of eight."""
    text = json.dumps(header, allow_nan=False).encode()
    text += b" " * (-(len(text) + 4) % 8)
    return struct.pack("<I", len(text)) + text + body


def palettes() -> dict[str, dict[str, str]]:
    """Both sets of colours, because only the browser knows the theme for sure."""
    return {"light": colours(False), "dark": colours(True)}


@dataclass(frozen=True)
class _Cue:
    """What the browser was last told, and what has passed between it and the page since."""

    digest: int
    serial: int
    position: int
    autoplay: bool
    asked: int
    returned: int


def timeline(
    component: Module, data: bytes, *, key: str, step: int, autoplay: bool, height: int
) -> int:
    """Show a component made with `hosted` from `kit/host.js`, and return where it last rested.

    Streamlit sends an unchanged message only once, so the message changes only with `data` or a
    seek. A `step` that merely hands back a position returned from here is not a seek.
    """
    cue: _Cue | None = st.session_state.get(f"{key}-cue")
    rest = (st.session_state.get(key) or {}).get("rest")
    digest = zlib.crc32(data)
    position = step
    if cue is not None:
        position = rest["position"] if rest and rest["serial"] == cue.serial else cue.position
    if (
        cue is None
        or key not in st.session_state
        or digest != cue.digest
        or step not in (cue.asked, cue.returned, position)
    ):
        position = step
        cue = _Cue(digest, cue.serial + 1 if cue else 0, step, autoplay, step, step)
    st.session_state[f"{key}-cue"] = replace(cue, asked=step, returned=position)
    header = {
        "digest": digest,
        "serial": cue.serial,
        "position": cue.position,
        "autoplay": cue.autoplay,
        "height": height_left(height),
        "palettes": palettes(),
    }
    component(key=key, data=frame(header, data), on_rest_change=keep_state)
    return position
