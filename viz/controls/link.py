"""The view's state: named texts that belong to one browser tab and are mirrored in its URL.

The state outlives page changes. A reload, a shared link and the Back button restore it.
"""

from collections.abc import Mapping

import streamlit as st

from engine.settings import Value

# Servers refuse very long URLs, so a longer text stays in the tab and the URL holds a mark.
_LONGEST = 2000
_LEFT_OUT = "(too long for a link)"


def get(name: str) -> str | None:
    return _state().get(name)


def put(name: str, value: Value, default: Value = None) -> None:
    """Keep `value` under `name`. A default is not kept, so that links stay short."""
    update({name: None if value == default else as_text(value)})


def update(changes: Mapping[str, str | None]) -> None:
    """Set several names at once. None removes a name."""
    state = _state() | dict(changes)
    st.session_state["link"] = {name: text for name, text in state.items() if text is not None}
    _publish()


def as_text(value: Value) -> str:
    if isinstance(value, str):
        return value
    return str(value).lower().removesuffix(".0")


def parameters() -> dict[str, str]:
    """The query parameters that restore this view."""
    return {name: _LEFT_OUT if len(text) > _LONGEST else text for name, text in _state().items()}


def follow(page: str) -> None:
    """Take the state from the URL, unless the user has just come from another page."""
    known = _state()
    if st.session_state.get("link.page", page) == page:
        st.session_state["link"] = {
            name: known.get(name, text) if text == _LEFT_OUT else text
            for name, text in st.query_params.to_dict().items()
        }
    st.session_state["link.from_url"] = _state() != known
    st.session_state["link.page"] = page
    _publish()


def keep_state() -> None:
    """For a rerun that the user did not ask for. It may carry the URL from before their last click,
    which `follow` would take for the Back button."""
    _publish()


def came_from_url() -> bool:
    """Whether the browser, by a link or the Back button, has just changed the state."""
    return bool(st.session_state.get("link.from_url"))


def _state() -> dict[str, str]:
    state: dict[str, str] = st.session_state.setdefault("link", {})
    return state


def _publish() -> None:
    if st.query_params.to_dict() != parameters():
        st.query_params.from_dict(parameters())
