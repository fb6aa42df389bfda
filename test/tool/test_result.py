# SPDX-License-Identifier: GPL-2.0-only
"""The result of a study is drawn and shown without a change to anything."""

import dataclasses
import pickle
from pathlib import Path

import pytest

from stochastic_tool.analysis.conclusion import conclude
from stochastic_tool.analysis.gathering import gather
from stochastic_tool.analysis.tally import read_points
from stochastic_tool.execution import study_file
from stochastic_tool.report import exports
from stochastic_tool.report.json_view import make_json
from stochastic_tool.support.finding import Finding, FindingKind


@pytest.fixture
def study(call, script):
    """A sweep with a finding and a note at every stage."""
    model = script("echo x=$((run * run * ${1#--a=})) y=1; [ $run != 2 ]")
    options = "--vary=a=1,2 --baseline=a=1 --runs=4 --max-runs=4 --precision=1% --output=out"
    call("sweep", *options.split(), "--", model)
    plan, sizes = study_file.load(Path("out"))
    return gather(plan, read_points(plan.points, plan.reading, list(map(plan.list_runs, sizes))))


def test_conclusion_leaves_its_samples_alone(study):
    before = pickle.dumps(study)
    result = conclude(study)
    assert FindingKind.PRECISION_NOT_MET in {finding.kind for finding in result.findings}
    assert pickle.dumps(study) == before


def test_result_is_frozen(study):
    result = conclude(study)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.notes = ()
    with pytest.raises(TypeError):
        result.points[0].intervals["x"] = None
    with pytest.raises(ValueError, match="read-only"):
        result.points[0].values["x"][0] = 0


def test_exporters_return_their_notes(study):
    result = conclude(study)
    before = make_json(result)
    Path("out/x.gp").write_text("mine")
    assert exports.export(result) == ["x.gp had been edited, and is now x.edited-1.gp."]
    assert make_json(result) == before


def test_kind_of_a_later_release_is_still_a_finding():
    assert Finding.from_json({"kind": "new", "message": "m"}) == Finding(FindingKind.OTHER, "m")
