"""Uploading a model and its evidence. A file that cannot be read changes nothing."""

from typing import NamedTuple

import streamlit as st

from engine.errors import InputError
from engine.formats.evidence import read_evidence
from engine.formats.load import FORMATS, read_network
from engine.formats.text import Source
from engine.model.network import CostNetwork
from viz.controls.changes import set_evidence
from viz.controls.messages import show_error


class Upload(NamedTuple):
    name: str
    network: CostNetwork


def last_upload() -> Upload | None:
    upload: Upload | None = st.session_state.get("upload")
    return upload


def take_model() -> str | None:
    """Read a model that has just been uploaded, and return its file's name."""
    file = st.session_state.get(_key("model"))
    if file is None:
        return None
    try:
        with st.spinner("Reading the file"):
            network = read_network(Source(file.name, file.getvalue()))
    except InputError as error:
        _empty_the_boxes(error)
        return None
    st.session_state["upload"] = Upload(file.name, network)
    _empty_the_boxes()
    return str(file.name)


def upload_controls(model: CostNetwork | None) -> None:
    """The two boxes. `model` is the upload that is loaded, to which evidence applies."""
    file = st.session_state.get(_key("evidence"))
    if file is not None and model is not None:
        try:
            set_evidence(model, read_evidence(Source(file.name, file.getvalue()), model))
            _empty_the_boxes()
        except InputError as error:
            _empty_the_boxes(error)
    formats = ", ".join(f"{known.title} ({known.extensions[0]})" for known in FORMATS)
    st.file_uploader("Model file", key=_key("model"), help=f"{formats}; also as .gz or .xz.")
    st.file_uploader(
        "Evidence file",
        key=_key("evidence"),
        help="A count, then pairs of variable and value. Upload its model first.",
        disabled=model is None,
    )
    # The message outlives reruns that the user did not cause, such as the end of a search.
    page, refusal = st.session_state.get("upload.refusal", (None, None))
    if refusal and page == st.session_state.get("link.page"):
        show_error(refusal, "The instance has not changed.")
    else:
        st.session_state.pop("upload.refusal", None)


def _key(box: str) -> str:
    return f"upload.{box}.{st.session_state.get('upload.round', 0)}"


def _empty_the_boxes(refusal: InputError | None = None) -> None:
    """A file is taken once, so that old evidence is never applied to a new model."""
    st.session_state["upload.round"] = st.session_state.get("upload.round", 0) + 1
    st.session_state["upload.refusal"] = (st.session_state.get("link.page"), refusal)
