# SPDX-License-Identifier: GPL-2.0-only
"""One of several processes that share the runs of a study, without talking to each other."""

from typing import NamedTuple

GOLDEN = 618_034  # millionths; its multiples keep clear of every period


class Shard(NamedTuple):
    number: int  # from 1
    total: int

    def __str__(self) -> str:
        return f"{self.number}/{self.total}"

    @property
    def name(self) -> str:
        return f"{self.number}-of-{self.total}"

    def choose(self, point: int, runs: range) -> list[int]:
        """Return its share of the runs of the point at this place in the plan.

        The runs are dealt like cards, point after point, so all shards get as many of each point.
        Each round of the deal begins at another shard. Otherwise, with fewer runs than shards, the
        same shards would get every second point, which may be the slow ones.
        """
        rounds = (divmod(point * len(runs) + index, self.total) for index in range(len(runs)))
        return [
            run
            for run, (turn, seat) in zip(runs, rounds)
            if (seat + turn * GOLDEN * self.total // 10**6) % self.total == self.number - 1
        ]
