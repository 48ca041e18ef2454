"""From a row to the page on which its run can be watched."""

from collections.abc import Mapping

import streamlit as st

from engine.experiments import catalogue
from engine.experiments.adapters import RequestModel
from engine.experiments.instances import GENERATED, PARTITIONS, Instance, from_file, generated
from engine.experiments.plan import Plan
from engine.experiments.rows import Row
from engine.formats.evidence import read_evidence
from engine.local.algorithms import LOCAL
from engine.model.generators import GENERATORS
from engine.model.network import CostNetwork
from engine.pops.algorithms import CONSTRUCTIVE
from engine.settings import Value
from engine.workspace.slots import MODEL, PIE, Original, Upload
from viz.controls import link
from viz.controls.changes import evidence_text
from viz.controls.uploads import hold
from viz.experiments.draft import shelf
from viz.reinforcement.source import UPLOADS

Link = dict[str, Value]


def open_run(row: Row, plan: Plan | None) -> None:
    """Leave for that page. The link keeps what it says of the experiment, for the way back."""
    script, wanted = run_link(row, _instance(row, plan))
    others = [name for name in link.parameters() if not name.startswith("exp.")]
    link.update(dict.fromkeys(others) | {key: link.as_text(to) for key, to in wanted.items()})
    # The picker would otherwise bring back edits that were once made to this instance.
    for key in ("picker.loaded", "picker.waiting"):
        st.session_state.pop(key, None)
    st.switch_page(script, query_params=link.parameters())


def run_link(row: Row, instance: Instance) -> tuple[str, Link]:
    """Every setting is named, because a page's defaults are not always the algorithm's."""
    name = str(row["algorithm"])
    own = (one.name for one in catalogue.algorithm_named(name).settings.describe())
    given = {key: row[key] for key in own if row.get(key) is not None}
    values = catalogue.configure(name, given)[1].values()
    steps = values["node_limit"] or int(row.get("nodes") or 0) or None
    if instance.kind is RequestModel:
        return "pages/Equi-partitioning.py", _trials(instance, values)
    if instance.kind in PARTITIONS.values():
        return "pages/Reinforcement.py", _learning(instance, name, values, steps)
    if name == "pops-sample" or any(name == one.name for one in CONSTRUCTIVE):
        return "pages/Piece_of_Pie.py", _constructive(instance, name, values, steps)
    if any(name == one.name for one in LOCAL):
        return "pages/Local_search.py", _network(instance) | _walk(name, values, steps)
    return "pages/Search.py", _network(instance) | {"algorithm": name} | _searching(name, values)


def _instance(row: Row, plan: Plan | None) -> Instance:
    if generator := row.get("generator"):
        given = {key: value for key, value in row.items() if value is not None}
        values = {k.removeprefix(GENERATED): given[k] for k in given if k.startswith(GENERATED)}
        return generated(str(generator), values)
    name, evidence = str(row["file"]), row.get("evidence")
    entries = plan.specification.files if plan else []
    problem = next((entry.get("problem") for entry in entries if entry["path"] == name), None)
    return from_file(shelf(), name, str(evidence) if evidence else None, problem)


def _prefixed(prefix: str, values: Mapping[str, Value], *left_out: str) -> Link:
    kept = {key: value for key, value in values.items() if key not in left_out}
    return {prefix + key: value for key, value in kept.items() if value is not None}


def _network(instance: Instance) -> Link:
    if instance.generator in GENERATORS:
        return {"generator": instance.generator} | _prefixed("gen.", instance.values)
    upload = _upload(instance)
    network = hold(MODEL, upload)
    if instance.evidence is None:
        return {"file": upload.name}
    evidence = read_evidence(instance.evidence.source(), network)
    return {"file": upload.name, "evidence": evidence_text(evidence)}


def _upload(instance: Instance) -> Upload:
    return Upload(tuple(Original(file.name, file.source().data) for file in instance.files))


def _searching(name: str, values: Mapping[str, Value]) -> Link:
    usual = {one.name: one.default for one in catalogue.ALGORITHMS[name].settings.describe()}
    always = ("ibound", "time_limit")
    return {key: value for key, value in values.items() if key in always or value != usual[key]}


def _walk(name: str, values: Mapping[str, Value], steps: Value) -> Link:
    shared = {"method": name, "seed": values["seed"], "time_limit": values["time_limit"]}
    prefix = "ls.plus." if name == "gls+" else f"ls.{name}."
    own = _prefixed(prefix, values, "seed", "time_limit", "node_limit")
    return _prefixed("ls.", shared | {"steps": steps}) | own


def _constructive(instance: Instance, name: str, values: Link, steps: Value) -> Link:
    problem: Link
    if instance.generator and instance.generator not in GENERATORS:
        key = instance.generator
        problem = {"pie.problem": key} | _prefixed(f"pie.{key}.", instance.values)
    elif instance.kind is CostNetwork:
        problem = {"pie.problem": "network"} | _network(instance)
    else:
        hold(PIE, _upload(instance))
        problem = {"pie.problem": "upload"}
    if name == "pops-sample":
        return problem | {"pie.view": "steps"} | _prefixed("pie.step.", values)
    run = _prefixed("pie.run.", values | {"nodes": steps}, "time_limit", "node_limit")
    return problem | {"pie.view": "pops"} | run


def _learning(instance: Instance, name: str, values: Link, steps: Value) -> Link:
    problem: Link
    if instance.generator:
        problem = {"rl.problem": instance.generator} | _prefixed("rl.", instance.values)
    else:
        kind = next(kind for kind, makes in PARTITIONS.items() if makes is instance.kind)
        hold(UPLOADS[kind], upload := _upload(instance))
        problem = {"rl.problem": kind, f"rl.{kind}.file": upload.name}
    if name == "reinforce":
        return problem | _prefixed("rl.", values | {"trials": steps}, "node_limit")
    # The page offers the cooling from a list, in this spelling.
    cooling = f"{values['cooling']:.3e}".replace(".000", "").replace("e-0", "e-")
    race: Link = {"race": True, "runs": 1, "steps": steps, "cooling": cooling}
    return problem | _prefixed("rl.", values | race, "node_limit")


def _trials(instance: Instance, values: Link) -> Link:
    view: Link = {"view": "accuracy", "published": values["method"] == "published"}
    every = view | dict(instance.values) | values
    return _prefixed("epp_", every, "method", "time_limit", "node_limit")
