"""What changes if I change this?"""

import streamlit as st

from viz.compare import views
from viz.compare.pinning import both_runs, history_of, pin_controls
from viz.compare.runs import current_recipe
from viz.controls.editors import evidence_editor, table_editor
from viz.controls.frame import frame
from viz.controls.picker import instance_picker
from viz.controls.search import search_form
from viz.diagnosis.reloading import watch_plugin

toolbar = frame("Compare")
instance = instance_picker()
watch_plugin()
with toolbar:
    recipe = current_recipe(instance, search_form(instance))
history = history_of(instance, recipe)

row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
pins = row.container(horizontal=True, vertical_alignment="center", gap="xsmall")
for label, editor in (("Evidence", evidence_editor), ("Tables", table_editor)):
    box = row.popover(label, key=f"edit-{label}", on_change="rerun")
    if box.open:
        with box.container(width=460):
            editor(instance)

with st.container():
    pinned, current = both_runs(history, recipe)
with pins:
    pin_controls(history, recipe)

if pinned is not None and current is not None:
    views.show_headline(pinned, current)
    views.show_players(pinned, current)
    views.show_curves(pinned, current)
    left, right = st.columns(2, gap="medium")
    with left:
        views.show_settings(pinned, current)
        views.show_answers(pinned, current)
    with right:
        views.show_counts(pinned, current)
