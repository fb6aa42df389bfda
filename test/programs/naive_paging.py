# SPDX-License-Identifier: GPL-2.0-only
"""Page replacement written straight from its definitions, without any thought of speed."""

from types import SimpleNamespace


def choose_by_clock(frames, state, flush):
    passed = 0
    while True:
        if flush and passed == len(frames):
            state.writes += sum(frame.dirty for frame in frames)
            for frame in frames:
                frame.dirty = False
        frame = frames[state.hand]
        state.hand = (state.hand + 1) % len(frames)
        if not frame.bit and not (flush and frame.dirty):
            return frame
        frame.bit = 0
        passed += 1


def choose(algorithm, frames, future, state):
    # Of equal frames, min() takes the lowest.
    if algorithm == "opt":
        return min(frames, key=lambda f: (-(future + [f.page]).index(f.page), f.dirty))
    if algorithm == "lru":
        return min(frames, key=lambda f: f.used)
    if algorithm == "aging":
        return min(frames, key=lambda f: (f.bit, f.counter, f.dirty))
    return choose_by_clock(frames, state, algorithm == "clock-flush")


def play(algorithm, size, refresh, trace):
    """Returns faults and writes for a list of (page, is_write)."""
    frames = []
    state = SimpleNamespace(hand=0, faults=0, writes=0)
    pages = [page for page, _ in trace]
    for time, (page, write) in enumerate(trace, 1):
        frame = next((f for f in frames if f.page == page), None)
        if frame is None:
            state.faults += 1
            if len(frames) < size:
                frame = SimpleNamespace()
                frames.append(frame)
            else:
                frame = choose(algorithm, frames, pages[time:], state)
                state.writes += frame.dirty
            frame.page, frame.dirty, frame.counter = page, False, 0
        frame.dirty, frame.bit, frame.used = frame.dirty or write, 1, time
        if algorithm == "aging" and time % refresh == 0:
            for each in frames:
                each.counter, each.bit = each.counter // 2 + 128 * each.bit, 0
    return state.faults, state.writes
