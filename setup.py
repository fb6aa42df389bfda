# SPDX-License-Identifier: GPL-2.0-only
"""What pyproject.toml cannot say: a wheel carries the module's C++, and its commit."""

import shutil
import sys
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parent


class BuildWithSources(build_py):
    def run(self) -> None:
        package = Path(self.build_lib, "stochastic_tool")
        shutil.rmtree(package, ignore_errors=True)  # what an earlier build left
        super().run()
        for folder in ("model/generator", "model/statistics", "model/support"):
            shutil.copytree(ROOT / folder, package / folder)
        sys.path.insert(0, str(ROOT / "tool"))
        from stochastic_tool.support.version import find_commit

        (package / "COMMIT").write_text(f"{find_commit() or 'not known'}\n")


setup(cmdclass={"build_py": BuildWithSources})
