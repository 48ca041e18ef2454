"""How does a penalty-guided walk get unstuck?"""

import streamlit as st

from viz.controls.fields import view_switch
from viz.controls.frame import frame
from viz.controls.picker import instance_picker
from viz.local.head_start import head_start_view
from viz.local.race import race_view
from viz.local.watch import walk_view

VIEWS = {"walk": walk_view, "race": race_view, "start": head_start_view}
TITLES = {"walk": "Watch a walk", "race": "Race", "start": "Head start"}

toolbar = frame("Local search")
instance = instance_picker()
if instance.network.constraints:
    st.info(
        "Local search puts its penalties on table entries, and a 0-1 program has rows and clauses "
        "instead. Choose another instance, or solve this one on the Search page."
    )
    st.stop()
with toolbar:
    view = view_switch("ls.view", TITLES)
VIEWS[view](instance, toolbar)
