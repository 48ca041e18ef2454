"""The one look of a button that saves a file."""

from collections.abc import Callable
from pathlib import PurePath
from typing import Any

import streamlit as st


def download(
    what: str, name: str, content: str | Callable[[], str | bytes], **options: Any
) -> None:
    """Reads "`what` (.ext)". A function is called only on a click. `options` go to Streamlit."""
    label = f"{what} ({PurePath(name).suffix})"
    icon = ":material/download:"
    st.download_button(label, content, name, on_click="ignore", icon=icon, **options)
