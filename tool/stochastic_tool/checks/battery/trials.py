# SPDX-License-Identifier: GPL-2.0-only
"""Runs a battery's tests side by side, and keeps each result so that the battery can resume."""

import contextlib
import functools
import hashlib
import json
import subprocess
import tempfile
import time
from collections import deque
from pathlib import Path
from typing import Optional, Sequence

from ... import ToolError
from ...support import files, process
from ...support.text import say
from .suites import Source, Statistic, Suite, Test, raw_words

FORMAT = 1
Trial = tuple[Source, Test]
Results = dict[Trial, list[Statistic]]


@functools.lru_cache(maxsize=None)
def _identify(feeder: Path, source: Source) -> str:
    """Hash the first numbers: a result outlives a new build, but not a changed generator."""
    with process.start(raw_words(feeder, source), stdout=subprocess.PIPE) as child:
        assert child.stdout
        first = child.stdout.read(1 << 14)
        child.kill()
    return hashlib.sha256(source.spec.encode() + first).hexdigest()[:16]


class _Pipeline:
    """The processes of one trial."""

    def __init__(self, commands: Sequence[Sequence[str]]) -> None:
        self._output = tempfile.TemporaryFile()
        self._children: list["subprocess.Popen[bytes]"] = []
        for command in commands:
            before = self._children[-1].stdout if self._children else subprocess.DEVNULL
            self._children.append(
                process.start(
                    command,
                    stdin=before,
                    stderr=self._output,
                    stdout=self._output if command is commands[-1] else subprocess.PIPE,
                )
            )

    def poll(self) -> Optional[int]:
        return self._children[-1].poll()

    def read(self) -> str:
        self._output.seek(0)
        return self._output.read().decode(errors="replace")

    def close(self) -> None:
        for child in self._children:
            with child:
                child.kill()
        self._output.close()


class Battery:
    def __init__(self, suite: Suite, directory: Path, jobs: int) -> None:
        self._suite = suite
        self._directory = directory
        self._jobs = jobs
        self._used: set[Path] = set()
        directory.mkdir(parents=True, exist_ok=True)

    def run(self, trials: Sequence[Trial]) -> Results:
        """Return the statistics of each trial, in the order of the trials."""
        results = {trial: kept for trial in trials if (kept := self._load(trial))}
        if results:
            say(f"resuming: {len(results)} of {len(trials)} tests were done before")
        waiting = deque(trial for trial in trials if trial not in results)
        running: dict[Trial, _Pipeline] = {}
        try:
            while waiting or running:
                while waiting and len(running) < self._jobs:
                    trial = waiting.popleft()
                    running[trial] = _Pipeline(self._suite.pipeline(*trial))
                time.sleep(0.05)
                for trial in [trial for trial in running if running[trial].poll() is not None]:
                    with contextlib.closing(running.pop(trial)) as pipeline:
                        results[trial] = self._keep(trial, pipeline)
                    say(
                        f"{len(results)}/{len(trials)}: {trial[0].form}, {trial[1]}, "
                        f"{results[trial][0].name}"
                    )
        finally:
            for pipeline in running.values():
                pipeline.close()
        return {trial: results[trial] for trial in trials}

    def discard_results(self) -> None:
        for path in self._used:
            path.unlink(missing_ok=True)

    def _locate(self, trial: Trial) -> Path:
        source, test = trial
        words = [
            self._suite.name,
            source.form,
            _identify(self._suite.feeder, source),
            *(str(number) for number in test if number is not None),
        ]
        path = self._directory / f"{'-'.join(words)}.json"
        self._used.add(path)
        return path

    def _load(self, trial: Trial) -> list[Statistic]:
        """A file that is damaged, or of another format, only means that its test is run again."""
        with contextlib.suppress(FileNotFoundError, ValueError, KeyError, TypeError):
            kept = json.loads(self._locate(trial).read_bytes())
            if kept["format"] == FORMAT:
                return [Statistic(**statistic) for statistic in kept["statistics"]]
        return []

    def _keep(self, trial: Trial, pipeline: _Pipeline) -> list[Statistic]:
        source, test = trial
        text = pipeline.read()
        if status := pipeline.poll():
            last_line = " ".join(text.replace("*", " ").split())[-200:]
            raise ToolError(f"{test} {process.describe_status(status)}: {last_line}")
        statistics = self._suite.parse(text)
        if not statistics:
            raise ToolError(f"{test} of {self._suite.name} printed no result that could be read")
        files.write_json(
            self._locate(trial),
            {
                "format": FORMAT,
                "suite": self._suite.name,
                "generator": source.spec,
                "form": source.form,
                "first_run": source.run,
                "test": test.number,
                "tuple_size": test.tuple_size,
                "statistics": [s._asdict() for s in statistics],
            },
        )
        return statistics
