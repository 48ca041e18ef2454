"""Does it hold over many instances and seeds?"""

import streamlit as st

from viz.controls.frame import frame
from viz.experiments.design import show_design
from viz.experiments.draft import draft_picker
from viz.experiments.running import file_buttons, followed_experiment, run_button, show_experiment
from viz.experiments.views import view_picker

toolbar = frame("Experiments")
with toolbar:
    draft = draft_picker()
    experiment = followed_experiment(draft)
    run_button(experiment)
    file_buttons(draft, experiment)

view = view_picker()
with st.container():
    show_experiment(view, draft, experiment)
if view == "design":
    show_design(draft)
