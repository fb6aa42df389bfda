# SPDX-License-Identifier: GPL-2.0-only
"""The verb battery: a generator in TestU01 or dieharder."""

from argparse import Namespace

from .. import ToolError
from ..execution.battery import FIRST_RUN, FORMS, REPEAT_RUN, Dieharder, Suite, TestU01, examine
from ..native import generators
from ..support import files
from ..support.text import count, say, table


def main(options: Namespace) -> int:
    files.check_writable(options.json)
    spec, family = generators.parse(options.generator)
    if spec != family and options.form != "stream":
        raise ToolError(f"--generator={spec}: with seed= there is one stream; use --form stream")
    if options.suite == "dieharder":
        suite: Suite = Dieharder(options.test)
    else:
        suite = TestU01(options.suite, options.test)
    forms = {}
    for form in FORMS if options.form == "all" else [options.form]:
        say(f"running {options.suite} on {spec}, form {form}")
        result = forms[form] = examine(suite, spec, family, form, options.test)
        rows = [(s["test"], s["name"], s["p_value"], s["repeat_p_value"],
                 "FAILED" if s["confirmed"] else "cleared") for s in result["suspects"]]
        print(f"{spec}, {options.suite}, {form}: {count(result['statistics'], 'statistic')}, "
              f"{len(rows)} suspect", flush=True)
        if rows:
            print(table(("test", "name", "p-value", "repeated", "result"), rows), flush=True)
    failed = any(s["confirmed"] for result in forms.values() for s in result["suspects"])
    files.write_json(options.json, {
        "generator": spec, "suite": options.suite, "first_run": FIRST_RUN, "repeat_run": REPEAT_RUN,
        "forms": forms, "verdict": "fail" if failed else "pass"})
    return int(failed)
