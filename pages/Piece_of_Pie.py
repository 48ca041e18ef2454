"""How far should I trust my heuristic?"""

from viz.controls.fields import view_switch
from viz.controls.frame import frame
from viz.pops.picker import problem_picker
from viz.pops.pie import show_pie
from viz.pops.runs import race, show_heat_map, show_race, show_sweep
from viz.pops.solution import show_best
from viz.pops.steps import show_steps

VIEWS = {
    "confidence": "Confidence",
    "steps": "Steps",
    "heat": "Heat map",
    "pops": "PoPS",
    "solution": "Solution",
}

toolbar = frame("Piece of Pie")
with toolbar:
    view = view_switch("pie.view", VIEWS)
problem = problem_picker("thessaly" if view == "steps" else "school")

if view == "confidence":
    show_pie()
    show_sweep(problem, toolbar)
elif view == "steps":
    show_steps(problem, toolbar)
elif view == "heat":
    show_heat_map(problem, toolbar)
elif view == "pops":
    show_race(problem, toolbar)
elif points := race(problem, toolbar):
    show_best(problem, points)
