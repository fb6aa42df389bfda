# SPDX-License-Identifier: GPL-2.0-only
"""Judges a battery: a suspect p-value counts if it is extreme, or suspect again on new numbers."""

from typing import Callable, Optional, Sequence

from ...support.text import Json, count, say
from .suites import Source, Statistic, Test
from .trials import Results, Trial

FIRST_RUN = 1
REPEAT_RUN = 1_000_001
TAIL = 0.001  # a p-value this near to 0 or 1 is suspect, as in TestU01's summary
DECISIVE = 1e-10  # and one this near is no chance, whatever other numbers give


def is_suspect(p_value: Optional[float], tail: float = TAIL) -> bool:
    return p_value is not None and not tail <= p_value <= 1 - tail


def _judge(test: Test, position: int, first: Statistic, repeat: list[Statistic]) -> Json:
    # A test that breaks off on a hopeless generator may give no p-value to clear it.
    again = repeat[position].p_value if position < len(repeat) else None
    return {
        "test": test.number,
        "position": position + 1,
        "name": first.name,
        "p_value": first.p_value,
        "repeat_p_value": again,
        "confirmed": again is None or is_suspect(again) or is_suspect(first.p_value, DECISIVE),
    }


def examine(
    run: Callable[[Sequence[Trial]], Results],
    spec: str,
    family: str,
    forms: Sequence[str],
    tests: Sequence[Test],
) -> dict[str, Json]:
    """Return each form's result. The repeats use the family: the spec without a textbook seed."""
    survey = run([(Source(spec, form, FIRST_RUN), test) for form in forms for test in tests])
    repeat_of = {
        (source, test): (Source(family, source.form, REPEAT_RUN), test)
        for (source, test), statistics in survey.items()
        if any(is_suspect(statistic.p_value) for statistic in statistics)
    }
    if repeat_of:
        say(f"repeating {count(len(repeat_of), 'suspect test')} on fresh numbers")
    repeats = run(list(repeat_of.values()))
    results: dict[str, Json] = {
        form: {"statistics": 0, "suspects": [], "without_p_value": []} for form in forms
    }
    for (source, test), statistics in survey.items():
        result = results[source.form]
        for position, statistic in enumerate(statistics):
            if statistic.p_value is None:
                result["without_p_value"].append({"test": test.number, "name": statistic.name})
                continue
            result["statistics"] += 1
            if is_suspect(statistic.p_value):
                result["suspects"].append(
                    _judge(test, position, statistic, repeats[repeat_of[source, test]])
                )
    return results


def decide(results: dict[str, Json]) -> str:
    if any(suspect["confirmed"] for result in results.values() for suspect in result["suspects"]):
        return "fail"
    return "incomplete" if any(r["without_p_value"] for r in results.values()) else "pass"
