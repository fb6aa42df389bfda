# SPDX-License-Identifier: GPL-2.0-only
"""The probe gets into the program, and into nothing else; and the run stays as it was."""

import gzip
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from probe_support import COUNT, PROGRAMS, link, list_kinds, read_first
from test_cluster import dask  # noqa: F401

from stochastic_tool.execution.probing import Probe
from stochastic_tool.native import headers

STUDY = ("replicate", "--runs=2", "--output=study")
MEASURE = ["flows", "sent=/NodeList/*/$ns3::Ipv4L3Protocol/Tx"]
MEASURE += ["cwnd=/NodeList/*/$ns3::TcpL4Protocol/SocketList/*/CongestionWindow"]
EXAMPLES = {
    "tutorial/third": "--tracing",
    "error-model/simple-error-model": "",
    "ipv6/fragmentation-ipv6": "",
    "routing/dynamic-global-routing": "",
    "routing/static-routing-slash32": "",
    "tcp/tcp-large-transfer": "",
    "tcp/tcp-star-server": "",
    "udp/udp-echo": "--useIpv6",
    "wireless/wifi-simple-adhoc-grid": "--tracing --numNodes=9 --sourceNode=8",
    "wireless/wifi-simple-infra": "",
}


@pytest.fixture(scope="session")
def hard_coded(tmp_path_factory):
    return link(PROGRAMS / "hard-coded.cc", tmp_path_factory)


def read_files(directory):
    return {path.name: path.read_bytes() for path in Path(directory).iterdir()}


@pytest.mark.parametrize("example", EXAMPLES)
def test_measuring_leaves_an_example_as_it_is(call, tree, tmp_path_factory, monkeypatch, example):
    if (tree / "VERSION").read_text().strip() != "3.37":
        pytest.skip("the examples must be those of Debian's libns3-dev")
    program = link(tree / "examples" / f"{example}.cc", tmp_path_factory)
    command = [program, *EXAMPLES[example].split()]
    Path("bare").mkdir()
    bare = subprocess.run(command, cwd="bare", capture_output=True, check=True)
    measure = MEASURE if "tcp" in example else MEASURE[:1] if "v6" in str(command) else MEASURE[:2]
    call(*STUDY, *(f"--measure={each}" for each in measure), "--", *command)
    run = Path("study/run-000001")
    assert ((run / "stdout").read_bytes(), (run / "stderr").read_bytes()) == (
        bare.stdout,
        bare.stderr,
    )
    assert read_files(run / "work") == read_files("bare") != {}

    assert b'"end"' in gzip.decompress((run / "measured.jsonl.gz").read_bytes())

    assert call("reproduce", "--save=bare.json", "--", *command).returncode == 0
    probe = Probe({"STOCHASTIC_MEASURE": "\n".join(measure)})
    for name, value in probe.make_environment().items():
        monkeypatch.setenv(name, value)
    monkeypatch.setenv("LD_PRELOAD", str(probe.list_libraries()[0]))
    checked = call("reproduce", "--check=bare.json", "--", *command)
    assert checked.returncode == 0, checked.stdout


@pytest.mark.parametrize("option", ["--pin-streams", "--generator=philox"])
def test_measuring_changes_no_stream_under(report, hard_coded, option):
    report(*STUDY, option, *(f"--measure={each}" for each in MEASURE), "--", hard_coded)
    report(*STUDY[:2], option, "--output=bare", COUNT, "--", hard_coded)
    logs = [
        read_files(f"{name}/run-00000{run}/work") for run in (1, 2) for name in ("study", "bare")
    ]
    assert logs[0] == logs[1] != logs[2] == logs[3]


def test_shell_and_python_may_wrap_the_program(report, script, hard_coded):
    direct = read_first(report(*STUDY[:2], "--measure=flows", "--", hard_coded)[1])
    call = f"import subprocess; subprocess.run('{hard_coded}')"
    model = script(f'ls > /dev/null; {sys.executable} -c "{call}" && bash -c {hard_coded}')
    _, result = report(*STUDY, "--measure=flows", "--", model)
    for number in (1, 2):
        assert read_first(result)[f"flows.mean_delay[simulation {number}]"] == pytest.approx(
            direct["flows.mean_delay"]
        )
    assert "partly_measured" not in list_kinds(result)


def test_program_without_ns3_or_without_ip_is_refused(refusal, script, scenarios):
    assert "is no ns-3 program" in refusal(*STUDY, "--measure=flows", "--", script("echo x=$run"))
    assert "was not set" in refusal(*STUDY, "--set=/a/b=1", "--", script("echo x=$run"))
    assert "internet module" in refusal(*STUDY, "--measure=flows", "--", scenarios, "queue", 9)


def test_probe_fits_a_source_tree(refusal, scenarios):
    """Only a probe that runs inside the program can know the right name."""
    wrong = "--set=ns3::UniformRandomVariable::Maxx=1"
    message = refusal(*STUDY, wrong, "--", scenarios, "queue", 9)
    assert "are ns3::UniformRandomVariable::Max," in message


def test_missing_headers_stop_only_what_needs_them(call, refusal, monkeypatch, hard_coded):
    monkeypatch.setattr("stochastic_tool.execution.probing._forgone", set())  # lasts for a process
    Path("lib").mkdir()
    for module in ("core", "internet"):
        shutil.copy(next(Path("/usr/lib").glob(f"*/libns3-{module}.so.*")), "lib")
    monkeypatch.setenv("LD_LIBRARY_PATH", os.path.abspath("lib"))
    message = refusal(*STUDY, "--measure=flows", "--", hard_coded)
    assert "the headers of" in message and "./ns3 install" in message
    default = "--vary=ns3::TcpSocket::DelAckCount=1,2"
    done = call("sweep", "--runs=2", default, COUNT, "--", hard_coded)
    assert done.returncode == 1 and done.stderr.count("reaches only a program that has") == 1


@pytest.mark.parametrize(
    "library, include",
    [
        ("build/lib/libns3.48-core-debug.so", "build/include"),
        ("build/optimized/lib/libns3-dev-core-optimized.so", "build/optimized/include"),
        ("build/lib/libns3.35-core-debug.so", "build"),
        ("prefix/lib64/libns3.41-core.so", "prefix/include"),
        ("prefix/lib/libns3.35-core-optimized.so", "prefix/include/ns3.35"),
        ("usr/lib/x86_64-linux-gnu/libns3-core.so.37", "usr/include"),
    ],
)
def test_headers_are_found_beside_the_library(tmp_path, library, include):
    with pytest.raises(headers.MissingHeaders):
        headers.find_headers(tmp_path / library)
    (tmp_path / include / "ns3").mkdir(parents=True)
    (tmp_path / include / "ns3" / "simulator.h").touch()
    assert headers.find_headers(tmp_path / library) == tmp_path / include


def test_workers_measure_and_refuse_alike(dask, report, refusal, hard_coded):  # noqa: F811
    study = [*STUDY[:2], "--measure=flows", "--set=/ChannelList/*/Delay=7ms"]
    local = report(*study, "--", hard_coded)[1]["metrics"]
    cluster = [f"--cluster={dask[0]}", "--output=far"]
    assert report(*study, *cluster, "--", hard_coded)[1]["metrics"] == local
    wrong = ["--set=/ChannelList/*/Dealy=1s", "--output=wrong"]
    assert "*/Delay," in refusal(*STUDY[:2], cluster[0], *wrong, "--", hard_coded)


def test_hint_for_a_program_whose_numbers_are_no_metric(call, script):
    done = call(*STUDY, "--", script("seq $((run * 5)) | sed 's/.*/1.&\\t7&/'"))
    assert "--measure flows" in done.stdout + done.stderr
