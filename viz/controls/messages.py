"""The one way to tell the user that their input cannot work."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.errors import InputError
from viz.text import plain_markdown


def reserve_messages() -> None:
    """Mark the place on the page where messages appear, wherever they are raised."""
    st.session_state["messages"] = st.container(key="messages")


def show_error(
    error: InputError, consequence: str = "", place: DeltaGenerator | None = None
) -> None:
    """Show the cause, then what the page does about it, under the title or else in `place`."""
    message = f"{str(error).rstrip('.')}{'' if str(error).endswith('?') else '.'} {consequence}"
    (place or _messages()).error(plain_markdown(message), icon=":material/error:")


def show_note(sentence: str) -> None:
    _messages().info(plain_markdown(sentence), icon=":material/info:")


def show_bad_link(error: InputError) -> None:
    show_error(InputError(f"In the link, {error}"), "The default is used instead.")


@contextmanager
def stop_on_error() -> Iterator[None]:
    """End the page with one message if the block raises `InputError`. Draw the controls first."""
    try:
        yield
    except InputError as error:
        show_error(error)
        st.stop()


def _messages() -> DeltaGenerator:
    place: DeltaGenerator = st.session_state.get("messages") or st.container()
    return place
