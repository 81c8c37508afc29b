import json
import os
import pty
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

import cdevo as package
from cdevo.cli.arguments import mended
from cdevo.timeline.workers import usable_jobs
from tests.support.command import CDEVO, cdevo
from tests.support.diagrams import cd, team
from tests.support.repos import Repo
from tests.support.workloads import Model, commit_versions


@pytest.fixture
def edited(repo):
    repo.commit("add", team(5), "docs/model.cd")
    repo.write(team(2), "docs/model.cd")
    repo.write(team(5), "old.cd")
    return repo


@pytest.mark.parametrize(
    "arguments",
    [
        ("docs/model.cd",),
        ("old.cd", "docs/model.cd"),
        ("HEAD:docs/model.cd", "docs/model.cd"),
        (":docs/model.cd", "docs/model.cd"),
        ("-", "docs/model.cd"),
    ],
)
def test_each_way_to_name_a_side(edited, arguments):
    result = edited.cdevo("diff", *arguments, stdin=team(5))
    assert result.returncode == 1
    assert "no longer allowed:\n  1. team1 has 3 Players as its squad" in result.stdout
    assert "(docs/model.cd:9)" in result.stdout


def test_revisions_from_a_subfolder(edited):
    for old in ("HEAD:docs/model.cd", "HEAD:./model.cd", "HEAD:model.cd"):
        assert "refinement" in Repo(edited.path / "docs").cdevo("diff", old, "model.cd").stdout


def test_exit_codes(edited):
    def code(*arguments):
        return edited.cdevo("diff", *arguments).returncode

    assert code("old.cd", "HEAD:docs/model.cd") == 0
    assert code("docs/model.cd", "--allow", "refinement") == 0
    assert code("docs/model.cd", "old.cd", "--allow", "generalization") == 0
    assert code("docs/model.cd", "--allow", "generalisation") == 1
    for bad in (["-k", "0"], ["--timeout", "nan"], ["--allow", "x"], ["--filter", "x"], ["missing.cd"], ["nope:a.cd"]):
        assert code("docs/model.cd", *bad) == 2
    assert code("-", "-") == code("docs", "old.cd") == code("old.cd") == 2


def test_an_error_shows_the_line_and_a_caret(edited):
    edited.write(cd("\tclass A { int x }"), "bad.cd")
    result = edited.cdevo("diff", "old.cd", "bad.cd")
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr == "bad.cd:2:17: expected ';', found '}'\n   class A { int x }\n                  ^\n"


def test_the_json_of_a_comparison(tmp_path):
    body = "enum K { X } class A { K k; Date d; } class B;\nassociation [1] A <-> B "
    (tmp_path / "old.cd").write_text(cd(body + "[1..2];"))
    (tmp_path / "new.cd").write_text(cd(body + "[2];"))
    data = json.loads(cdevo("diff", "old.cd", "new.cd", "--format", "json", cwd=tmp_path).stdout)
    attributes = [{"name": "k", "type": "K", "value": "X"}, {"name": "d", "type": "Date", "value": None}]
    message = "a1 has 1 B; the new version requires exactly 2"
    witness = {
        "objects": [{"id": "a1", "class": "A", "attributes": attributes}, {"id": "b1", "class": "B", "attributes": []}],
        "links": [{"from": "a1", "role": "b", "to": "b1"}, {"from": "b1", "role": "a", "to": "a1"}],
        "reasons": [{"message": message, "objects": ["a1"], "line": 3, "version": "new"}],
        "changes": [0],
    }
    rest = {"more": False, "note": None, "impossible": []}
    assert data == {
        "format": 1,
        "verdict": "refinement",
        "verdict_after_renames": "refinement",
        "changes": [
            {
                "kind": "multiplicity",
                "subject": "A.b",
                "effect": "stricter",
                "old_line": 3,
                "new_line": 3,
                "message": "A.b now holds exactly 2: [1..2] → [2]",
            }
        ],
        "exact": True,
        "scope": None,
        "abstraction": None,
        "world": "closed",
        "removed": {"status": "found", "witnesses": [witness], **rest},
        "added": {"status": "none", "witnesses": [], **rest},
        "not_compared": [],
        "layout_only": False,
        "warnings": [],
        "new_warnings": [],
    }


@pytest.mark.parametrize("output_format", ["text", "markdown", "od"])
def test_a_scope_and_an_abstraction_stand_beside_the_verdict(edited, output_format):
    output = edited.cdevo(
        "diff", "docs/model.cd", "-k", 2, "--abstract", "attributes", "--format", output_format
    ).stdout
    assert "scope 2: larger object models were not looked at; abstraction: attributes" in output


def test_large_witnesses_are_abridged_and_folded(edited):
    edited.write(team(500), "old.cd")
    edited.write(team(200), "new.cd")
    assert "202 objects in all" in (text := edited.cdevo("diff", "old.cd", "new.cd").stdout)
    assert len(text.splitlines()) < 20
    assert '"201 × Player' in edited.cdevo("diff", "old.cd", "new.cd", "--format", "markdown").stdout


def test_mermaid_labels_stay_text(edited):
    edited.write(cd("class A_$ { Map<K, V[]> end; }"), "new.cd")
    markdown = edited.cdevo("diff", "old.cd", "new.cd", "--format", "markdown").stdout
    assert 'o0["a#95;#36;1: A#95;#36;<br/>end: Map#60;K, V#91;#93;#62;"]' in markdown


def on_terminal(*arguments, env=None):
    leader, follower = pty.openpty()
    environment = os.environ | {"TERM": "xterm"} | (env or {})
    process = subprocess.Popen([CDEVO, *arguments], stdout=follower, stderr=follower, env=environment)
    os.close(follower)
    output = b""
    with suppress(OSError):
        while chunk := os.read(leader, 65536):
            output += chunk
    os.close(leader)
    process.wait()
    return output.decode()


def test_colour_only_on_a_terminal(edited):
    path = str(edited.path / "docs/model.cd")
    assert "\x1b[1;34mrefinement" in on_terminal("diff", path)
    assert "\x1b" not in on_terminal("diff", path, env={"NO_COLOR": "1"}) + cdevo("diff", path).stdout


@pytest.mark.slow
def test_a_long_run_shows_progress(tmp_path):
    assert "comparing versions" in on_terminal("history", str(commit_versions(tmp_path, Model(40).versions(250))))


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_redirected_output_is_utf8(edited, encoding):
    edited.write(cd("class Größe extends Ähre;"), "new.cd")
    result = edited.cdevo("diff", "old.cd", "new.cd", env={"PYTHONIOENCODING": encoding})
    assert ("old.cd → new.cd" in result.stdout, "Größe" in result.stdout, "Ähre" in result.stderr) == (True,) * 3


def test_check_takes_the_files_that_pre_commit_passes(edited):
    edited.write(team(5), "-n.cd")
    edited.write("symtabdefinition S {}", "symbols.cd")
    result = edited.cdevo("check", "--skip-foreign", "old.cd", "-n.cd", "symbols.cd", "--timeout", 9)
    assert (result.returncode, "-n.cd: ok" in result.stdout, "symbols.cd: skipped" in result.stderr) == (0, True, True)


def test_what_differs_on_windows(edited, monkeypatch):
    monkeypatch.chdir(edited.path)
    arguments = ["check", "*.cd", "--exclude", "*.cd", "none*"]
    assert (mended(arguments), usable_jobs(128)) == (arguments, 128)
    monkeypatch.setattr(sys, "platform", "win32")
    assert (mended(arguments), usable_jobs(128)) == (["check", "old.cd", "--exclude", "*.cd", "none*"], 61)


def test_a_closed_pipe_is_quiet(edited):
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([CDEVO, "history", "docs/model.cd"], cwd=edited.path, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (0, b"")


def children(pid):
    return [child for task in Path(f"/proc/{pid}/task").iterdir() for child in (task / "children").read_text().split()]


def test_ctrl_c_stops_the_workers_quietly(tmp_path):
    diagram = commit_versions(tmp_path, Model(40).versions(1500))
    process = subprocess.Popen(
        [CDEVO, "history", diagram, "-j", "2"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True
    )
    while len(children(process.pid)) < 3:
        assert process.poll() is None
        time.sleep(0.01)
    os.killpg(process.pid, signal.SIGINT)
    # The pipes close only when every worker has gone.
    assert (*process.communicate(), process.returncode) == (b"", b"", 130)


def test_the_demo(tmp_path):
    output = cdevo("demo", tmp_path / "demo").stdout
    assert "13 commits: 3 equivalent, 3 refinement, 5 generalisation, 1 incomparable, 1 added" in output
    assert "renamed from rental.cd" in output
    demo = Repo(tmp_path / "demo")
    assert demo.git("status", "--porcelain") == "?? report.html"
    before = demo.snapshot()
    assert cdevo("demo", demo.path).returncode == 2
    assert demo.snapshot() == before


def test_the_public_api_is_what_it_says():
    assert all(getattr(package, name).__name__ == name for name in package.__all__)
    assert cdevo("--version").stdout == f"cdevo {package.__version__}\n"
