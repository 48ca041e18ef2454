"""The sidebar's choice of instance: a sample, an upload or a generated network.

The link names it by one of `sample`, `generator` and `file`. An upload stays in its browser tab.
"""

from collections.abc import Mapping
from typing import NamedTuple

import streamlit as st

from engine.errors import InputError
from engine.formats.evidence import read_evidence
from engine.formats.load import FORMATS
from engine.model.generators import GENERATORS
from engine.model.network import CostNetwork
from engine.model.programs import size_counts
from engine.samples import SAMPLES
from engine.search.algorithms import EXACT
from engine.settings import Setting, Value, unknown_name
from engine.workspace.sample import SampleCopy
from engine.workspace.slots import MODEL, Upload
from viz.controls import link
from viz.controls.changes import set_evidence, with_linked_changes
from viz.controls.fields import fresh_key, linked_value, widget
from viz.controls.form import settings_form
from viz.controls.memory import remembered
from viz.controls.messages import show_error
from viz.controls.uploads import file_box, held, hold, linked_upload, show_guesses
from viz.text import counted, plain_markdown

_TABS = {"sample": "Sample", "file": "Upload", "generator": "Generate"}
# What the link says about one instance only. It is put aside while another is loaded.
_OF_ONE_INSTANCE = ("evidence", "edits", "order", "initial_bound", "step")


class Instance(NamedTuple):
    """`network` is `original` with the user's evidence and edits. `suggested` suits it as the
    `defaults` of a settings form."""

    network: CostNetwork
    original: CostNetwork
    suggested: Mapping[str, Value]


def instance_picker() -> Instance:
    """Draw the picker in the sidebar and return the instance, which is the same on every page."""
    with st.sidebar.container(key="picker", gap="xsmall"):
        kind = _linked_kind()
        tab = _tabs(kind)
        summary = st.empty()
        original, suggested = _original(kind, visible=tab == kind)
        _swap_changes(original)
        if tab == "file":
            _upload_boxes(original if kind == "file" else None)
        network = with_linked_changes(original)
        summary.caption(_summary(network))
    return Instance(network, original, suggested)


def choose_sample(key: str) -> None:
    """Load a sample, with the settings that it suggests."""
    copy = _saved_sample()
    if copy and copy.key == key and key in SAMPLES:
        del st.session_state["picker.saved"]
    _choose("sample", key, dict.fromkeys(SAMPLES[key].suggested if key in SAMPLES else ()))


def sample_copy() -> SampleCopy | None:
    """The sample that the link stands on, for a workspace."""
    if link.get("sample") is None and (link.get("file") or link.get("generator")):
        return None
    key, copy = link.get("sample") or next(iter(SAMPLES)), _saved_sample()
    if copy and copy.key == key:
        return copy
    return SampleCopy.of(SAMPLES[key]) if key in SAMPLES else None


def check_sample(copy: SampleCopy) -> None:
    """Raise `InputError` unless the pages can work with a workspace's copy of a sample."""
    copy.load()
    known = {one.name: one for algorithm in EXACT for one in algorithm.settings.describe()}
    for name, value in copy.suggested.items():
        if name not in known:
            raise InputError(unknown_name("setting", name, known))
        if known[name].read(link.as_text(value)) != value:
            raise InputError(f"the sample's {name} has the wrong type")


def changes_put_aside() -> dict[str, str]:
    """The uploaded model's evidence and edits, while another instance is loaded."""
    model, aside = held(MODEL), st.session_state.get("picker.aside", {})
    if model is None or link.get("file") is not None:
        return {}
    changes = aside.get(model.content.fingerprint, {})
    return {name: text for name, text in changes.items() if text is not None}


def start_afresh(sample: SampleCopy | None) -> None:
    """Forget earlier instances, for a workspace. Its `sample` stands in for the shipped one."""
    for key in [key for key in st.session_state if str(key).startswith("picker.")]:
        del st.session_state[key]
    st.session_state["picker.saved"] = sample
    if model := held(MODEL):
        changes = {name: model.upload.options.get(name) for name in _OF_ONE_INSTANCE}
        st.session_state["picker.aside"] = {model.content.fingerprint: changes}


def _saved_sample() -> SampleCopy | None:
    copy: SampleCopy | None = st.session_state.get("picker.saved")
    return copy


def _choose(kind: str, name: str, also: Mapping[str, None] | None = None) -> None:
    generated = [name for name in link.parameters() if name.startswith("gen.")]
    dropped = generated if kind == "generator" and name != _last("generator") else []
    link.update({**dict.fromkeys([*_TABS, *dropped]), **(also or {}), kind: name})
    st.session_state["picker.waiting"] = False


def _last(kind: str) -> str:
    first = next(iter(SAMPLES if kind == "sample" else GENERATORS))
    return str(st.session_state.get(f"picker.last.{kind}", first))


def _linked_kind() -> str:
    name = link.get("file")
    if name is not None and linked_upload(MODEL, "file", "a sample is shown") is None:
        st.session_state.setdefault("picker.aside", {})[name] = _changes()
        link.update(dict.fromkeys(_OF_ONE_INSTANCE))
        st.session_state["picker.waiting"] = True
    return next((kind for kind in _TABS if link.get(kind) is not None), "sample")


def _tabs(kind: str) -> str:
    """The open tab. Until there is an upload, its tab leaves the loaded instance in place."""
    tab = "file" if st.session_state.get("picker.waiting") else kind
    key = fresh_key("source", tab)

    def switch() -> None:
        chosen = st.session_state[key]
        if chosen != "file":
            _choose(chosen, _last(chosen))
        elif model := held(MODEL):
            _choose("file", model.upload.name)
        else:
            st.session_state["picker.waiting"] = True

    st.segmented_control(
        "**Instance**",
        list(_TABS),
        default=tab,
        required=True,
        format_func=_TABS.__getitem__,
        key=key,
        on_change=switch,
        width="stretch",
    )
    return tab


def _upload_boxes(model: CostNetwork | None) -> None:
    """`model` is the upload that is loaded, to which evidence applies."""

    def take_model(upload: Upload) -> None:
        hold(MODEL, upload)
        _choose("file", upload.name)

    def take_evidence(upload: Upload) -> None:
        if model is not None:
            set_evidence(model, read_evidence(upload.source(), model))

    formats = ", ".join(f"{known.title} ({known.extensions[0]})" for known in FORMATS)
    unchanged = "The instance has not changed."
    file_box("model", "Model file", take_model, unchanged, help=f"{formats}; also as .gz or .xz.")
    help = "A count, then pairs of variable and value. Upload its model first."
    file_box(
        "evidence", "Evidence file", take_evidence, unchanged, help=help, disabled=model is None
    )


def _original(kind: str, visible: bool) -> tuple[CostNetwork, Mapping[str, Value]]:
    if kind == "file" and (model := held(MODEL)):
        show_guesses(model.upload)
        return model.content, {}
    if kind == "generator":
        return (_generated() if visible else st.session_state["picker.loaded"]), {}
    titles, copy = {key: one.title for key, one in SAMPLES.items()}, _saved_sample()
    key = _select("sample", titles | ({copy.key: copy.title} if copy else {}), visible)
    if copy and copy.key == key:
        st.caption("This is the workspace's copy. The shipped sample has changed since.")
        return remembered("sample", copy, copy.load), copy.suggested
    sample = SAMPLES[key]
    if visible:
        st.caption(plain_markdown(sample.shows))
    return remembered("sample", sample.key, sample.load), sample.suggested


def _select(kind: str, titles: Mapping[str, str], visible: bool) -> str:
    help = "Each sample shows one idea." if kind == "sample" else "The same seed repeats a model."
    described = Setting(kind, str, False, next(iter(titles)), kind.title(), help, choices=titles)
    name = st.session_state[f"picker.last.{kind}"] = str(linked_value(described))
    if link.get(kind) is None and kind == "generator":
        link.update({kind: name})
    if visible:
        widget(described, name, choose_sample if kind == "sample" else lambda to: _choose(kind, to))
    return name


def _generated() -> CostNetwork:
    titles = {name: generator.title for name, generator in GENERATORS.items()}
    generator = GENERATORS[_select("generator", titles, True)]
    st.caption(plain_markdown(generator.summary))
    settings = settings_form(generator.settings, prefix="gen.", stacked=True)
    try:
        with st.spinner("Generating"):
            return remembered("generated", settings, lambda: generator.build(settings))
    except InputError as error:
        show_error(error, "The instance has not changed.")
        loaded: CostNetwork | None = st.session_state.get("picker.loaded")
        return loaded or generator.build(generator.settings())


def _changes() -> dict[str, str | None]:
    return {name: link.get(name) for name in _OF_ONE_INSTANCE}


def _swap_changes(original: CostNetwork) -> None:
    """When the instance changes, put the old one's evidence and edits aside for its return."""
    aside = st.session_state.setdefault("picker.aside", {})
    before = st.session_state.get("picker.loaded", original)
    if before.fingerprint != original.fingerprint and not link.came_from_url():
        aside[before.fingerprint] = _changes()
        of_link = aside.pop(link.get("file"), dict.fromkeys(_OF_ONE_INSTANCE))
        link.update(aside.pop(original.fingerprint, of_link))
    st.session_state["picker.loaded"] = original


def _summary(network: CostNetwork) -> str:
    counts = [counted(count, noun) for noun, count in size_counts(network).items()]
    counts += [f"{len(network.evidence):,} observed"] if network.evidence else []
    counts += ["edited"] if link.get("edits") else []
    return f"**{plain_markdown(network.name)}**: {', '.join(counts)}"
