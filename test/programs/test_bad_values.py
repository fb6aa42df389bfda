# SPDX-License-Identifier: GPL-2.0-only
"""What a variable does with a bad value in a build whose call stack shows nothing."""

from pathlib import Path


def test_without_a_call_stack_values_are_refused_as_ns3_does(compile_with_module):
    finished = compile_with_module(Path(__file__).with_name("blind-stack.cc"))()
    assert finished.stdout == "0 0 1\n"
    assert finished.returncode != 0
    assert finished.stderr.count("error: Mean=-1: must be a finite number, 0 or more") == 3
    assert "could not be set" in finished.stderr
