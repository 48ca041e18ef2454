"""What the user brings: a file of requests, and rules. A file that is refused changes nothing."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import pandas as pd
import streamlit as st

from engine.epp.requests import Baskets
from engine.epp.rules import KINDS, Rule, build_space
from engine.epp.space import Space
from engine.errors import InputError
from engine.formats.partition_rules import read_rules, write_rules
from engine.formats.requests import LAYOUTS, read_baskets
from engine.formats.text import Source
from viz.controls import link
from viz.controls.fields import choice
from viz.controls.memory import remembered
from viz.controls.messages import show_error

_OBJECTS_HELP = "Names, separated by commas."
_GROUPS_HELP = "For allowed and forbidden: numbers or names. For sizes and groups: the list."


class Upload(NamedTuple):
    source: Source
    layout: str
    baskets: Baskets


def current_upload(slot: str) -> Upload | None:
    upload: Upload | None = st.session_state.get(f"{slot}.upload")
    return upload


def upload_box(slot: str, label: str, changed: Callable[[], None]) -> None:
    """Take a file of requests into `slot`. `changed` drops what belonged to the data before."""
    before = current_upload(slot)

    def take(source: Source) -> None:
        baskets = read_baskets(source, layout)
        st.session_state[f"{slot}.upload"] = Upload(source, layout, baskets)
        changed()

    def drop() -> None:
        del st.session_state[f"{slot}.upload"]
        changed()

    box = st.container()
    help = "A pair on each line, a basket on each line, or a table of order id and item."
    layout = choice(f"{slot}_layout", "Layout", LAYOUTS, help)
    with box:
        _file_box(f"{slot}.requests", label, help, take)
    if before and before.layout != layout:
        try:
            take(before.source)
        except InputError as error:
            show_error(error, "The file is still read as before.")
    if before:
        st.button("Remove the file", on_click=drop, icon=":material/close:")


def _file_box(slot: str, label: str, help: str, take: Callable[[Source], None]) -> None:
    """Each file is taken once. A refusal stays on the page while its file is in the box."""
    key = f"{slot}.box.{st.session_state.get(f'{slot}.round', 0)}"

    def arrived() -> None:
        st.session_state[f"{slot}.refusal"] = None
        if (file := st.session_state[key]) is not None:
            try:
                take(Source(file.name, file.getvalue()))
                st.session_state[f"{slot}.round"] = st.session_state.get(f"{slot}.round", 0) + 1
            except InputError as error:
                st.session_state[f"{slot}.refusal"] = error

    file = st.file_uploader(label, key=key, help=help, on_change=arrived)
    if file is not None and (refusal := st.session_state.get(f"{slot}.refusal")):
        show_error(refusal, "Nothing has changed.")


def linked_rules(slot: str, default: str = "") -> tuple[Rule, ...]:
    text = link.get(f"{slot}_rules")
    try:
        rules = read_rules(Source("The link's rules", (default if text is None else text).encode()))
    except InputError as error:
        show_error(error, "They are left out.")
        link.update({f"{slot}_rules": None})
        return ()
    return tuple(Rule(rule.kind, rule.objects, rule.groups) for rule in rules)


def keep_rules(slot: str, rules: Sequence[Rule]) -> None:
    link.update({f"{slot}_rules": write_rules(rules)})


def ruled_space(
    slot: str, names: Sequence[str], groups: int, rules: Sequence[Rule], uneven: bool
) -> Space:
    """Faulty rules get a message and are left out. They stay in their table, to be mended."""

    def build() -> tuple[Space, InputError | None]:
        try:
            return build_space(names, groups, rules, uneven), None
        except InputError as error:
            return build_space(names, groups, (), uneven), error

    space, fault = remembered(f"{slot}.space", (names, groups, rules, uneven), build)
    if fault:
        show_error(fault, "No rule applies until this is mended.")
    return space


def rules_table(slot: str, rules: tuple[Rule, ...]) -> None:
    """Edit, upload or download the rules."""
    # The editor keeps its edits relative to the rows that it began with.
    serial, start, last = st.session_state.get(f"{slot}.table", (0, rules, None))
    if rules != last or f"{slot}.editor.{serial}" not in st.session_state:
        serial, start = serial + 1, rules
    rows = [(rule.kind, rule.objects, rule.groups) for rule in start]
    edited = st.data_editor(
        pd.DataFrame(rows, columns=["Rule", "Objects", "Groups"], dtype="str"),
        key=f"{slot}.editor.{serial}",
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        column_config={
            "Rule": st.column_config.SelectboxColumn(
                options=KINDS, default="together", required=True, width=90
            ),
            "Objects": st.column_config.TextColumn(help=_OBJECTS_HELP),
            "Groups": st.column_config.TextColumn(help=_GROUPS_HELP),
        },
    )
    cells = ([" ".join(cell.split()) for cell in row] for row in edited.fillna("").to_numpy())
    typed = tuple(Rule(kind, who, where) for kind, who, where in cells if kind and (who or where))
    # A row counts as it will be read back from the link, so that a half-typed one stays put.
    typed = read_rules(Source("The table", write_rules(typed).encode()))
    st.session_state[f"{slot}.table"] = (serial, start, typed)
    if typed != rules:
        keep_rules(slot, typed)
        st.rerun()
    with st.container(horizontal=True):
        with st.popover("Upload rules", icon=":material/upload:"):
            help = "One on each line, such as “apart: milk, rolls”."
            _file_box(
                f"{slot}.rules", "Rules file", help, lambda f: keep_rules(slot, read_rules(f))
            )
        st.download_button(
            "Download rules",
            write_rules(rules),
            "rules.txt",
            icon=":material/download:",
            disabled=not rules,
            on_click="ignore",
        )
