# SPDX-License-Identifier: GPL-2.0-only
"""Computes the metrics of --define, run by run."""

import functools
import shlex
from dataclasses import replace
from typing import Any, Callable, Collection, Iterator, Mapping, NamedTuple, Optional, Sequence

import numpy as np

from .. import ToolError
from ..plan.definition import Formula, Operand, Operation, list_operands, parse_formula
from ..plan.plan import Plan
from ..plan.reading_plan import ReadingPlan
from ..reading import units
from ..reading.quantity import parse_quantity
from ..reading.value import LARGEST, parse_number
from ..support.finding import FindingKind
from ..support.text import list_some, matches
from . import hints, multiples
from .multiples import Multiple
from .naming import Metric
from .sample import Sample, name_runs
from .tally import Tally
from .wishes import find_metrics

OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "**": np.power,
    "negative": np.negative,
    "abs": np.abs,
    "log": np.log,
    "sqrt": np.sqrt,
    "min": lambda *columns: functools.reduce(np.minimum, columns),
    "max": lambda *columns: functools.reduce(np.maximum, columns),
}
KEEPING_THE_UNIT = ("+", "-", "negative", "abs", "min", "max")


class _Column(NamedTuple):
    numbers: Any  # of all runs, one point after another; NaN for none
    unit: str = ""
    multiple: Optional[Multiple] = Multiple()  # of what it is one, if it has no unit

    @property
    def origin(self) -> Optional[Multiple]:
        return Multiple(self.unit) if self.unit else self.multiple


class _Definition(NamedTuple):
    name: str
    unit: str  # as in 'goodput (bit/s)=...'
    formula: Formula

    def refuse(self, cause: str) -> ToolError:
        return ToolError(f"--define {self.name}: {cause}")


def _list_definitions(plan: Plan) -> list[_Definition]:
    return [
        _Definition(*units.split_unit(title), parse_formula(title, text))
        for title, text in plan.presentation.definitions.items()
    ]


def _find_metric(name: str, metrics: Mapping[str, Metric]) -> Optional[Metric]:
    """Only a name that means one metric will do, and never a glob."""
    if name in metrics or set("*?") & set(name):
        return metrics.get(name)
    found = find_metrics(metrics, name)
    return metrics[found[0]] if len(found) == 1 else None


def widen_reading(plan: Plan) -> ReadingPlan:
    """Return how to read the runs: where --metric chooses, what the formulas need is read too."""
    if not plan.reading.metrics:
        return plan.reading
    needed = [
        name
        for each in _list_definitions(plan)
        for name in (each.name, *(operand.name for operand in list_operands(each.formula)))
    ]
    return replace(plan.reading, metrics=list(dict.fromkeys([*plan.reading.metrics, *needed])))


def find_operands(
    plan: Plan, metrics: Mapping[str, Metric], tallies: Sequence[Tally]
) -> dict[str, Metric]:
    """Check the formulas against the metrics that were read, and return those that they need."""
    defined: list[str] = []
    needed = {}
    for each in _list_definitions(plan):
        if each.name in (*metrics, *plan.axes, *defined):
            raise each.refuse("that name is taken; choose another")
        for name, is_braced in list_operands(each.formula):
            metric = _find_metric(name, metrics)
            if metric and name in plan.axes and not is_braced:
                raise each.refuse(
                    f"write {{{name}}} for the metric, or {{--{name}}} for the parameter"
                )
            if metric:
                needed[metric.name] = metric
            elif name not in defined and name.removeprefix("--") not in plan.axes:
                read = find_metrics(metrics, name) or hints.list_names(tallies, plan.reading)
                if akin := [one for one in read if one.startswith((f"{name}[", f"{name}#"))]:
                    raise each.refuse(
                        f"{name} has several values in a run. Name one, as in {{{akin[0]}}}, or "
                        "reduce them with --repeated"
                    )
                if name in read:
                    raise each.refuse(f"{name} has several values in a run; see --repeated")
                names = list_some([*plan.axes, *read, *defined], 20)
                forget = shlex.quote(f"{each.name}=")
                raise each.refuse(
                    f"{name} is no metric or parameter; the names are {names}. If the study "
                    f"remembers this formula from before, --define {forget} forgets it"
                )
        defined.append(each.name)
    return needed


def _list_other_wishes(plan: Plan, metrics: Mapping[str, Metric]) -> list[str]:
    """Return those of --metric that are not for defined metrics alone."""
    defined = [each.name for each in _list_definitions(plan)]
    return [
        wish
        for wish in plan.reading.metrics
        if not any(matches(name, wish) for name in defined) or find_metrics(metrics, wish)
    ]


def narrow_reading(
    plan: Plan, metrics: Mapping[str, Metric], operands: Collection[str]
) -> ReadingPlan:
    """Return by what to choose among the metrics that were read."""
    if not plan.reading.metrics:
        return plan.reading
    return replace(plan.reading, metrics=_list_other_wishes(plan, metrics) or list(operands))


def _list_operators(formula: Formula) -> Iterator[str]:
    if isinstance(formula, Operation):
        yield formula.operator
        for argument in formula.arguments:
            yield from _list_operators(argument)


def _is_share(formula: Formula, column: _Column) -> bool:
    """Tell whether it is a quotient that nothing has scaled up, and that never exceeds 1."""
    operators = set(_list_operators(formula))
    is_plain = column.multiple == Multiple() and "/" in operators and "*" not in operators
    return is_plain and not (np.abs(column.numbers) > 1).any()


class _Evaluator:
    def __init__(
        self,
        each: _Definition,
        samples: Sequence[Sample],
        metrics: Mapping[str, Metric],
        defined: Mapping[str, _Column],
    ) -> None:
        self.notes: list[str] = []
        self._defined = defined
        self._definition, self._samples, self._metrics = each, samples, metrics
        self._sizes = [len(sample.runs) for sample in samples]

    def compute(self) -> _Column:
        """Return the values of the whole definition, in the unit that it names."""
        column, unit = self.evaluate(self._definition.formula), self._definition.unit
        self._check_products([column], unit)
        if unit == "%" and not column.unit and _is_share(self._definition.formula, column):
            raise self._definition.refuse("that is a share of 1; for percent, write 100*(...)")
        if unit and units.find_factor(column.unit, unit):
            return self.convert(column, unit)
        return column._replace(unit=unit or column.unit)

    def evaluate(self, formula: Formula) -> _Column:
        if isinstance(formula, Operand):
            return self._look_up(formula.name)
        if not isinstance(formula, Operation):
            return _Column(np.full(sum(self._sizes), formula), "", Multiple("", formula))
        columns = list(map(self.evaluate, formula.arguments))
        unit = next((each.unit for each in columns if each.unit), "")
        multiple = self._follow_units(formula.operator, columns, unit)
        is_ratio = formula.operator == "/" and units.find_factor(columns[1].unit, columns[0].unit)
        if is_ratio or formula.operator in KEEPING_THE_UNIT:
            columns = [self.convert(each, unit) for each in columns]
        arguments = [each.numbers for each in columns]
        with np.errstate(all="ignore"):
            numbers = OPERATIONS[formula.operator](*arguments)
        is_sound = (np.abs(numbers) <= LARGEST) & ~np.isnan(arguments).any(axis=0)
        return _Column(
            np.where(is_sound, numbers, np.nan),
            unit if formula.operator in KEEPING_THE_UNIT else "",
            multiple,
        )

    def _follow_units(
        self, operator: str, columns: Sequence[_Column], unit: str
    ) -> Optional[Multiple]:
        origins = [each.origin for each in columns]
        if operator == "*":
            return multiples.multiply(*origins)
        if operator not in ("/", *KEEPING_THE_UNIT):
            return None
        unit = unit or next((each.unit for each in origins if each and each.unit), "")
        self._check_products(columns, unit)
        return multiples.divide(*origins) if operator == "/" else multiples.add(origins, unit)

    def _check_products(self, columns: Sequence[_Column], unit: str) -> None:
        for product in (each.multiple for each in columns if not each.unit):
            if product and not product.fits(unit):
                raise self._definition.refuse(
                    f"a product or quotient of {product.unit} cannot be converted to {unit}; "
                    f"define it first with its unit, as in 'part ({product.unit})=...'"
                )

    def convert(self, column: _Column, unit: str) -> _Column:
        factor = units.find_factor(column.unit or unit, unit)
        if not factor:
            raise self._definition.refuse(f"{column.unit} cannot be converted to {unit}")
        if factor != 1:
            self.notes.append(f"for {self._definition.name}, {column.unit} was made {unit}.")
        return _Column(column.numbers * float(factor.numerator) / float(factor.denominator), unit)

    def _look_up(self, name: str) -> _Column:
        if name in self._defined:
            return self._defined[name]
        if metric := _find_metric(name, self._metrics):
            columns = [
                sample.values.get(metric.name, np.full(size, np.nan))
                for sample, size in zip(self._samples, self._sizes)
            ]
            return _Column(np.concatenate(columns), metric.unit)
        name = name.removeprefix("--")
        columns = []
        for sample, size in zip(self._samples, self._sizes):
            value = sample.point.parameters[name]
            if not (quantity := parse_quantity(value)):
                raise self._definition.refuse(f"{name}={value} is no number")
            columns.append(_Column(np.full(size, parse_number(quantity.text)), quantity.unit))
        unit = next((each.unit for each in columns if each.unit), "")
        return _Column(np.concatenate([self.convert(each, unit).numbers for each in columns]), unit)


def _add_values(name: str, numbers: Any, samples: Sequence[Sample]) -> None:
    ends = np.cumsum([len(sample.runs) for sample in samples])
    for sample, values in zip(samples, np.split(numbers, ends[:-1])):
        values = np.where([run in sample.succeeded for run in sample.runs], values, np.nan)
        if not np.isnan(values).all():
            sample.values[name] = values
        empty = (sample.runs[index] for index in np.flatnonzero(np.isnan(values)))
        if lacking := [run for run in empty if run in sample.succeeded]:
            sample.report(
                FindingKind.MISSING_METRIC,
                lacking,
                f"{name} is missing from {name_runs(lacking)}, where its formula lacks a value or "
                "gives none, as a division by zero does.",
                metric=name,
            )


def _list_shown(plan: Plan, chosen: Mapping[str, Metric]) -> list[str]:
    """--metric leaves the defined metrics alone, unless it names some of them."""
    wishes, defined = plan.reading.metrics, [each.name for each in _list_definitions(plan)]
    named = [name for name in defined if any(matches(name, wish) for wish in wishes)]
    is_read_wanted = not wishes or _list_other_wishes(plan, chosen)
    return [*(chosen if is_read_wanted else ()), *(named or defined)]


def add_defined(
    plan: Plan,
    samples: Sequence[Sample],
    chosen: Mapping[str, Metric],
    operands: Mapping[str, Metric],
) -> tuple[dict[str, Metric], list[str]]:
    """Give the samples their values. Return the metrics to report on, and notes."""
    metrics, notes = {**chosen, **operands}, []
    defined: dict[str, _Column] = {}
    for each in _list_definitions(plan):
        evaluator = _Evaluator(each, samples, metrics, defined)
        column = defined[each.name] = evaluator.compute()
        _add_values(each.name, column.numbers, samples)
        metrics[each.name] = Metric(each.name, each.name, each.name, None, False, unit=column.unit)
        notes += evaluator.notes
    shown = _list_shown(plan, chosen)
    for sample in samples:
        sample.values = {name: sample.values[name] for name in shown if name in sample.values}
    return {
        name: metrics[name] for name in shown if any(name in each.values for each in samples)
    }, notes
