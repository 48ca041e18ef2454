"""Each `core` model gets the optimum that two other solvers agree on."""

import json

import pytest

import searchlens
from benchmarks.harness import SHARED_INSTANCES


def core_models():
    answers = SHARED_INSTANCES / "answers.json"
    if not answers.exists():
        return [pytest.param(None, id="absent")]
    models = json.loads(answers.read_text())["models"]
    return [pytest.param(model, id=model["file"]) for model in models if model["set"] == "core"]


@pytest.mark.parametrize("model", core_models())
def test_solve_proves_the_known_optimum(run, shared, model):
    evidence = shared / model["evidence"] if model["evidence"] else None
    flags = ["--evidence", evidence] if evidence else []
    answer = run("solve", shared / model["file"], *flags, "--json").answer
    assert answer["status"] == "optimal"
    assert answer["objective"] == pytest.approx(model["objective"], abs=1e-4)
    network = searchlens.load(shared / model["file"], evidence)
    rescored = network.objective(network.cost(answer["assignment"]))
    assert rescored == pytest.approx(model["objective"], abs=1e-4)
