"""The sidebar's choice of problem: a generator, typed text or an upload."""

from typing import NamedTuple

import streamlit as st

from engine.errors import InputError
from engine.formats.text import Source
from engine.reinforcement.files import Reading, read_problem
from engine.reinforcement.generators import GENERATORS
from engine.reinforcement.problems import Problem
from engine.settings import Value
from engine.workspace.slots import EDGES, SUBSETS, Upload
from viz.controls import link
from viz.controls.fields import choice, fresh_key
from viz.controls.form import settings_form
from viz.controls.memory import remembered
from viz.controls.messages import show_error
from viz.controls.uploads import file_box, held, hold, linked_upload, release
from viz.text import plain_markdown


class Chosen(NamedTuple):
    """`arguments` and `flags` name the same problem on the command line."""

    problem: Problem
    arguments: tuple[str, ...]
    flags: dict[str, Value]


class _Own(NamedTuple):
    title: str
    label: str
    help: str
    example: str


_OWN = {
    "bisection": _Own(
        "My edge list",
        "Edges",
        "Two names to a line. One name alone is a vertex with no edge.",
        "a b\na c\nb c\nc d\nb d\nd e\ne f\ne g\nf g\ng h\nf h",
    ),
    "partition": _Own(
        "My subsets",
        "Subsets",
        "One subset to a line, with a name and a colon in front if you like.",
        "Ana: Mon Tue\nBo: Tue Wed Thu\nCy: Wed Sat\nDi: Thu Fri Sun\nEd: Mon Fri\nFlo: Sat Sun",
    ),
}
_LONGEST_TYPED = 2000
UPLOADS = {"bisection": EDGES, "partition": SUBSETS}


def problem_picker() -> Chosen:
    titles = {name: source.title for name, source in (GENERATORS | _OWN).items()}
    with st.sidebar.container(key="picker", gap="xsmall"):
        help = "A graph is cut into equal halves. Subsets must cover each element once."
        name = choice("rl.problem", "Problem", titles, help)
        summary = st.empty()
        chosen = _generated(name) if name in GENERATORS else _own(name)
        summary.caption(f"**{plain_markdown(chosen.problem.name)}**: {chosen.problem.summary}")
    return chosen


def _generated(name: str) -> Chosen:
    generator = GENERATORS[name]
    fields = [described.name for described in generator.settings.describe()]
    settings = settings_form(generator.settings, prefix="rl.", shown=fields, stacked=True)
    st.caption(generator.summary)
    problem = remembered("rl.generated", settings, lambda: generator.build(settings))
    return Chosen(problem, ("--generator", name), settings.changed())


def _own(kind: str) -> Chosen:
    reading = _uploaded(kind)
    file = reading.problem.name if reading else f"{_OWN[kind].label.lower()}.txt"
    reading = reading or _typed(kind)
    if reading.notes:
        st.caption(plain_markdown(" ".join(reading.notes)))
    return Chosen(reading.problem, (file, "--problem", kind), {})


def _uploaded(kind: str) -> Reading | None:
    slot, name, own = UPLOADS[kind], f"rl.{kind}.file", _OWN[kind]

    def take(upload: Upload) -> None:
        hold(slot, upload)
        link.update({name: upload.name})

    def forget() -> None:
        release(slot)
        link.update({name: None})

    unchanged, help = "The problem has not changed.", f"{own.help} Text or CSV."
    file_box(slot.name, f"{own.label} file", take, unchanged, help=help, max_upload_size=10)
    if shown := linked_upload(slot, name, "the typed text is used"):
        st.button("Type instead", on_click=forget)
        return shown.content
    if kept := held(slot):
        label = f"Use {plain_markdown(kept.upload.name)} again"
        st.button(label, on_click=link.put, args=(name, kept.upload.name))
    return None


def _typed(kind: str) -> Reading:
    own, name = _OWN[kind], f"rl.{kind}"
    text = own.example if (linked := link.get(name)) is None else linked
    key = fresh_key(name, text)
    st.text_area(
        own.label,
        text,
        height=180,
        max_chars=_LONGEST_TYPED,
        key=key,
        help=own.help,
        on_change=lambda: link.put(name, st.session_state[key], own.example),
    )
    slot = f"{name}.typed"
    try:
        st.session_state[slot] = read_problem(Source(own.label, text.encode()), kind)
    except InputError as error:
        show_error(error, "The problem has not changed.")
    reading: Reading | None = st.session_state.get(slot)
    return reading or read_problem(Source(own.label, own.example.encode()), kind)
