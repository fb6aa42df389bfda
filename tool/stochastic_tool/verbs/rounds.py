# SPDX-License-Identifier: GPL-2.0-only
"""Gives each point as many runs as the stopping rules ask for, and reports on them."""

from argparse import Namespace

from ..analysis.definitions import widen_reading
from ..analysis.gathering import gather
from ..analysis.stopping import plan_round
from ..analysis.tally import Tally, extend_all
from ..execution.holdings import describe_rest
from ..execution.pool import Pool
from ..execution.presentation_file import remembering
from ..plan.plan import Plan
from ..support.text import say
from .publishing import draw_result, publish


def make_rounds(plan: Plan, pool: Pool, options: Namespace) -> int:
    tallies = [Tally(point, widen_reading(plan)) for point in plan.points]
    sizes = [plan.runs] * len(plan.points)
    with remembering(plan):
        while True:
            pool.complete(sizes)
            extend_all(tallies, list(map(plan.list_runs, sizes)))
            study = gather(plan, tallies)
            wanted, progress = plan_round(study)
            if progress:
                say(progress)
            if wanted == sizes:
                break
            sizes = wanted
        result = draw_result(plan, tallies, options, study)
        rest = describe_rest(plan, sizes)
        return publish(result.with_first_notes([rest] if rest else []), options, plan.directory)
