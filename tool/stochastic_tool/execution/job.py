# SPDX-License-Identifier: GPL-2.0-only
"""One replication, carried out the same way on this machine and on a cluster's worker."""

import json
import os
import shutil
import threading
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Optional, Sequence

from ..native.trace import tracing
from ..plan.launcher import parse_command
from ..plan.plan import Steering
from ..plan.reading_plan import ReaderCommand
from ..support.files import fingerprint
from ..support.text import Json
from . import file_use, outputs
from .enclosure import Setting, run_enclosed
from .own_reader import apply_reader
from .probing import Probe


@dataclass(frozen=True)
class Job:
    command: list[str]  # with the program's absolute path
    generator: str
    seed: int
    run: int
    steering: Steering
    here: str  # where the user typed the command
    study: str  # the directory of all runs
    environment: dict[str, str]  # laid over the machine's own
    timeout: Optional[float]
    readers: Sequence[ReaderCommand]
    results: Sequence[str]
    discard: Sequence[str]

    def list_words(self) -> list[str]:
        name = self.steering.run_option
        return parse_command(self.command).add_arguments([f"--{name}={self.run}"] if name else [])


def decode_job(fields: Json) -> Job:
    return replace(
        Job(**fields),
        steering=Steering(**fields["steering"]),
        readers=[ReaderCommand(*reader) for reader in fields["readers"]],
    )


def _make_environment(job: Job) -> dict[str, str]:
    base = {**os.environ, **job.environment}
    return {
        **base,
        # ns-3 takes the first entry for a name.
        "NS_GLOBAL_VALUE": f"RngRun={job.run};RngSeed={job.seed};"
        f"{base.get('NS_GLOBAL_VALUE', '')}".rstrip(";"),
        "STOCHASTIC_FORCE_RUN": str(job.run) if job.steering.force_run else "",
        "STOCHASTIC_FORCE_SEED": str(job.seed) if job.steering.force_seed else "",
    }


def finish(job: Job, directory: Path, stop: threading.Event) -> None:
    """Apply the readers, and only then discard files that they may need."""
    if all([apply_reader(reader, directory, job.timeout, stop) for reader in job.readers]):
        if job.discard:
            outputs.discard(directory, job.discard, job.results)


def _attempt(job: Job, directory: Path, stop: threading.Event, probe: Probe) -> Optional[Json]:
    """Return None if the program stopped for a part of the probe, which it would find now."""
    with tracing(
        job.generator,
        {**_make_environment(job), **probe.make_environment()},
        pin_streams=job.steering.pin_streams,
        libraries=probe.list_libraries(),
    ) as trace:
        setting = Setting(job.here, job.timeout, job.study)
        failure, use, cleared = run_enclosed(job.list_words(), directory, trace, setting, stop)
        if probe.supply(trace.directory):
            shutil.rmtree(directory / outputs.WORK)
            return None
        return {
            "run": job.run,
            "failure": failure,
            **asdict(trace.usage()),
            **probe.collect(trace.directory, directory, failure),
            **use.describe(),
            **cleared,
        }


def execute(job: Job, directory: Path, stop: threading.Event) -> Json:
    """Fill an empty directory with stdout, stderr, work/ and result.json, and return the last."""
    program = fingerprint(file_use.list_program_files(job.command))  # before any rebuild
    probe, result = Probe(job.environment), None
    while not result:
        result = _attempt(job, directory, stop, probe)
    result["files"].update(program)
    result["digest"] = outputs.digest_outputs(directory)
    if not result["failure"]:
        finish(job, directory, stop)
    elif job.discard:
        outputs.discard(directory, job.discard, ())
    # No fsync, which would cost more than a short run. After a crash these sizes show the loss.
    result["sizes"] = {name: os.path.getsize(directory / name) for name in ("stdout", "stderr")}
    result["written"] = {
        name: os.path.getsize(path) for name, path in outputs.list_outputs(str(directory)).items()
    }
    (directory / "result.json").write_text(json.dumps(result, indent=1) + "\n")
    return result
