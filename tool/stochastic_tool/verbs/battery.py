# SPDX-License-Identifier: GPL-2.0-only
"""The verb battery: a generator in TestU01 or dieharder."""

from argparse import Namespace

from .. import ToolError
from ..checks.battery.analysis import FIRST_RUN, REPEAT_RUN, decide, examine
from ..checks.battery.suites import Dieharder, Suite, TestU01
from ..checks.battery.text import format_result
from ..checks.battery.trials import Battery
from ..native import build, generators
from ..support import files
from ..support.text import say

FORMS = ("stream", "streams", "runs")


def main(options: Namespace) -> int:
    files.check_writable(options.json)
    spec, family = generators.parse(options.generator)
    if spec != family and options.form != "stream":
        raise ToolError(f"--generator={spec}: with seed= there is one stream; use --form stream")
    if options.suite == "dieharder":
        suite: Suite = Dieharder(options.test)
    else:
        suite = TestU01(options.suite, options.test)
    battery = Battery(suite, options.output or build.cache_directory() / "battery", options.jobs)
    say(f"running {suite.name} on {spec}")
    forms = examine(
        battery.run, spec, family, FORMS if options.form == "all" else [options.form], suite.tests
    )
    for form, result in forms.items():
        print(format_result(f"{spec}, {suite.name}, {form}", result))
    verdict = decide(forms)
    files.write_json(
        options.json,
        {
            "generator": spec,
            "suite": suite.name,
            "first_run": FIRST_RUN,
            "repeat_run": REPEAT_RUN,
            "tests": sorted({test.number for test in suite.tests}),
            "forms": forms,
            "verdict": verdict,
        },
    )
    if not options.output:
        battery.discard_results()
    return {"pass": 0, "fail": 1, "incomplete": 2}[verdict]
