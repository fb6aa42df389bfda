# SPDX-License-Identifier: GPL-2.0-only
"""Starts the tool, as `python3 -m stochastic_tool` or by the path of this file."""

import importlib.util
import os
import sys

if __name__ == "__main__":
    if not __package__:
        # Only this package is taken from here: its neighbours may belong to another Python.
        here = os.path.dirname(os.path.realpath(__file__))
        sys.path[:] = [path for path in sys.path if os.path.realpath(path) != here]
        spec = importlib.util.spec_from_file_location("stochastic_tool", f"{here}/__init__.py")
        assert spec and spec.loader
        sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[spec.name])
    from stochastic_tool.cli import main

    sys.exit(main(may_switch=not __package__))
