"""The sidebar's choice of problem: one from the catalogue, an upload, or the loaded network."""

import streamlit as st

from engine.formats import celar
from engine.pops.catalogue import CATALOGUE
from engine.pops.scored import Scored
from engine.pops.spaces import Problem
from engine.settings import Setting
from engine.workspace.slots import PIE, Upload
from viz.controls import link
from viz.controls.fields import linked_value, widget
from viz.controls.form import settings_form
from viz.controls.memory import remembered
from viz.controls.picker import instance_picker
from viz.controls.uploads import file_box, held, hold, show_guesses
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
    described = Setting("pie.problem", str, False, default, "Problem", _HELP, choices=_TITLES)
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
    unchanged = "The problem has not changed."
    file_box("pie", "Problem files", _take, unchanged, accept_multiple_files=True, help=_FILES)
    if kept := held(PIE):
        show_guesses(kept.upload)
        return kept.content
    st.caption("Links do not carry files. This sample is shown until one is uploaded.")
    return _built(default)


def _take(upload: Upload) -> None:
    """Refused files are still in the box. Only the parts of a CELAR instance belong together."""
    parts = tuple(file for file in upload.files if celar.part_of(file.name))
    hold(PIE, Upload(parts if celar.part_of(upload.name) else upload.files[-1:]))


def _summary(problem: Problem) -> str:
    if isinstance(problem, Scored):
        return problem.summary()
    return f"{problem.name}: {counted(len(problem.domains), 'variable')}"
