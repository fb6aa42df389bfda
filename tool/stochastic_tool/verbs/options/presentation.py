# SPDX-License-Identifier: GPL-2.0-only
"""The options that say what a report shows, and in whose words."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from typing import Callable, Mapping, Sequence

from ... import ToolError
from ...execution import presentation_file
from ...plan.definition import parse_formula
from ...plan.plan import Plan
from ...plan.presentation import LOG_AXES, PLOT_KINDS, Plot, Presentation
from ...reading.units import split_unit
from ...reading.value import parse_number
from ...support.text import list_some

AUTOMATIC = "auto"
EVERYWHERE = "all"
# A metric's name may have = between brackets, as rx[node=1] has.
ASSIGNMENT = re.compile(r"((?:\[[^\[\]]*\]|[^=\[]|\[(?![^\[\]]*\]))+)=(.*)", re.DOTALL)

Values = Mapping[str, Sequence[str]]  # of each parameter


def _assignment(form: str) -> Callable[[str], tuple[str, str]]:
    def convert(text: str) -> tuple[str, str]:
        if not (found := ASSIGNMENT.fullmatch(text)) or not found[1].strip():
            raise ArgumentTypeError(f"{text!r} must be {form}")
        return found[1].strip(), found[2].strip()

    return convert


def _plot(text: str) -> Plot:
    kind, _, metric = text.partition(":")
    if kind not in PLOT_KINDS and text != AUTOMATIC:
        raise ArgumentTypeError(f"{kind!r} must be one of {', '.join(PLOT_KINDS)} or {AUTOMATIC}")
    return Plot(kind, metric)


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(
        "figures and tables",
        "Each may be repeated. The study remembers them; NAME= with nothing after it forgets one.",
    ).add_argument
    for option, form, summary in (
        ("--label", "NAME=TEXT", "the words for a parameter or a metric"),
        ("--names", "NAME=VALUE:TEXT,...", "the words for a parameter's values"),
        ("--unit", "METRIC=UNIT", "converts the metric in text, figures and LaTeX"),
        ("--define", "NAME=EXPRESSION", "a metric computed in each run, as 'pdr=rx/{Tx packets}'"),
    ):
        add(option, action="append", default=[], type=_assignment(form), metavar=form, help=summary)
    add(
        "--plot",
        action="append",
        default=[],
        type=_plot,
        metavar="KIND[:METRIC]",
        help=f"draws {', '.join(PLOT_KINDS)} or {AUTOMATIC} (the default)",
    )
    add("--log", choices=(*LOG_AXES, AUTOMATIC), help="the logarithmic axes")
    add(
        "--where",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=f"reports on these points only, or on {EVERYWHERE}",
    )


def _check_varied(option: str, name: str, values: Values) -> None:
    if name not in values:
        others = f"the parameters are {', '.join(values)}" if values else "it needs a sweep"
        raise ToolError(f"{option}: {name} is not varied; {others}")


def _find_value(text: str, values: Sequence[str]) -> str:
    """0.10 and 1e-1 are the value 0.1."""
    number = parse_number(text)
    same = (each for each in values if parse_number(each) == number)
    return text if text in values else next(same, text)


def _parse_names(name: str, text: str, values: Values) -> dict[str, str]:
    """Both a value and its words may hold colons, and the words commas. A value may be to come."""
    _check_varied(f"--names {name}", name, values)
    entries: list[list[str]] = []
    for piece in text.split(","):
        known = [each for each in values[name] if piece.strip().startswith(f"{each}:")]
        if known:
            value = max(known, key=len)
            entries.append([value, piece.strip()[len(value) + 1 :]])
        elif found := re.fullmatch(r"(.*?[^:]):(?!:)(.*)", piece.strip(), re.DOTALL):
            entries.append([_find_value(found[1], values[name]), found[2]])
        elif entries:
            entries[-1][1] += f",{piece}"
        else:
            break
    names = {value: words.strip() for value, words in entries if words.strip()}
    if not names.keys() & set(values[name]):
        raise ToolError(
            f"--names {name}={text}: give VALUE:TEXT,... for some of {list_some(values[name], 20)}"
        )
    shown = [names.get(value, value) for value in values[name]]
    if len(set(shown)) < len(shown):
        raise ToolError(f"--names {name}={text}: two values would have the same words")
    return names


def _parse_where(
    texts: Sequence[str], values: Values, names: Mapping[str, Mapping[str, str]]
) -> Values:
    """A value may be given by its words, and several with commas between them."""
    where: dict[str, list[str]] = {}
    for text in texts:
        if text == EVERYWHERE:
            continue
        name, _, wanted = text.partition("=")
        _check_varied(f"--where {text}", name, values)
        by_words = {words: value for value, words in names.get(name, {}).items()}
        is_one = wanted in values[name] or wanted in by_words
        for each in [wanted] if is_one else wanted.split(","):
            value = _find_value(
                each if each in values[name] else by_words.get(each, each), values[name]
            )
            if value not in values[name]:
                listed = list_some(values[name], 20)
                raise ToolError(f"--where {text}: the values of {name} are {listed}")
            where.setdefault(name, []).append(value)
    return where


def _update(stored: Mapping[str, str], given: Sequence[tuple[str, str]]) -> dict[str, str]:
    return {name: text for name, text in {**stored, **dict(given)}.items() if text}


def _update_definitions(
    stored: Mapping[str, str], given: Sequence[tuple[str, str]]
) -> dict[str, str]:
    """A formula is known by its name, with whatever unit it was defined."""
    titles = {split_unit(title)[0]: title for title, _ in given}
    renamed = {titles.get(split_unit(title)[0], title): text for title, text in stored.items()}
    return _update(renamed, given)


def _apply(stored: Presentation, options: Namespace, values: Values) -> Presentation:
    names = dict(stored.names)
    for name, text in options.names:
        names[name] = {**names.get(name, {}), **_parse_names(name, text, values)} if text else {}
    plots = [plot for plot in dict.fromkeys(options.plot) if plot.kind != AUTOMATIC]
    seen = {
        name: list(dict.fromkeys([*stored.seen.get(name, ()), *values[name]])) for name in values
    }
    return Presentation(
        labels=_update(stored.labels, options.label),
        names={name: words for name, words in names.items() if words},
        units=_update(stored.units, options.unit),
        definitions=_update_definitions(stored.definitions, options.define),
        plots=plots if options.plot else stored.plots,
        log=None if options.log == AUTOMATIC else options.log or stored.log,
        where=_parse_where(options.where, values, names) if options.where else stored.where,
        seen={**stored.seen, **seen},
    )


def add_to_plan(plan: Plan, options: Namespace, keeps_where: bool) -> Plan:
    """What is not given stays as the study has it."""
    stored = presentation_file.load(plan.directory)
    if "plot" not in options:  # verify has none of these
        return replace(plan, presentation=stored)
    values = {
        name: list(dict.fromkeys(point.parameters[name] for point in plan.points))
        for name in plan.axes
    }
    chosen = _apply(stored if keeps_where else replace(stored, where={}), options, values)
    for name, text in chosen.definitions.items():
        parse_formula(name, text)
    if not any(chosen.chooses(point.parameters) for point in plan.points):
        raise ToolError(f"--where: no point has all these values; --where {EVERYWHERE} takes any")
    for plot in options.plot:
        if plot.kind == "heat" and len(plan.axes) < 2 or plot.kind == "line" and not plan.axes:
            needed = "two parameters" if plot.kind == "heat" else "a parameter"
            raise ToolError(f"{plot} needs a sweep over {needed}")
    return replace(plan, presentation=chosen)


def list_typed(options: Namespace) -> Presentation:
    """Return what this very call asks for, which unlike what is remembered must fit the report."""
    if "plot" not in options:
        return Presentation()
    plots = [plot for plot in options.plot if plot.kind != AUTOMATIC]
    return Presentation(_update({}, options.label), units=_update({}, options.unit), plots=plots)
