# SPDX-License-Identifier: GPL-2.0-only
"""All that a directory holds: also the points and runs of earlier calls than the last."""

from dataclasses import replace
from typing import Callable, NamedTuple, Optional, Sequence

from ..plan.grid import DECIMAL
from ..plan.launcher import parse_command
from ..plan.plan import Plan, Point
from ..plan.probe_plan import PATHS, ProbePlan, list_arguments, split_lines
from ..support.text import count, list_some
from . import study_file
from .store import MANIFEST, Store

UNVARIED = "default"  # stands for the value of a parameter that only other points were given


class Holdings(NamedTuple):
    plan: Plan  # with all points
    # By point. A run has the same place in each, so these include runs that only other points have.
    runs: list[Sequence[int]]
    planned: list[range]  # by the last call
    has_more: bool  # than the last call asked for
    notes: list[str]


def _find_paths(point: Point) -> dict[str, str]:
    lines = (line.partition("=") for line in split_lines(point.settings.get(PATHS, "")))
    return {name: value for name, _, value in lines}


def expect_others(plan: Plan) -> list[Point]:
    """Return the directory's other points, as this call would have made them."""
    model = plan.points[0]
    fixed = {name: x for name, x in _find_paths(model).items() if name not in model.parameters}
    common = {name: value for name, value in model.settings.items() if name != PATHS}
    points = []
    for other in study_file.load_others(plan):
        paths = ProbePlan(fixed=fixed).list_settings(other.parameters)
        points.append(
            replace(
                model,
                command=parse_command(plan.command).add_arguments(list_arguments(other.parameters)),
                settings={**common, **paths},
                directory=other.directory,
                parameters=other.parameters,
            )
        )
    return points


def describe_rest(plan: Plan, sizes: Sequence[int]) -> Optional[str]:
    """Say what the directory holds beyond these runs."""
    runs = sum(
        run not in planned
        for point, planned in zip(plan.points, map(plan.list_runs, sizes))
        for run in Store(point.directory).list_stored()
    )
    amounts = {"other point": len(study_file.load_others(plan)), "other run": runs}
    if not (rest := [count(number, noun) for noun, number in amounts.items() if number]):
        return None
    return (
        f"this report leaves out {' and '.join(rest)} that the directory holds; "
        f"`stochastic report {plan.directory}` has them all."
    )


def _describe_kind(point: Point) -> object:
    """Return what the points of one sweep have in common."""
    settings = {name: value for name, value in point.settings.items() if name != PATHS}
    return point.generator, point.seed, point.steering, settings


def _make_order(points: Sequence[Point], axes: Sequence[str]) -> Callable[[Point], list[float]]:
    """Numbers go by size, and words as they first came."""
    ranks = {}
    for name in axes:
        values = list(dict.fromkeys(point.parameters[name] for point in points))
        if all(map(DECIMAL.fullmatch, values)):
            values.sort(key=float)
        ranks[name] = {value: rank for rank, value in enumerate(values)}
    return lambda point: [ranks[name][point.parameters[name]] for name in axes]


def _join(plan: Plan, others: Sequence[Point]) -> Plan:
    points = [*plan.points, *others]
    axes = list(dict.fromkeys([*plan.axes, *(name for each in others for name in each.parameters)]))
    for index, point in enumerate(points):
        given = {**_find_paths(point), **point.parameters}
        points[index] = replace(
            point, parameters={name: given.get(name, UNVARIED) for name in axes}
        )
    return replace(plan, axes=axes, points=sorted(points, key=_make_order(points, axes)))


def take_stock(plan: Plan, sizes: Sequence[int]) -> Holdings:
    """The plan and the sizes are those of the last call."""
    planned = {point.directory: plan.list_runs(size) for point, size in zip(plan.points, sizes)}
    others, notes = study_file.load_others(plan), []
    begun = (point for point in plan.points if (point.directory / MANIFEST).exists())
    kind = _describe_kind(next(begun, others[0] if others else plan.points[0]))
    if foreign := [each for each in others if _describe_kind(each) != kind]:
        notes.append(
            "left out, since they have another seed, generator or settings: "
            f"{list_some([each.directory.name for each in foreign])}. `report` takes each folder."
        )
    if others := [each for each in others if _describe_kind(each) == kind]:
        if any(each.parameters.keys() != set(plan.axes) for each in others):
            notes.append(f"a parameter is shown as {UNVARIED} at the points that did not set it.")
        plan = _join(plan, others)
    wanted = [planned.get(point.directory, range(0)) for point in plan.points]
    held = [
        {*runs, *Store(point.directory).list_stored()} for point, runs in zip(plan.points, wanted)
    ]
    every = sorted(set().union(*held))
    ends = {run: index + 1 for index, run in enumerate(every)}
    present = [index for index, runs in enumerate(held) if runs]
    if not every or plan.compares_generators and len(present) < 2:
        raise study_file.refuse_empty(plan.directory)
    return Holdings(
        replace(plan, points=[plan.points[index] for index in present], first_run=every[0]),
        [every[: ends[max(held[index])]] for index in present],
        [wanted[index] for index in present],
        any(len(runs) > len(own) for runs, own in zip(held, wanted)),
        notes,
    )
