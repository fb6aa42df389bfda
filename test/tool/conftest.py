# SPDX-License-Identifier: GPL-2.0-only
"""Builds the test programs against the ns-3 tree in STOCHASTIC_NS3_TREE."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from compiling import compile_in_tree

HERE = Path(__file__).resolve().parent
UTILS = HERE.parent.parent / "utils"
sys.path.insert(0, str(UTILS.parent / "tool"))


@pytest.fixture(scope="session")
def tree():
    if "STOCHASTIC_NS3_TREE" not in os.environ:
        pytest.fail("set STOCHASTIC_NS3_TREE to a built ns-3 tree, or use utils/with-ns3 test")
    return Path(os.environ["STOCHASTIC_NS3_TREE"]).resolve()


def compile_program(tree, directory, name, modules, flags=()):
    source = HERE / "programs" / f"{name}.cc"
    return str(compile_in_tree(tree, source, directory / name, modules, ["-g1", *flags]))


@pytest.fixture(scope="session")
def scenarios(tree, tmp_path_factory):
    return compile_program(
        tree, tmp_path_factory.mktemp("a space"), "scenarios", ["network", "core"]
    )


@pytest.fixture(scope="session")
def unrepeatable(tree, tmp_path_factory):
    return compile_program(tree, tmp_path_factory.mktemp("flaws"), "unrepeatable", ["core"])


@pytest.fixture(scope="session")
def optimized(tree, tmp_path_factory):
    """The program unrepeatable, with other addresses and names."""
    return compile_program(
        tree,
        tmp_path_factory.mktemp("optimized"),
        "unrepeatable",
        ["core"],
        ["-O2", "-no-pie", "-DTick=Renamed"],
    )


@pytest.fixture(scope="session")
def own_variables(tree, tmp_path_factory):
    directory = tmp_path_factory.mktemp("own")
    return compile_program(tree, directory, "own-variables", ["stochastic", "core"])


@pytest.fixture(scope="session")
def studied(tree, tmp_path_factory):
    return compile_program(tree, tmp_path_factory.mktemp("studied"), "studied", ["core"])


@pytest.fixture(scope="session")
def own_roles(tree, tmp_path_factory):
    directory = tmp_path_factory.mktemp("roles")
    return compile_program(tree, directory, "own-roles", ["stochastic", "core"])


@pytest.fixture(scope="session", autouse=True)
def built_tool():
    """Keep the message of the first build out of the tests' stderr."""
    from stochastic_tool.native import build

    build.preload_library()
    build.locator()


@pytest.fixture(autouse=True)
def in_scratch_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("NS_GLOBAL_VALUE", raising=False)


class Tool:
    """Calls utils/stochastic as a user does."""

    def command(self, *arguments):
        return [sys.executable, str(UTILS / "stochastic"), *map(str, arguments)]

    def __call__(self, *arguments, **options):
        return subprocess.run(
            self.command(*arguments), capture_output=True, text=True, timeout=120, **options
        )

    def start(self, *arguments):
        def heed_signals():
            """A background job ignores SIGINT and nohup ignores SIGHUP; the tool would too."""
            for number in (signal.SIGINT, signal.SIGHUP):
                signal.signal(number, signal.SIG_DFL)

        return subprocess.Popen(
            self.command(*arguments), stdout=subprocess.PIPE, text=True, preexec_fn=heed_signals
        )


@pytest.fixture
def tool():
    return Tool()


@pytest.fixture
def call(capfd):
    """Call the tool inside this process, which has loaded SciPy already."""
    from stochastic_tool import cli

    def call_tool(*arguments):
        capfd.readouterr()
        status = cli.run(list(map(str, arguments)))
        return subprocess.CompletedProcess(arguments, status, *capfd.readouterr())

    return call_tool


@pytest.fixture
def report(call):
    """Return a verb's exit status and JSON."""

    def get_report(verb, *arguments):
        Path("report.json").unlink(missing_ok=True)
        done = call(verb, "--json", "report.json", *arguments)
        assert Path("report.json").exists(), done.stderr
        return done.returncode, json.loads(Path("report.json").read_text())

    return get_report


@pytest.fixture
def refusal(call):
    """Return the last line of a call that must end with status 2, and not by a traceback."""

    def get_refusal(*arguments):
        done = call(*arguments)
        assert done.returncode == 2 and "Traceback" not in done.stderr
        return done.stderr.splitlines()[-1]

    return get_refusal


@pytest.fixture
def elsewhere(tmp_path_factory):
    """A folder outside the user's, in which what a run writes by an absolute name can be seen."""
    return tmp_path_factory.mktemp("elsewhere")


@pytest.fixture
def script(tmp_path, elsewhere):
    """Make a shell script that finds its RngRun in $run, and logs it for `started`."""

    def make_script(body):
        path = tmp_path / "model.sh"
        path.write_text(
            "#!/bin/sh\nrun=${NS_GLOBAL_VALUE#RngRun=}; run=${run%%;*}\n"
            f'top="{tmp_path}" elsewhere="{elsewhere}"\n'
            f'echo $run >> "$elsewhere/started"\n{body}\n'
        )
        path.chmod(0o755)
        return str(path)

    return make_script


@pytest.fixture
def replay(report, script):
    """Replicate a program whose runs print these outputs, or write them to a file."""

    def replicate(outputs, *options, file=None, ask=True):
        for run, output in enumerate(outputs, 1):
            Path(f"output-{run}").write_bytes(
                output.encode() if isinstance(output, str) else output
            )
        model = script(f"cat output-$run {f'> {file}' if file else ''}")
        return report(
            "replicate",
            f"--runs={len(outputs)}",
            *options,
            *[f"--results={file}"] * bool(file and ask),
            "--",
            model,
            file or "",
        )

    return replicate


@pytest.fixture
def started(elsewhere):
    path = elsewhere / "started"
    return lambda: sorted(map(int, path.read_text().split())) if path.exists() else []


@pytest.fixture
def wait_until():
    def wait(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.02)

    return wait
