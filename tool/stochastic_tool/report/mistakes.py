# SPDX-License-Identifier: GPL-2.0-only
"""Finds a --label, --unit or --plot that does not fit the study."""

from typing import Callable, Collection, Iterator, Optional

from ..analysis.result import StudyResult
from ..plan.presentation import Presentation
from ..support.text import list_some, matches
from .figures import explain_refusal
from .wording import Subject, Wording, find_factor


def _list_subjects(wording: Wording) -> Iterator[Subject]:
    result = wording.result
    yield from map(wording.get_subject, result.metrics)
    for curves in result.curves.values():
        yield from (Subject(each.name, each.base, each.unit, is_reduced=False) for each in curves)


def _check_unit(
    wording: Wording, name: str, unit: str, subjects: Collection[Subject]
) -> Optional[str]:
    """A glob may also take in metrics of other kinds."""
    if not subjects or any(
        find_factor(own, unit) for each in subjects for own in (each.unit, wording.find_unit(each))
    ):
        return None
    own = wording.find_unit(next(iter(subjects)))
    if own:
        return f"--unit {name}={unit}: it is in {own}, which cannot be converted to that"
    return (
        f"--unit {name}={unit}: the program gives it no unit to convert from; "
        f"say which it has, as in --label '{name}=WORDS ({unit})'"
    )


def find_mistake(
    result: StudyResult, typed: Presentation, list_read: Callable[[], Collection[str]]
) -> Optional[str]:
    """list_read gives the names in a run, also those that --metric leaves out."""
    wording = Wording(result)
    subjects = list(_list_subjects(wording))
    axes = {
        *result.axes,
        *(each.position.axis for each in result.metrics.values() if each.position),
    }
    for option, entries in (("--label", typed.labels), ("--unit", typed.units)):
        for name, text in entries.items():
            named = [each for each in subjects if wording.look_up({name: text}, each)]
            if option == "--unit" and (mistake := _check_unit(wording, name, text, named)):
                return mistake
            if named or option == "--label" and name in (*axes, "t"):
                continue
            known = dict.fromkeys([*(each.base for each in subjects), *list_read()])
            if not any(matches(each, name.partition("[")[0]) for each in known):
                kinds = "parameter or metric" if option == "--label" else "metric"
                names = [*result.axes, *known] if option == "--label" else known
                return f"{option} {name}: no such {kinds}; the names are {list_some(names, 20)}"
    return next(filter(None, (explain_refusal(result, plot) for plot in typed.plots)), None)
