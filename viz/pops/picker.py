"""The sidebar's choice of problem: one from the catalogue, an upload, or the loaded network."""

import streamlit as st

from engine.errors import InputError
from engine.formats.text import Source
from engine.pops.catalogue import CATALOGUE, read_problem
from engine.pops.scored import Scored
from engine.pops.spaces import Problem
from engine.settings import Setting
from viz.controls import link
from viz.controls.fields import linked_value, widget
from viz.controls.form import settings_form
from viz.controls.memory import remembered
from viz.controls.messages import show_error
from viz.controls.picker import instance_picker
from viz.text import counted, plain_markdown

_TITLES = {key: entry.title for key, entry in CATALOGUE.items()} | {
    "network": "Cost network",
    "upload": "Your own files",
}
_HELP = "What is searched. Cost network is the instance that the other pages have loaded."
_FILES = (
    "An ITC-2007 timetable (.ctt); a CELAR instance as a zip, or as var.txt, dom.txt, ctr.txt and "
    "cst.txt together; or a cost network."
)


def problem_picker(default: str) -> Problem:
    """`default` holds until the user chooses, and from then on the choice holds in every view."""
    described = Setting("pie.problem", str, False, default, "**Problem**", _HELP, choices=_TITLES)
    key = str(linked_value(described))
    with st.sidebar.container(key="problem", gap="xsmall"):
        widget(described, key, lambda chosen: link.put(described.name, chosen))
        if key != "network":
            summary = st.empty()
            problem = _uploaded(default) if key == "upload" else _built(key)
            summary.caption(plain_markdown(_summary(problem)))
            return problem
    return instance_picker().network


def _built(key: str) -> Problem:
    entry = CATALOGUE[key]
    settings = settings_form(entry.settings, prefix=f"pie.{key}.", stacked=True)
    return remembered("pie.problem", (key, settings), lambda: entry.build(settings))


def _uploaded(default: str) -> Problem:
    """Files that cannot be read get a message, and the last ones that could be stay loaded."""
    files = st.file_uploader("Problem files", accept_multiple_files=True, help=_FILES)

    def read() -> Problem | InputError:
        try:
            return read_problem([Source(file.name, file.getvalue()) for file in files])
        except InputError as error:
            return error

    if files:
        outcome = remembered("pie.files", [file.file_id for file in files], read)
        if isinstance(outcome, InputError):
            show_error(outcome, "The problem has not changed.")
        else:
            st.session_state["pie.upload"] = outcome
    kept: Problem | None = st.session_state.get("pie.upload")
    if kept is None:
        st.caption("This sample is shown until a file is read.")
    return kept or _built(default)


def _summary(problem: Problem) -> str:
    if isinstance(problem, Scored):
        return problem.summary()
    return f"{problem.name}: {counted(len(problem.domains), 'variable')}"
