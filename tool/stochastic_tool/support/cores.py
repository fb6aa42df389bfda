# SPDX-License-Identifier: GPL-2.0-only
"""How many cores the tool may use."""

import os
from typing import Optional

# Of Slurm, PBS, Torque, Grid Engine and LSF. Not every cluster also binds a job to its cores.
GRANTS = (
    "SLURM_CPUS_PER_TASK",
    "SLURM_CPUS_ON_NODE",
    "NCPUS",
    "PBS_NUM_PPN",
    "NSLOTS",
    "LSB_DJOB_NUMPROC",
)


def find_grant() -> Optional[int]:
    """Return the cores that a cluster's scheduler gave this job, or None outside of one."""
    texts = (os.environ.get(name, "") for name in GRANTS)
    return next((int(text) for text in texts if text.isdecimal() and int(text)), None)


def count_cores() -> int:
    usable = len(os.sched_getaffinity(0))
    return min(usable, find_grant() or usable)
