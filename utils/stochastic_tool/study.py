# SPDX-License-Identifier: GPL-2.0-only
"""A command that is to be replicated: its checks, its directory and its progress."""

import hashlib
import json
import os
import re
import subprocess
import sys
import time
from argparse import Namespace
from pathlib import Path
from typing import Sequence

from . import ToolError, process
from .cluster import ClusterRunner
from .job import Job, is_launcher, waf_directory, with_launcher_options
from .metrics import Reader
from .output import Json, say
from .runners import LocalRunner, Runner
from .sample import Sample, gather
from .store import Store

MAX_SEED = 4294944442
MAX_RUN = 2**51 - 1  # beyond it, MRG32k3a's runs are those of the next stream


class Study:
    def __init__(self, options: Namespace) -> None:
        self._options = options
        self.command = [process.find_program(options.command[0]), *options.command[1:]]
        self._check_arguments()
        global_values = re.findall("[^;]+", os.environ.get("NS_GLOBAL_VALUE", ""))
        self.seed = self._choose_seed(global_values)
        settings = {
            "NS_GLOBAL_VALUE": ";".join(entry for entry in global_values
                                        if not entry.startswith(("RngRun=", "RngSeed="))),
            "NS_ATTRIBUTE_DEFAULT": os.environ.get("NS_ATTRIBUTE_DEFAULT", ""),
        }
        self._settings = {name: value for name, value in settings.items() if value}
        self._environment = {**settings, **{name: os.environ[name] for name in
                                            ("NS_LOG", "LD_LIBRARY_PATH") if name in os.environ}}
        self._runner: Runner = LocalRunner(options.jobs)
        if options.cluster:
            self._runner = ClusterRunner(options.cluster)
        self._build()

    def directory(self, *variant: str) -> Path:
        """Return --output, or a name that the same command will find again."""
        key = json.dumps([self.command, self.seed, self._settings, variant]).encode()
        name = f"{Path(self.command[0]).name}-{hashlib.sha256(key).hexdigest()[:8]}"
        return Path(self._options.output or Path("stochastic-runs", name))

    def store(self, directory: Path, generator: str) -> Store:
        return Store(directory, {"command": self.command, "generator": generator, "seed": self.seed,
                                 "environment": self._settings})

    def sample(self, store: Store, size: int, tried: int = 0) -> Sample:
        """Make the runs that the store lacks, apart from the first few that were just tried."""
        generator = store.identity["generator"]
        runs = range(self._options.first_run, self._options.first_run + size)
        if runs[-1] > MAX_RUN:
            raise ToolError(f"run {runs[-1]} is too high: from 2^51 on, runs repeat other streams")
        jobs = [Job(self.command, generator, self.seed, run, self._options.timeout,
                    self._environment)
                for run in runs[tried:] if not store.is_finished(run)]
        progress = _Progress(generator, size - len(jobs), size)
        if not tried:
            say(f"{size - len(jobs)} of {size} runs found in {store.directory}")
        if jobs:
            self._runner.run(jobs, store, progress.advance)
        reader = Reader(self._options.pattern, self._options.repeated)
        return gather(store, runs, reader, self._options.metric)

    def describe(self, sample: Sample) -> Json:
        return {"command": self.command, "seed": self.seed, "first_run": sample.runs[0],
                "runs": len(sample.runs)}

    def _check_arguments(self) -> None:
        for word in self.command[1:]:
            if re.search(r"(^|\s)--?RngRun=", word):
                raise ToolError(f"{word}: that would give all runs one number; use --first-run")
            path = word.partition("=")[2] if word.startswith("-") else word
            if os.path.isfile(path) and not os.path.isabs(path):
                say(f"each run has a directory of its own; if {path} is an input, write "
                    f"{os.path.abspath(path)}")

    def _choose_seed(self, global_values: Sequence[str]) -> int:
        typed = re.findall(r"(?:^|\s)--?RngSeed=(\S*)", " ".join(self.command[1:]))[-1:]
        option = [] if self._options.seed is None else [str(self._options.seed)]
        if typed and option and typed != option:
            raise ToolError(f"--seed={option[0]} contradicts the program's --RngSeed={typed[0]}")
        inherited = [entry[8:] for entry in global_values if entry.startswith("RngSeed=")]
        seed = [*typed, *option, *inherited, "1"][0]
        if not (seed.isdecimal() and 1 <= int(seed) <= MAX_SEED):
            raise ToolError(f"RngSeed={seed}: must be a whole number from 1 to {MAX_SEED}")
        return int(seed)

    def _build(self) -> None:
        """Let ./ns3 build once, now: builds in parallel runs would collide."""
        if is_launcher(self.command) and {"--no-build", "--run-no-build"}.isdisjoint(self.command):
            waf = waf_directory(self.command)
            command = ([self.command[0], "build"] if waf
                       else with_launcher_options(self.command, "--command-template=true %s"))
            build = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=sys.stderr, cwd=waf)
            if build.returncode:
                raise ToolError(f"{self.command[0]} could not build the program")


class _Progress:
    def __init__(self, generator: str, done: int, total: int) -> None:
        self._generator, self._done, self._total = generator, done, total
        self._found = done
        self._start = self._shown = time.monotonic()

    def advance(self) -> None:
        self._done += 1
        now = time.monotonic()
        if self._done == self._total or now - self._shown > (2 if sys.stderr.isatty() else 10):
            self._shown = now
            left = (now - self._start) / (self._done - self._found) * (self._total - self._done)
            say(f"{self._generator}: {self._done} of {self._total} runs done"
                + (f", about {left:.0f} s left" if left else ""))
