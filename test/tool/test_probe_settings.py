# SPDX-License-Identifier: GPL-2.0-only
"""--vary and --set with Config paths and defaults, in a program without CommandLine."""

import json
import subprocess
from pathlib import Path

import pytest
from probe_support import COUNT, PROGRAMS, link, list_kinds, read_first

SWEEP = ("sweep", "--runs=2", "--output=study", "--measure=flows")
DELAY = "/ChannelList/*/$ns3::PointToPointChannel/Delay"
RATE = "/NodeList/*/DeviceList/*/$ns3::PointToPointNetDevice/DataRate"


@pytest.fixture(scope="session")
def hard_coded(tmp_path_factory):
    return link(PROGRAMS / "hard-coded.cc", tmp_path_factory)


@pytest.fixture(scope="session")
def probed(tmp_path_factory):
    return link(PROGRAMS / "probed.cc", tmp_path_factory)


@pytest.mark.parametrize("name", [DELAY, "ns3::PointToPointChannel::Delay"])
def test_path_and_default_reach_the_link(report, hard_coded, name):
    """On a link so fast that nothing queues, a packet takes the link's delay."""
    _, result = report(
        *SWEEP, f"--vary={name}=40ms,90ms", f"--set={RATE}=1000Gbps", "--", hard_coded
    )
    delays = [read_first(point)["flows.delay_p50"] for point in result["points"]]
    assert delays == pytest.approx([0.04, 0.09], rel=1e-4)
    assert not list_kinds(result) & {"overridden_default", "parameter_had_no_effect"}


def test_path_overrides_a_hard_coded_rate(report, hard_coded):
    _, result = report(*SWEEP, f"--vary={RATE}=500kbps,1Mbps", "--", hard_coded)
    rates = [read_first(point)["flows.throughput"] for point in result["points"]]
    assert 2.5e5 < rates[0] < 5e5 < rates[1] < 1e6


@pytest.mark.parametrize(
    "setting, remedy",
    [
        ("ns3::PointToPointNetDevice::DataRate=1Mbps", f"use the path {RATE} "),
        ("ns3::TcpSocket::SegmentSize=500", "Config::SetDefault"),
    ],
)
def test_overridden_default_is_a_finding(report, hard_coded, setting, remedy):
    status, result = report("replicate", "--measure=flows", f"--set={setting}", "--", hard_coded)
    [finding] = [each for each in result["findings"] if each["kind"] == "overridden_default"]
    assert status == 1 and remedy in finding["message"]


@pytest.mark.parametrize(
    "setting, cause",
    [
        ("/NodeList/*/$ns3::Ipv4L3Protocol/DefaultTtl=50,60", "before the first event"),
        ("ns3::UdpSocket::RcvBufSize=1000,2000", "no such object"),
    ],
)
def test_setting_without_effect_is_not_blamed_on_the_arguments(report, hard_coded, setting, cause):
    _, result = report(*SWEEP, f"--vary={setting}", "--", hard_coded)
    [finding] = [each for each in result["findings"] if each["kind"] == "parameter_had_no_effect"]
    assert cause in finding["message"] and "CommandLine" not in finding["message"]


def test_default_that_is_a_variable_takes_no_stream(report, probed):
    """So a program with CommandLine gives the numbers that it gives with the argument alone."""
    setting = "ns3::RateErrorModel::RanVar=ns3::UniformRandomVariable[Min=0|Max=0.5]"
    model = [probed, "--monitor", "--stop=4", "--loss=0.1"]
    subprocess.run([*model, f"--{setting}"], check=True)
    _, result = report("replicate", "--runs=2", "--output=study", f"--set={setting}", "--", *model)
    assert Path("study/run-000001/work/monitor.txt").read_text() == Path("monitor.txt").read_text()
    assert "overridden_default" not in list_kinds(result)
    other = "--set=ns3::OnOffApplication::OnTime=ns3::ExponentialRandomVariable[Mean=3]"
    _, result = report("replicate", "--runs=2", other, "--", *model)
    assert "ApplicationList/*/$ns3::OnOffApplication/OnTime" in str(result["findings"])


@pytest.mark.parametrize("network", ["aodv", "lte"])
def test_nearest_paths_are_found_in_wireless_networks(refusal, probed, network):
    message = refusal("replicate", "--set=/NodeList/*/TxPower=3", "--", probed, f"--{network=!s}")
    assert "Phy" in message.partition("the nearest that exist are")[2]


@pytest.mark.parametrize(
    "setting, words",
    [
        ("/ChannelList/*/Dealy=2ms,3ms", ["/ChannelList/*/Dealy matches no", "*/Delay,"]),
        ("/NodeList/*/DeviceList/*/Delay=2ms,3ms", [DELAY]),
        (f"{RATE}=fast,slow", [f"{RATE} refuses the value 'fast'"]),
        (f"{DELAY}=2xs,3xs", [f"{DELAY} refuses the value '2xs'"]),
        ("/NodeList/0/DeviceList/0/Mtu=70000,1", ["refuses the value '70000'", "0:65535"]),
        ("/NodeList/0/Id=3,4", ["cannot be set"]),
        ("ns3::TcpSocket::SegmentSiz=1,2", ["are ns3::TcpSocket::SegmentSize,"]),
        ("ns3::TcpSocket::SndBufSize=big,1", ["refuses the value 'big'"]),
        ("ns3::RateErrorModel::RanVar=ns3::Node,ns3::No", ["refuses the value 'ns3::Node'"]),
    ],
)
def test_wrong_setting_stops_the_first_run(refusal, script, started, hard_coded, setting, words):
    message = refusal(*SWEEP, "--jobs=1", f"--vary={setting}", "--", script(hard_coded))
    assert [word for word in words if word not in message] == []
    assert set(started()) == {1}


def test_set_passes_an_option(report, refusal, script):
    model = script('echo "x=$run$2" | sed s/--.=/./')
    _, result = report("sweep", "--runs=2", "--set=a=5", "--vary=b=7,8", "--", model)
    assert [read_first(point)["x"] for point in result["points"]] == [1.7, 1.8]
    assert "--a=5" in result["command"]
    assert "also fixed" in refusal("sweep", "--set=a=5", "--vary=a=1,2", "--", model)
    assert "set twice" in refusal("replicate", "--set=a=5", "--set=a=6", "--", model)
    assert "set it too" in refusal("replicate", "--set=a=5", "--", model, "--a=6")
    assert "no value" in refusal("replicate", "--set=a", "--", model)
    assert "RngRun" in refusal("replicate", "--set=RngRun=4", "--", model)


def test_store_records_the_request_and_resumes_only_the_same(call, refusal, hard_coded):
    study = ["replicate", "--output=study", "--measure=flows", f"--set={DELAY}=5ms"]
    printed = " ".join(call(*study, "--runs=2", "--from=0", "--", hard_coded).stdout.split())
    assert f"We set {DELAY}=5ms. We measured flows at" in printed
    stored = json.loads(Path("study/manifest.json").read_text())
    assert stored["environment"] == {
        "STOCHASTIC_MEASURE": "flows",
        "STOCHASTIC_SET": f"{DELAY}=5ms",
    }
    assert not [name for name in stored["files"] if "probe" in Path(name).name]
    assert "2 of 3 runs found" in call(*study, "--runs=3", "--", hard_coded).stderr
    for other in (study[:-1], [*study[:-1], f"--set={DELAY}=6ms"], [*study[:2], study[3]]):
        assert "holds results of" in refusal(*other, "--", hard_coded)


def test_runs_that_a_default_did_not_reach_are_a_finding(report, hard_coded):
    study = ["sweep", "--output=study", "--vary=ns3::TcpSocket::DelAckCount=1,2", COUNT]
    assert not list_kinds(report(*study, "--runs=2", "--", hard_coded)[1])
    stored = next(Path("study").glob("points/*/run-000001/result.json"))
    stored.write_text(stored.read_text().replace('"measured"', '"unknown"'))
    [finding] = report(*study, "--runs=3", "--", hard_coded)[1]["findings"]
    assert "but not 1 other made without the probe" in finding["message"]
