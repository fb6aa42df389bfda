# SPDX-License-Identifier: GPL-2.0-only
"""The examples that test.py runs: (command, run it, run it under valgrind too)."""

cpp_examples = [
    ("common-numbers --runs=3", "True", "False"),
    ("generator-check --count=10000", "True", "True"),
    ("interval-coverage --loads=50 --runs=10", "True", "False"),
    ("measurement-coverage --loads=50 --runs=4", "True", "False"),
    ("mm1-link --duration=50", "True", "True"),
    ("mm1-queue --duration=10000", "True", "True"),
    ("page-replacement --accesses=10000", "True", "True"),
    ("parallel-streams --seedExponent=11 --misuseExponent=11 --lastExponent=11", "True", "False"),
    ("queue-network --duration=10000", "True", "True"),
    ("scheduler-hold --sizes=10 --time=1ms", "True", "False"),
    ("simple-mm1-queue --duration=10000", "True", "True"),
    ("simple-variates --count=1000", "True", "True"),
    ("variate-comparison --count=10000", "True", "True"),
]

python_examples = []
