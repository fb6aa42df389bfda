# SPDX-License-Identifier: GPL-2.0-only
"""The report of a study, for the terminal."""

from ..native.generators import STOCK
from ..support.text import Json, count, paragraph, ranges, remarks, table


def list_intervals(report: Json) -> list[tuple[object, ...]]:
    return [(name, metric["mean"], metric["half_width"], metric["n"], metric["unit"])
            for name, metric in report["metrics"].items()]


def format_replication(report: Json) -> str:
    runs = ranges(range(report["first_run"], report["first_run"] + report["runs"]))
    return "\n".join([
        f"{report['generator']}, seed {report['seed']}, runs {runs}; "
        f"{report['confidence'] * 100:g}% Student intervals",
        table(("metric", "mean", "+-", "n", "unit"), list_intervals(report)),
        *remarks(report["findings"], report["notes"])])


def format_verification(report: Json) -> str:
    def bound(metric: Json) -> str:
        if metric["could_hide"] is None:
            return "unknown: it never varied"
        relative = metric["could_hide_relative"]
        return f"{metric['could_hide']:.3g}" + (f" ({relative:.1%})" if relative else "")

    runs = ranges(range(report["first_run"], report["first_run"] + report["runs"]))
    rows = [(name, metric["stock_mean"], metric["other_mean"], f"{metric['p_value']:.2g}",
             "DIFFERS" if metric["differs"] else bound(metric))
            for name, metric in report["metrics"].items()]
    verdict = {
        "differ": "The results depend on the generator. A third one will show which is at fault.",
        "inconclusive": "No difference was found, but the findings above leave that in doubt.",
        "agree": f"No difference was found in {count(len(rows), 'metric')}. With "
                 f"{(1 - report['alpha']) * 100:g}% confidence for all at once, the means differ "
                 "by no more than the last column; four times the runs would about halve it.",
    }[report["verdict"]]
    return "\n".join([
        f"Seed {report['seed']}, runs {runs}; false alarms in at most {report['alpha'] * 100:g}% "
        "of such comparisons",
        table(("metric", STOCK, report["generator"], "adjusted p", "could hide"), rows),
        *remarks(report["findings"], report["notes"]), paragraph(verdict)])
