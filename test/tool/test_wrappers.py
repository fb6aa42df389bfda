# SPDX-License-Identifier: GPL-2.0-only
"""What scripts and programs commonly do with files gives the same in a run as by hand."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from compiling import compile_once
from file_sequences.sequences import describe
from json_report import kinds

PROGRAMS = Path(__file__).parent / "programs"
SAY = 'echo x=$(($(cat "$config") + run))'


@pytest.fixture
def project(tmp_path):
    for folder in ("results", "data", "scripts"):
        Path(folder).mkdir()
    Path("results/old.csv").write_text("y\n99\n")
    Path("data/one.txt").write_text("1\n")
    Path("my.cfg").write_text("50\n")
    return tmp_path


@pytest.fixture
def study(report, script, project, elsewhere):
    """Return the values of x in two runs of a script, which must leave the project as it is."""

    def replicate(body, *options):
        model, before = script(body), describe(project)
        status, result = report(
            "replicate", "--runs=2", f"--output={elsewhere}/out", *options, "--", model
        )
        Path("report.json").unlink()
        assert (status, result["findings"], describe(project)) == (0, [], before)
        return result["metrics"]["x"]["values"]

    return replicate


@pytest.mark.parametrize(
    "body",
    [
        "cd ..; config=my.cfg",
        "config=$(dirname $PWD)/my.cfg",
        "config=$(realpath ..)/my.cfg",
        "config=$(readlink /proc/self/cwd)/../my.cfg",
        'cd ..; rm -rf "$PWD/results"; mkdir results; cp my.cfg results; config=results/my.cfg',
        "ln -s ../data d; mv ../my.cfg d; config=../data/my.cfg",
    ],
)
def test_script_in_a_folder_below(study, monkeypatch, body):
    monkeypatch.chdir("scripts")
    assert study(f"{body}; {SAY}") == [51, 52]


@pytest.mark.parametrize(
    "body",
    [
        'D=$(dirname "$0"); rm -rf "$D/results"; mkdir -p "$D/results"; rmdir results',
        'ln -s "$top" "$elsewhere/home$run"; rm "$elsewhere/home$run/results/old.csv"',
        "ln -s results/old.csv new; echo 1 > new; grep -qx 1 results/old.csv",
        "ln results/old.csv new; echo 1 > new; grep -qx 1 results/old.csv",
        "echo 1 > /dev/fd/3 3< results/old.csv || exec 3< results/old.csv; echo 1 > /dev/fd/3",
        'env -i /bin/sh -c "rm $top/results/old.csv"; [ ! -e results/old.csv ]',
        "mv results r2; [ -f r2/old.csv -a ! -e results ]",
        "! rmdir results 2> /dev/null; [ -f results/old.csv ]",
        "mkfifo data/pipe; echo 1 > data/pipe & grep -qx 1 data/pipe",
        "tar -czf all.tgz results; rm -r results; tar -xf all.tgz; grep -qx 99 results/old.csv",
        "printf '#!/bin/sh\\necho $0' > data/s; chmod +x data/s; [ $(data/s) = data/s ]",
        "PATH=data:$PATH; cp /bin/echo data/say; env say > /dev/null",
        "cp /bin/echo data/say; ldd data/say | grep -q libc.so",
        "touch -d 2001-01-01 results data/one.txt; [ results -ot my.cfg ]",
        f"echo a=1 > data/m.py; cd data; {sys.executable} -c 'import m'; cd ..",
    ],
)
def test_users_files_stay(study, body):
    assert study(f"set -e; {body}; config=my.cfg; {SAY}") == [51, 52]


def test_calls_of_the_c_library(study):
    """Among them are those that a program for an old glibc or with _FORTIFY_SOURCE makes."""
    compile_once(PROGRAMS / "file-calls.cc", "calls", ["-O1", "-D_FORTIFY_SOURCE=2"], ["-ldl"])
    shutil.copy("/usr/lib/" + subprocess.getoutput("c++ -dumpmachine") + "/libm.so.6", "x.so")
    twin = shutil.copytree(".", "../twin-of-" + Path.cwd().name)
    subprocess.run(["./calls"], cwd=twin, check=True)
    assert study(f"set -e; ./calls; config=my.cfg; {SAY}") == [51, 52]


def test_runs_do_not_share_a_scratch_file(study):
    body = 'f=$(dirname "$0")/tmp.txt; echo $run > "$f"; sleep 0.3; echo x=$(cat "$f"); rm "$f"'
    assert study(body, "--jobs=2") == [1, 2]


@pytest.mark.parametrize("output", [[], ["--output=study"], ["--output=data/runs"]])
def test_stored_runs_are_out_of_sight(report, script, project, output):
    model = script("echo x=$(find . | wc -l)$run; rm -rf ./* ../../../results")
    count = len(describe(project)) + 1
    _, result = report("replicate", "--runs=2", *output, "--", model)
    assert result["metrics"]["x"]["values"] == [10 * count + 1, 10 * count + 2]
    assert Path("results/old.csv").exists()


@pytest.mark.parametrize(
    "body", ['rm -f "$elsewhere/old"', 'echo 1 > "$elsewhere/tmp"; rm -f "$elsewhere/tmp"']
)
def test_change_elsewhere_is_a_finding(report, script, elsewhere, body):
    (elsewhere / "old").touch()
    _, result = report("replicate", "--runs=2", "--", script(f"{body}; echo x=$run"))
    assert kinds(result) == ["outside_file"]


def test_private_scratch_files_are_no_finding(study):
    body = "d=$(mktemp -d); echo $run > $d/a; echo x=$(cat $d/a); rm -r $d; f=$(mktemp); rm $f"
    assert study(body) == [1, 2]


@pytest.mark.parametrize(
    "body, left",
    [
        ("d=$(mktemp -d); cp my.cfg /bin/cat $d; cd $d; n=$(./cat my.cfg); cd /; rm -r $d", 0),
        ("d=$(mktemp -d); cp my.cfg $d; cd $d; n=$(cat my.cfg)", 2),
        ("f=$(mktemp); cp my.cfg $f; n=$(cat $f)", 2),
    ],
)
def test_temporary_files_are_the_runs_own(study, elsewhere, body, left):
    body = f'export TMPDIR="$elsewhere"; {body}; echo x=$((n + run))'
    assert study(body) == [51, 52]
    assert len(list(elsewhere.glob("tmp.*"))) == left
    subprocess.run(["rm", "-rf", *elsewhere.glob("tmp.*")], check=True)
    assert study(body, "--runs=3") == [51, 52, 53]


def test_result_from_a_temporary_folder(study):
    body = 'd=$(mktemp -d); echo x=$run > $d/r.txt; cd $d; mv r.txt "$top"; rmdir $d'
    assert study(body, "--results=r.txt") == [1, 2]


def test_file_that_was_moved_to_a_temporary_folder_survives(report, script, elsewhere):
    (elsewhere / "old").write_text("mine")
    body = 'd=$(mktemp -dp "$elsewhere"); mv "$elsewhere/old" $d; cd $d; mv old ..; rmdir $d'
    _, result = report("replicate", "--runs=2", "--jobs=1", "--", script(f"{body}; echo x=$run"))
    assert "outside_file" in kinds(result)
    assert [path.read_text() for path in elsewhere.glob("tmp.*/old")] == ["mine"]


@pytest.mark.parametrize(
    "body, cause",
    [
        ("./static", "static, which is linked statically"),
        ("cd ..; mv $top moved", "moved the directory in which it was started"),
        ("echo 1 >> my.cfg; cat twin.cfg", "twin.cfg, which is a hard link to it"),
        ("trap '' XFSZ; ulimit -f 8; printf %9999s > big.csv", "could not write all of"),
        ("trap '' XFSZ; ulimit -f 8; bash -c 'printf %9999s > big.csv'", "could not write"),
        ("trap '' XFSZ; ulimit -f 64; seq 99999 > big.csv", "could not write all of"),
        ("trap '' XFSZ; ulimit -f 64; seq 99999 | tee big.csv", "could not write all of"),
        ("trap '' XFSZ; ulimit -f 64; cat /bin/sh > a; :", "could not write all of"),
    ],
)
def test_what_cannot_be_done_fails_the_run(report, script, project, body, cause):
    os.link("my.cfg", "twin.cfg")
    if "static" in body:
        Path("static.cc").write_text("int main() {}")
        compile_once("static.cc", "static", ["-static"])
    model = script(f"[ $run = 3 ] && ({body}) > /dev/null 2>&1; echo x=$run")
    _, result = report("replicate", "--runs=3", "--", model)
    assert kinds(result) == ["failed_run"] and cause in result["findings"][0]["message"]
    assert result["metrics"]["x"]["values"] == [1, 2, None]


@pytest.mark.parametrize(
    "body, change, cause",
    [
        ("[ -f new.cfg ]", "touch new.cfg", "new.cfg is new"),
        ("[ -f conf/a ]", "mkdir conf; touch conf/a", "conf/a is new"),
        ('[ -f "$elsewhere/a" ]', "touch $0/a", "a is new"),
        ("[ -f my.cfg ]", "rm my.cfg", "my.cfg is gone"),
        ('cat "$top/my.cfg"', "echo 1 > my.cfg", "my.cfg changed"),
        ("[ -f a ] || echo 1 > a; cat a", "echo 2 > a", "a is new"),
        ("[ -f a ] && cat a || echo 1 > a", "echo 2 > a", "a is new"),
        ("mv my.cfg a; cat a", "echo 1 > my.cfg", "my.cfg changed"),
        ("cat data/*", "touch data/two.txt", "the list of data/* changed"),
        ("cat *.cfg", "touch more.cfg", "the list of *.cfg changed"),
        ("cat *.ini || :", "touch a.ini", "a.ini is new"),
        ("cat */in.ini || :", "mkdir a; touch a/in.ini", "a/in.ini is new"),
        ("cat *.cfg; [ -f m.py ]", "touch more.cfg", "more.cfg is new"),
        ("[ -s my.cfg ]", ": > my.cfg", "my.cfg changed"),
        ("cat current", "ln -sf data/one.txt current", "current changed"),
    ],
)
def test_inputs(call, refusal, script, project, elsewhere, body, change, cause):
    Path("current").symlink_to("my.cfg")
    model = script(f"({body}) > /dev/null; echo x=$run")
    assert call("replicate", "--runs=2", "--", model).returncode == 0
    subprocess.run(["sh", "-c", change, elsewhere], check=True)
    assert cause in refusal("replicate", "--runs=3", "--", model)


def test_files_for_further_runs_are_no_new_input(call, script, project):
    model = script("ls > /dev/null; [ -f m.py ]; echo x=$(cat $run.txt)")
    for runs in (2, 3):
        for run in range(1, runs + 1):
            Path(f"{run}.txt").write_text(str(run))
        assert call("replicate", f"--runs={runs}", "--", model).returncode == 0


def test_what_tools_always_seek_is_not_missed(report, script, project):
    model = script("[ -d RCS ]; [ -e a.db-wal ]; [ -f a.cfg ]; cat conf 2> /dev/null; echo x=$run")
    notes = report("replicate", "--runs=2", "--", model)[1]["notes"]
    assert any("looked for a.cfg, conf, and" in note for note in notes)


def test_a_run_by_hand_is_no_new_input(call, script, project):
    model = script(
        "rm -rf results tmp; mkdir -p results plots; echo $run > tmp; cp tmp results/a\n"
        "[ -f log ] || echo y > log; echo $run >> log; ls > /dev/null; echo x=$(cat tmp)"
    )
    assert call("replicate", "--runs=2", "--", model).returncode == 0
    subprocess.run([model], check=True)
    Path("notes.txt").touch()
    assert call("replicate", "--runs=3", "--", model).returncode == 0


@pytest.mark.parametrize(
    "body",
    [
        "mv results/old.csv results/older.csv; printf 'y\\n%d\\n' $run > new.csv",
        "touch results/old.csv; printf 'y\\n%d\\n' $run > new.csv",
        f"{sys.executable} -c \"print($run, file=open('results/old.csv', 'a+'))\"",
        "mv results/old.csv new.csv; echo $run >> new.csv",
        ": <> results/old.csv; printf 'y\\n%d\\n' $run > results/old.csv",
    ],
)
def test_old_content_is_no_result(report, script, project, body):
    _, result = report("replicate", "--runs=2", "--results=*.csv", "--", script(body))
    assert [each["values"] for each in result["metrics"].values()] == [[1, 2]]


def test_old_content_among_the_new_is_named(call, script, project):
    model = script("printf 'y\\n%d' $run 1<> results/old.csv")
    done = call("replicate", "--runs=2", "--results=*.csv", "--", model)
    assert done.returncode == 2 and "an old results/old.csv" in " ".join(done.stdout.split())


@pytest.mark.parametrize("verb", [["replicate"], ["sweep", "--vary=a=1,2", "--output=out"]])
def test_project_moves(call, refusal, project, monkeypatch, verb):
    Path("scripts/model.sh").write_text(
        '#!/bin/sh\n../sim x=$(cat ../my.cfg)"${NS_GLOBAL_VALUE#*=}"'
    )
    Path("scripts/model.sh").chmod(0o755)
    shutil.copy("/bin/echo", "sim")
    study, place = [*verb, "--runs=2", "--", "./model.sh"], project
    monkeypatch.chdir("scripts")
    assert "0 of" in call(*study).stderr
    for suffix in ("a", "b"):
        (project.parent / f"{project.name}-{suffix}").mkdir()
        place = place.rename(project.parent / f"{project.name}-{suffix}" / project.name)
        done = call(*study)
        assert done.returncode < 2 and "0 of" not in done.stderr
    (place / "my.cfg").write_text("1")
    assert "my.cfg changed" in refusal(*study)
    project.mkdir()
