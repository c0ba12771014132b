"""Wide Clifford jobs, which take the batched paths, and those too wide for their memory."""

import json

import pytest
import stim

from tests.cli.program import compiled, qseam
from tests.support.families import random_qasm, random_stim

LIMIT = 16384


@pytest.mark.parametrize("kind", ["clifford", "cnot"])
def test_stim_confirms_a_wide_result(kind):
    source = random_stim(kind, 780, 30000, 0)
    result = compiled(source, "line:60x13", method="distrowcol")
    output = stim.Circuit(result["circuit"]["source"])
    assert output.to_tableau() == stim.Circuit(source).to_tableau()


def test_threads_do_not_change_a_wide_result():
    source = random_stim("clifford", 1056, 40000, 0)
    flags = ("--arch", "line:66x16", "--effort", 0, "--threads")
    assert len({qseam("compile", "-", *flags, n, input=source).stdout for n in (1, 3)}) == 1


@pytest.mark.parametrize(
    "kind, qubits, gates, machine",
    [("clifford+t", 36, 10000, "line:9x4"), ("cnot", 128, 100000, "complete:32x4")],
)
def test_threads_do_not_change_a_long_result(tmp_path, kind, qubits, gates, machine):
    path = tmp_path / "long.qasm"
    path.write_text(random_qasm(kind, qubits, gates, 0))
    flags = ("--arch", machine, "--json", "--threads")
    one, three = (json.loads(qseam("compile", path, *flags, n).stdout) for n in (1, 3))
    assert one["circuit"] == three["circuit"] and one["stats"] == three["stats"]


def test_a_job_that_cannot_fit_is_refused_at_submission(daemon):
    source = random_stim("clifford", LIMIT, 500000, 0)
    request = {"circuit": source, "architecture": "line:1024x16", "options": {"effort": 0}}
    problem = daemon.post("/v1/jobs", request).expect(422)
    assert problem["code"] == "limit_exceeded"
    assert "443 million gates" in problem["detail"] and "raise the memory" in problem["detail"]
    assert 'output_format "none"' in problem["detail"]
    request["options"] |= {"output_format": "gates"}
    assert "narrower circuit" in daemon.post("/v1/jobs", request).expect(422)["detail"]


def test_a_wide_job_that_scrambles_nothing_is_not_refused():
    ladder = "".join(f"CX {q} {q + 1}\n" for q in range(4095))
    flags = (
        "--arch",
        "line:256x16",
        "--method",
        "distrowcol",
        "--max-memory-bytes",
        "150M",
        "--json",
    )
    done = qseam("compile", "-", *flags, input=f"H 0\n{ladder}")
    assert json.loads(done.stdout)["stats"]["output"]["nonlocal_gates"] == 255
