# SPDX-License-Identifier: GPL-2.0-only
"""What can be wrong with the streams that a program drew from."""

import math
from typing import Callable, Hashable, Iterable, Optional, TypeVar

from ...native.generators import Sequence, Start, has_textbook_seed
from ...support.finding import Finding, FindingKind
from ...support.text import Json, count, ranges
from .history import Life

Key = TypeVar("Key", bound=Hashable)
Starts = dict[Sequence, Start]


def group(lives: Iterable[Life], key: Callable[[Life], Key]) -> dict[Key, list[Life]]:
    groups: dict[Key, list[Life]] = {}
    for life in lives:
        groups.setdefault(key(life), []).append(life)
    return groups


def identify(life: Life) -> Json:
    return {
        "seed": life.seed,
        "run": life.run,
        "stream": life.number,
        "automatic": life.is_automatic,
        "generator": life.generator,
    }


def reach(lives: Iterable[Life]) -> int:
    """Return how far into their sequence these lives got."""
    return max(life.offset + life.draws for life in lives)


def _users(lives: Iterable[Life]) -> str:
    users = list(
        dict.fromkeys(f"made by {life.maker}, first drawn by {life.drawer}" for life in lives)
    )
    return "; ".join(users[:4]) + ("; and others" if len(users) > 4 else "")


def _where(life: Life) -> str:
    if has_textbook_seed(life.generator):
        return life.label
    return f"{life.label} (seed {life.seed}, run {life.run})"


def list_user_lines(lives: Iterable[Life]) -> list[str]:
    return sorted(
        {
            line
            for life in lives
            for caller in (life.maker, life.drawer)
            for line in caller.list_user_lines()
        }
    )


def list_remedies(lives: Iterable[Life]) -> list[str]:
    """Return the AssignStreams functions that reach these variables."""
    return sorted({life.assign_with for life in lives} - {""})


def _name_remedy(lives: Iterable[Life]) -> str:
    return " and ".join(list_remedies(lives)) or "SetStream or AssignStreams"


def _finding(
    kind: FindingKind, lives: list[Life], message: str, fix: str, **details: object
) -> Finding:
    return Finding(
        kind,
        f"{message}: {_users(lives)}. {fix}",
        {
            **details,
            "made_by": sorted({life.made_by for life in lives}),
            "drawn_by": sorted({life.drawn_by for life in lives}),
            "user_lines": list_user_lines(lives),
            "assign_with": list_remedies(lives),
        },
    )


def _overlapping(lives: list[Life], span: Callable[[Life], tuple[float, float]]) -> list[Life]:
    """Return the lives whose span meets another's."""
    met: dict[Life, None] = {}
    longest: Optional[Life] = None
    for life in sorted(lives, key=span):
        if longest and span(life)[0] < span(longest)[1]:
            met[longest] = met[life] = None
        if not longest or span(life)[1] > span(longest)[1]:
            longest = life
    return list(met)


def _repeating(lives: list[Life]) -> list[Life]:
    """Leave out a copy that only goes on where its source stopped."""
    return _overlapping(lives, lambda life: (life.offset, life.offset + life.draws))


def _side_by_side(lives: list[Life]) -> list[Life]:
    """Return the lives in processes that ran at the same time, as MPI ranks do."""
    peers = group(lives, lambda life: life.process)

    def span(life: Life) -> tuple[float, float]:
        process = life.process
        if process.is_parent:  # it outlives its children, if only to wait for them
            return (
                min(peer.first_draw for peer in peers[process]),
                min(max(peer.end for peer in peers[process]), process.end),
            )
        return process.start, process.end

    return _overlapping([members[0] for members in peers.values()], span)


def find_sharing(used: list[Life]) -> tuple[list[Finding], list[Json]]:
    """Return the streams that were shared, and those that were only used anew."""
    shared, reruns = [], []
    by_stream = group(
        used,
        lambda life: life.sequence
        if has_textbook_seed(life.generator)
        else (life.seed, life.stream, life.run),
    )
    for lives in filter(None, map(_repeating, by_stream.values())):
        together = [
            life
            for peers in group(lives, lambda life: life.process).values()
            for life in _overlapping(peers, lambda life: (life.first_draw, life.end))
        ]
        in_turn = [
            life
            for simulation, peers in group(lives, lambda life: life.simulation).items()
            if simulation is not None and len(peers) > 1
            for life in peers
        ]
        forked = [
            life
            for peers in group(lives, lambda life: life.object).values()
            for life in _repeating(peers)
        ]
        parallel = _side_by_side(lives)
        sharers = list(dict.fromkeys(together + in_turn + forked + parallel))
        if not sharers:
            reruns.append({**identify(lives[0]), "times": len(lives)})
            continue
        if has_textbook_seed(lives[0].generator):
            fix = "Leave out the textbook seed, or give each variable its own."
        elif together:
            calls = " and ".join(list_remedies(sharers)) or "AssignStreams"
            fix = (
                f"Give each its own number: {calls} returns how many it took, so start the "
                "next call that much higher."
            )
        elif in_turn:
            fix = "The stream started over within one simulation; make the variable once."
        elif forked:
            fix = "A fork copied the variable; make it in the child, after RngRun is set."
        else:
            fix = (
                "They are in processes that ran at the same time. Give each MPI rank its own "
                f"stream numbers with {_name_remedy(sharers)}, or each simulation its own "
                "RngRun."
            )
        message = f"{len(sharers)} variables drew the same numbers from {_where(lives[0])}"
        shared.append(
            _finding(
                FindingKind.SHARED_STREAM,
                sharers,
                message,
                fix,
                **identify(lives[0]),
                objects=len(sharers),
                draws=sum(life.draws for life in sharers),
            )
        )
    return shared, reruns


def find_early_draws(used: list[Life]) -> list[Finding]:
    """Find draws from an automatic stream that SetStream then replaced by an assigned one."""
    assigned = {
        life: life.successor
        for life in used
        if life.is_automatic and life.successor and not life.successor.is_automatic
    }
    findings = []
    for lives in group(assigned, lambda life: (life.made_by, life.drawn_by)).values():
        draws = sum(life.draws for life in lives)
        streams = sorted({assigned[life].number for life in lives})
        findings.append(
            _finding(
                FindingKind.DRAW_BEFORE_ASSIGNMENT,
                lives,
                f"{count(len(lives), 'variable')} made {count(draws, 'draw')} from an automatic "
                f"stream before {assigned[lives[0]].maker} assigned stream {ranges(streams)}",
                "Those values shift when the scenario changes; call "
                f"{_name_remedy(assigned[life] for life in lives)} before the first draw.",
                draws=draws,
                streams=streams,
            )
        )
    return findings


def find_late_settings(used: list[Life]) -> list[Finding]:
    late = [
        life
        for life in used
        if not has_textbook_seed(life.generator) and (life.stale_draws or life.outlived < life.end)
    ]
    findings = []
    for (seed, run), lives in group(late, lambda life: life.settings).items():
        new_seed, new_run = lives[0].new_settings or (seed, run)
        objects = len({life.object for life in lives})
        findings.append(
            _finding(
                FindingKind.SEED_OR_RUN_CHANGED,
                lives,
                f"{count(objects, 'stream')} made under seed {seed}, run {run} stayed in use "
                f"after the change to seed {new_seed}, run {new_run}",
                "A stream keeps the seed and run that it was made with; set them, and parse the "
                "command line, before making any variable.",
                seed=seed,
                run=run,
                new_seed=new_seed,
                new_run=new_run,
                objects=objects,
                draws_after_change=sum(life.stale_draws for life in lives),
            )
        )
    return findings


def find_cycles(sequences: dict[Sequence, list[Life]], starts: Starts) -> list[Finding]:
    findings = []
    for sequence, lives in sequences.items():
        _, _, period, tail = starts[sequence]
        if period and reach(lives) > tail + period:
            findings.append(
                _finding(
                    FindingKind.CYCLED,
                    lives,
                    f"{_where(lives[0])} made {reach(lives)} draws, but its period is {period}",
                    "Its numbers repeat; use a generator with a longer period, such as lcg128.",
                    **identify(lives[0]),
                    draws=reach(lives),
                    period=str(period),
                )
            )
    return findings


def find_overlaps(sequences: dict[Sequence, list[Life]], starts: Starts) -> list[Finding]:
    """Find each stream that reached the start of the next one on its cycle."""
    cycles: dict[str, list[Sequence]] = {}
    for sequence, start in starts.items():
        cycles.setdefault(start.cycle, []).append(sequence)
    findings = []
    for members in (members for members in cycles.values() if len(members) > 1):
        members.sort(key=lambda member: starts[member].position or 0)
        places = [starts[member].position or 0 for member in members]
        once_round = places[0] + (starts[members[0]].period or 0)
        gaps = [b - a for a, b in zip(places, [*places[1:], once_round])]
        for index, (member, gap) in enumerate(zip(members, gaps)):
            is_lap = index == len(members) - 1 and places[0] == places[-1]
            if gap < reach(sequences[member]) and not is_lap:
                following = members[(index + 1) % len(members)]
                life, other = sequences[member][0], sequences[following][0]
                findings.append(
                    _finding(
                        FindingKind.OVERLAP,
                        [life, other],
                        f"{_where(life)} ran into {_where(other)} after {count(gap, 'draw')}",
                        "They share numbers; keep RngRun below 2^51."
                        if life.generator == "mrg32k3a"
                        else "They share numbers; use a longer period, or seeds further apart.",
                        **identify(life),
                        other=identify(other),
                        distance=gap,
                    )
                )
    return findings


def log10_share(draws: int, period: Optional[int]) -> Optional[float]:
    """A logarithm, since the Mersenne Twister's share is below the smallest double."""
    return math.log10(draws) - math.log10(period) if period else None
