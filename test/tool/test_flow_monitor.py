# SPDX-License-Identifier: GPL-2.0-only
"""FlowMonitor's XML. The expected values are worked out by hand from the definitions."""

import json
from pathlib import Path

import pytest

STATS = (
    '<Flow flowId="{id}" timeFirstTxPacket="{first}" timeLastRxPacket="{last}" '
    'delaySum="+2e+08ns" jitterSum="+9e+06ns" rxBytes="{size}" txPackets="20" rxPackets="{rx}" '
    'lostPackets="4"><delayHistogram nBins="1"><bin index="0"/></delayHistogram></Flow>'
)
CLASS = (
    '<Flow flowId="{id}" sourceAddress="{source}" destinationAddress="{target}" protocol="17" '
    'sourcePort="{port}" destinationPort="9"/>'
)
FAST = {"source": "10.0.0.1", "target": "10.0.0.2", "size": 3000, "rx": 10}
SLOW = {"source": "2001:db8::2", "target": "2001:db8::1", "size": 1000, "rx": 10}


def xml(*flows, first="+1e+09ns", last="+3000000000.0ns"):
    numbered = [
        {**flow, "id": index, "port": 49152 + index, "first": first, "last": last}
        for index, flow in enumerate(flows, 1)
    ]
    parts = [
        f"<{name}>"
        + "\n".join(form.format(**flow) for flow in numbered if mark in flow["source"])
        + f"</{name}>"
        for name, form, mark in (
            ("FlowStats", STATS, ""),
            ("Ipv4FlowClassifier", CLASS, "."),
            ("Ipv6FlowClassifier", CLASS, ":"),
        )
    ]
    return (
        '<?xml version="1.0" ?>\n<FlowMonitor>\n' + "\n".join(parts) + "<FlowProbes><FlowProbe>"
        '<FlowStats flowId="1" packets="3"/></FlowProbe></FlowProbes></FlowMonitor>\n'
    )


def means(result):
    return {name: pytest.approx(metric["mean"]) for name, metric in result["metrics"].items()}


def test_totals_and_flows_in_any_order(replay):
    outputs = [xml(FAST, SLOW), xml(SLOW, FAST)]
    assert means(replay(outputs, "--metric=flows.*", file="f.flowmon", ask=False)[1]) == {
        "flows.throughput": 16_000,
        "flows.mean_delay": 0.02,
        "flows.delivery_ratio": 0.5,
        "flows.loss_ratio": 0.2,
        "flows.mean_jitter": 0.001,
        "flows.tx_packets": 40,
        "flows.rx_packets": 20,
        "flows.lost_packets": 8,
        "flows.fairness": 0.8,
    }
    assert means(replay(outputs, "--metric=flow.throughput", file="f.xml", ask=False)[1]) == {
        "flow.throughput[UDP 10.0.0.1 -> 10.0.0.2:9]": 12_000,
        "flow.throughput[UDP 2001:db8::2 -> [2001:db8::1]:9]": 4000,
    }


def test_flow_that_received_nothing_adds_zero(replay):
    found = means(replay([xml(FAST, {**SLOW, "rx": 0, "size": 0})] * 2, file="f.xml")[1])
    assert (found["flows.throughput"], found["flows.fairness"]) == (12_000, 0.5)
    assert sum(name.startswith("flow.mean_delay") for name in found) == 1


def test_file_without_a_flow_is_a_finding(replay):
    status, result = replay([xml(FAST), xml()], file="f.xml", ask=False)
    [finding] = [each for each in result["findings"] if each["kind"] == "no_flow"]
    assert status == 1 and finding["runs"] == [2] and "--measure flows" in finding["message"]
    assert result["metrics"]["flows.throughput"]["values"] == [12_000, 0]


def test_connections_to_one_port_are_one_flow(replay):
    found = means(replay([xml(FAST, FAST)] * 2, file="f.xml")[1])
    assert found["flow.rx_packets[UDP 10.0.0.1 -> 10.0.0.2:9]"] == 20


@pytest.mark.parametrize("last, is_spoilt", [("+1.00001e+12ns", True), ("+1.1e+12ns", False)])
def test_six_digits(replay, last, is_spoilt):
    _, result = replay([xml(FAST, first="+1e+12ns", last=last)] * 2, file="f.xml")
    assert any(finding["kind"] == "coarse_times" for finding in result["findings"]) == is_spoilt


@pytest.mark.parametrize(
    "options, is_finding, is_note",
    [
        ([], False, True),
        (["--metric=flows.fairness"], False, True),
        (["--metric=flow.throughput"], True, False),
        (["--metric=flow.throughput[UDP 10.0.0.1 -> 10.0.0.2:9]"], True, False),
        (["--metric=flow.throughput[UDP 10.0.0.7 -> 10.0.0.2:9]"], False, False),
    ],
)
def test_six_digits_of_a_late_short_flow_beside_a_long_one(replay, options, is_finding, is_note):
    text = xml({**FAST, "source": "10.0.0.7"}, FAST, first="+2e+11ns", last="+2.00004e+11ns")
    _, result = replay([text.replace("+2e+11ns", "+1e+09ns", 1)] * 2, *options, file="f.xml")
    assert any(finding["kind"] == "coarse_times" for finding in result["findings"]) == is_finding
    assert any("far off" in note for note in result["notes"]) == is_note


@pytest.mark.parametrize(
    "text, cause",
    [
        (xml(FAST)[:-40], "bad XML"),
        (xml({**FAST, "rx": "ten"}), "line 3: rxPackets is 'ten'"),
        (xml(FAST, last="3"), "no time"),
        ("<FlowMonitor>" + "<a>" * 200, "nests deeper"),
        (
            '<!DOCTYPE FlowMonitor [<!ENTITY a "b">]><FlowMonitor>&a;</FlowMonitor>',
            "entities are refused",
        ),
    ],
)
def test_bad_file(replay, text, cause):
    status, result = replay([text] * 2, file="f.xml", ask=False)
    assert status == 2 and cause in result["findings"][0]["message"]


def test_flows_of_two_families_with_one_id(replay):
    text = xml(FAST, SLOW).replace('flowId="2" source', 'flowId="1" source')
    status, result = replay([text] * 2, file="f.xml", ask=False)
    assert status == 1 and "merged_flows" in [each["kind"] for each in result["findings"]]
    assert not [name for name in result["metrics"] if "[" in name or "fairness" in name]


@pytest.mark.parametrize("received, is_noted", [(10, True), (16, False)])
def test_what_the_monitor_does_not_count(replay, received, is_noted):
    notes = replay([xml({**FAST, "rx": received})] * 2, file="f.xml", ask=False)[1]["notes"]
    assert sum("waits 10 s" in note for note in notes) == is_noted
    assert sum("broadcast" in note for note in notes) == 1


def test_label_without_the_high_port_is_a_second_name(replay):
    text = xml(FAST).replace('destinationPort="9"', 'destinationPort="50000"')
    old = "flow.throughput[UDP 10.0.0.1 -> 10.0.0.2]"
    found = means(replay([text] * 2, f"--metric={old}", file="f.xml", ask=False)[1])
    assert found == {old: 12_000, old.replace("2]", "2:50000]"): 12_000}


def test_old_study_is_told_that_its_totals_changed(replay, report):
    def count_notes():
        return sum("have changed" in note for note in report("report", "study")[1]["notes"])

    replay([xml(FAST)] * 2, "--output=study", file="f.xml", ask=False)
    assert count_notes() == 0
    stored = json.loads(Path("study/study.json").read_text())
    del stored["flows"]
    Path("study/study.json").write_text(json.dumps(stored))
    assert count_notes() == 1


def test_flows_option(replay, refusal):
    outputs, options = [xml(FAST, SLOW)] * 2, ["--output=study", "--flows=*10.0.0.2:9"]
    assert (
        means(replay(outputs, *options, file="f.xml", ask=False)[1])["flows.throughput"] == 12_000
    )
    assert "the flows are UDP 10.0.0.1" in refusal("report", "--flows=*:80", "study")


@pytest.mark.parametrize("vary, is_found", [("routing=aodv,olsr", True), ("rate=1,2", False)])
def test_points_that_sent_different_numbers(report, script, vary, is_found):
    for value, sent in zip(vary.partition("=")[2].split(","), (347, 138)):
        for run in (1, 2):
            text = xml({**FAST, "rx": 80 + run}).replace('txPackets="20"', f'txPackets="{sent}"')
            Path(f"{value}-{run}").write_text(text)
    model = script("cat ${1#*=}-$run > f.xml")
    _, result = report("sweep", f"--vary={vary}", "--runs=2", "--", model)
    assert [each["kind"] for each in result["findings"]] == ["unequal_sending"] * is_found


def test_file_that_is_written_twice(report, script):
    for run in (1, 2):
        Path(f"own-{run}").write_text(xml({**FAST, "rx": 10 + run}))
    _, result = report(
        "replicate", "--runs=2", "--", script("for k in 1 2; do cat own-$run > f.xml; done")
    )
    assert [each["kind"] for each in result["findings"]] == ["rewritten_file"]
