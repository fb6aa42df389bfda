# SPDX-License-Identifier: GPL-2.0-only
"""@FILE, and the study.args that each study writes."""

import codecs
import os
import subprocess
from pathlib import Path

import pytest

from stochastic_tool.verbs import options
from stochastic_tool.verbs.options.arguments import Arguments, Option
from stochastic_tool.verbs.options.words import read_words

TEXT = """\
# The loads of the paper; it's a comment
--vary load=1,2 --vary size=3,4   # two on a line
--runs 3 \\
--label 'load=Load (µs) #1'
-- ./program "a b" @own $HOME ~ *
"""


def parse(*words, text=TEXT):
    Path("s.args").write_bytes(text if isinstance(text, bytes) else text.encode())
    return options.parse(words)


@pytest.mark.parametrize(
    "saved",
    [
        TEXT,
        TEXT.rstrip(),
        TEXT.replace("\n", "\r"),
        TEXT.replace("\\\n", "\\  \n"),
        TEXT.replace("--runs 3", "--runs\xa03"),
        TEXT.replace("--runs", "--ru\\\nns"),
        TEXT.encode("utf-16"),
        codecs.BOM_UTF8 + TEXT.replace("\n", "\r\n").encode(),
        "stochastic sweep \\\n" + TEXT,
    ],
    ids=range(9),
)
def test_a_file_is_read_as_editors_save_it(saved):
    read = parse("sweep", "@s.args", text=saved)
    assert (read.vary, read.runs) == (["load=1,2", "size=3,4"], 3)
    assert read.label == [("load", "Load (µs) #1")]
    assert read.command == ["./program", "a b", "@own", "$HOME", "~", "*"]


def test_words_are_split_as_by_the_shell():
    text = r"""a\ b 'c\'"d\"\\\e\$" '' e#f "g'h"i\'j "k\
l" m\\ # n"""
    Path("s.args").write_text(text)
    printed = subprocess.check_output(["sh", "-c", f"printf '%s\\0' {text}"], text=True)
    assert [word.text for word in read_words("s.args")] == printed.split("\0")[:-1]


def test_any_word_survives_being_written():
    words = ["", "it's", "a\r\nb", "#", "\\", "@x", "\xa0", "\u201cq", os.fsdecode(b"\xff"), "\\\n"]
    text = Arguments([Option(["--metric", "@m"])], words).format()
    read = parse("replicate", "@s.args", text=os.fsencode(text))
    assert (read.metric, read.command) == (["@m"], words)


@pytest.mark.parametrize("place", [0, 2, 4])
def test_typed_options_override_wherever_they_stand(place):
    typed = ["--runs", "5", "--vary", "load=9"]
    read = parse("sweep", *typed[:place], "@s.args", *typed[place:])
    assert (read.vary, read.runs) == (["load=9", "size=3,4"], 5)


def test_set_replaces_vary_and_a_command_the_files():
    read = parse("sweep", "@s.args", "--set=size=7", "--vary=n=1,2", "--", "other", "@s.args")
    assert (read.vary, read.set) == (["load=1,2", "n=1,2"], ["size=7"])
    assert read.command == ["other", "@s.args"]


def test_every_verb_takes_a_file():
    assert parse("report", "@s.args", text="--metric x out").directory == Path("out")
    assert parse("run", "@s.args", text="--generator philox -- a").generator == "philox"


@pytest.mark.parametrize(
    "line, words",
    [
        ("--runs many", "whole number"),
        ("--rnus 3", "no such option"),
        ("--label 'a=b\n--metric 'x'", "quote"),
        ('--label "a=b', "never closed"),
        ("--label \u201ca=b c\u201d", "word processor"),
        ("--vary b=1..x", "range"),
        ("--baseline c=1", "not varied"),
        ("--runs", "needs a value"),
        ("@s.args", "cannot name another"),
        ("\0", "not text"),
    ],
)
def test_an_error_gives_its_line(refusal, line, words):
    Path("s.args").write_text(f"# one\n--vary a=1,2 \\\n{line}\n-- true\n")
    said = refusal("sweep", "@s.args")
    assert "s.args, line 3: " in said and words in said


def test_a_typed_mistake_is_not_blamed_on_the_file(refusal):
    Path("s.args").write_text("--runs 3 -- true")
    assert "line" not in refusal("replicate", "@s.args", "--runs", "many")
    assert "cannot read" in refusal("replicate", "@absent")


def test_study_args_repeats_all_options(report, studied):
    options = [
        *("--vary=mean=1,4", "--set=nodes=1", "--baseline=mean=1", "--until-resolved=5%"),
        *("--runs=6", "--max-runs=9", "--metric=x", "--metric=twice", "--label", "mean=It's µ"),
        *("--generator=philox", "--pin-streams", "--seed=3", "--first-run=4", "--plot=bar"),
    ]
    report("sweep", *options, "--output=a", "--define", "twice=2 * x", "--", studied)
    first = report("sweep", *options, "--output=a", "--", studied)  # remembers the definition
    assert report("sweep", "@a/study.args", "--output=b") == first
    assert Path("a/summary.tex").read_text() == Path("b/summary.tex").read_text()


def test_an_edited_study_args_is_kept(call, script):
    call("replicate", "--runs=2", "--output=out", "--", script("echo x=$run"))
    edited = Path("out/study.args").read_text() + "# why I chose this\n"
    Path("out/study.args").write_text(edited)
    assert call("replicate", "@out/study.args", "--runs=3").returncode == 0
    assert Path("out/study.edited-1.args").read_text() == edited
    assert options.parse(["replicate", "@out/study.args"]).runs == 3


def test_study_args_holds_no_line_that_another_overrides(call, script):
    model = script("echo x=$run y=$run")
    call("replicate", "--runs", "2", "--metric=x", "--output=out", "--", model)
    assert call("replicate", "@out/study.args", "--runs=3", "--metric=y").returncode == 0
    lines = Path("out/study.args").read_text().splitlines()
    assert lines[3:-1] == ["--metric=x", "--output=out", "--runs=3", "--metric=y"]
