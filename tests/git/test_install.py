import os
import re
import shutil
import sys
from pathlib import Path

import pytest

from tests.support.command import cdevo, run
from tests.support.diagrams import team

EVERYTHING = ("install", "--hook", "--difftool", "--driver")


@pytest.mark.parametrize("prepare", ["nothing", "attributes", "no folders", "hooksPath"])
def test_installing_twice_and_uninstalling_leaves_no_trace(repo, prepare):
    repo.commit("add", team(5))
    if prepare == "attributes":
        repo.write("*.png binary", ".git/info/attributes")
    if prepare == "no folders":
        shutil.rmtree(repo.path / ".git/hooks")
        shutil.rmtree(repo.path / ".git/info")
    if prepare == "hooksPath":
        repo.git("config", "core.hooksPath", "tools/hooks")
    before = repo.snapshot()
    assert "wrote the hook" in repo.cdevo(*EVERYTHING).stdout
    installed = repo.snapshot()
    assert repo.cdevo(*EVERYTHING).returncode == 0
    assert repo.snapshot() == installed != before
    assert repo.cdevo("uninstall").returncode == 0
    assert repo.snapshot() == before


def test_the_hook_goes_where_hooks_path_says(repo):
    repo.commit("add", team(5), "docs/model.cd")
    repo.git("config", "core.hooksPath", "tools/hooks")
    cdevo("install", cwd=repo.path / "docs")
    repo.write(team(4), "docs/model.cd")
    assert (repo.path / "tools/hooks/pre-commit").exists()
    assert "refinement" in repo.attempt("commit", "-am", "change").stderr


def test_other_peoples_hooks_and_settings_are_left_alone(repo):
    repo.write("#!/bin/sh\necho mine\n", ".git/hooks/pre-commit")
    repo.write("*.cd diff=plantuml\n", ".gitattributes")
    repo.git("config", "difftool.cdevo.cmd", "my-wrapper")
    before = repo.snapshot()
    result = repo.cdevo(*EVERYTHING)
    assert (result.returncode, result.stdout.count("left alone")) == (1, 3)
    repo.cdevo("uninstall")
    assert repo.snapshot() == before


def test_lines_added_to_our_hook_survive(repo):
    repo.cdevo("install")
    hook = repo.path / ".git/hooks/pre-commit"
    hook.write_text(
        hook.read_text().replace("exec", "make lint\nexec").replace("notations\n", "notations --allow refinement\n")
    )
    edited = hook.read_text()
    repo.cdevo("install")
    assert hook.read_text() == edited
    assert hook.with_name("pre-merge-commit").read_text().endswith("notations --allow refinement\n")
    repo.cdevo("uninstall")
    assert hook.read_text() == "#!/bin/sh\nmake lint\n"


def test_under_pre_commit_it_prints_the_lines_to_add(repo):
    repo.write("repos: []\n", ".pre-commit-config.yaml")
    assert "id: cdevo" in repo.cdevo("install").stdout
    assert not (repo.path / ".git/hooks/pre-commit").exists()


def test_global_settings(repo, tmp_path):
    config = Path(os.environ["GIT_CONFIG_GLOBAL"])
    before = config.read_bytes()
    assert cdevo("install", "--global", "--hook", cwd=tmp_path).returncode == 2
    assert cdevo("install", "--global", "--difftool", "--driver", cwd=tmp_path).returncode == 0
    repo.commit("add", team(5))
    repo.write(team(4))
    assert "refinement" in repo.git("diff")
    cdevo("uninstall", "--global", cwd=tmp_path)
    assert (config.read_bytes(), list(config.parent.iterdir())) == (before, [config])


def test_an_environment_off_the_path_with_a_space(repo, tmp_path):
    (tmp_path / "my env's").symlink_to(sys.prefix)
    run(tmp_path / "my env's/bin/python", "-m", "cdevo", *EVERYTHING, cwd=repo.path)
    assert "my env" in (repo.path / ".git/hooks/pre-commit").read_text()
    repo.commit("add", team(5))
    repo.write(team(4))
    repo.write("raise SystemExit(0)", "cdevo.py")
    bare = {"PATH": f"{Path(shutil.which('git')).parent}:/bin:/usr/bin"}
    assert "refinement" in repo.attempt("commit", "-am", "change", env=bare).stderr
    assert "refinement" in repo.git("diff", env=bare)


def follow_the_advice(repo):
    result = repo.cdevo("install", "--hook")
    if result.returncode:
        path, line = re.search(r"(\S+) is someone else's hook.*\n +(.*)", result.stdout).groups()
        first, _, rest = Path(path).read_text().partition("\n")
        Path(path).write_text(f"{first}\n{line}\n{rest}")
    assert repo.cdevo("install", "--hook").returncode == 0


@pytest.mark.parametrize("has_script", [False, True])
def test_under_husky_the_gate_runs(repo, has_script):
    repo.commit("add", team(5))
    repo.git("config", "core.hooksPath", ".husky/_")
    repo.write('own=.husky/${0##*/}\ntest -f "$own" || exit 0\nsh -e "$own"\nexit $?\n', ".husky/_/h")
    for name in ("pre-commit", "pre-merge-commit"):
        stub = '#!/usr/bin/env sh\n. "$(dirname "$0")/h"\ncdevo hook || exit\n'
        repo.write(stub, f".husky/_/{name}").chmod(0o755)
    if has_script:
        repo.write("true\n", ".husky/pre-commit")
    follow_the_advice(repo)
    repo.write(team(4))
    assert "refinement" in repo.attempt("commit", "-am", "change").stderr
    assert "cdevo hook" in (repo.path / ".husky/pre-merge-commit").read_text()


@pytest.mark.parametrize("body", ["# cdevo hook\ntrue\n", "exec true\ncdevo hook\n", "exit 0\ncdevo hook\n"])
def test_a_call_that_never_runs_does_not_count(repo, body):
    repo.commit("add", team(5))
    repo.write(f"#!/bin/sh\n{body}", ".git/hooks/pre-commit").chmod(0o755)
    follow_the_advice(repo)
    repo.write(team(4))
    assert "refinement" in repo.attempt("commit", "-am", "change").stderr


def test_it_says_when_other_repositories_share_the_hooks(repo, tmp_path):
    assert "every repository" not in repo.cdevo("install", "--hook").stdout
    repo.git("config", "--global", "core.hooksPath", tmp_path / "shared")
    assert "every repository" in repo.cdevo("install", "--hook").stdout
