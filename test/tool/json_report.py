# SPDX-License-Identifier: GPL-2.0-only
"""What many tests take from a verb's JSON."""

import pytest


def kinds(result):
    return [finding["kind"] for finding in result["findings"]]


def means(result):
    metrics = result["metrics"].items()
    return {
        name: pytest.approx(each["mean"])
        for name, each in metrics
        if not {"same_as", "role"} & each.keys()
    }
