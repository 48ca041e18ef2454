"""The switch between the page's views."""

import streamlit as st

from engine.settings import Setting
from viz.controls import link
from viz.controls.fields import fresh_key, linked_value

_VIEWS = {
    "belief": "Belief",
    "network": "Network",
    "accuracy": "Accuracy",
    "warehouse": "Warehouse",
}
_VIEW = Setting("epp_view", str, False, "belief", "View", "", choices=_VIEWS)


def view_switch() -> str:
    view = str(linked_value(_VIEW))
    key = fresh_key(_VIEW.name, view)
    st.segmented_control(
        _VIEW.label,
        list(_VIEWS),
        default=view,
        required=True,
        format_func=_VIEWS.__getitem__,
        key=key,
        on_change=lambda: link.put(_VIEW.name, st.session_state[key], _VIEW.default),
        label_visibility="collapsed",
    )
    return view
