"""Git runs in the folder that was meant, and nowhere else."""

import shutil
from pathlib import Path

import pytest

from cdevo.errors import GitError
from cdevo.git.fixture import build_repository
from cdevo.git.repository import Repository
from tests.support.command import cdevo, run
from tests.support.diagrams import team
from tests.support.repos import Repo


@pytest.fixture
def busy(repo):
    """A repository with work that is not committed."""
    repo.commit("add", "one", "notes")
    repo.write("precious", "notes")
    repo.stage("staged", "new")
    return repo


def assert_the_demo_leaves_alone(repo, folder, env):
    before = repo.snapshot()
    result = repo.cdevo("demo", folder, env=env)
    assert result.returncode == 0, result.stderr
    assert (repo.path / folder / "model.cd").exists()
    assert {path: content for path, content in repo.snapshot().items() if path in before} == before


@pytest.mark.parametrize("folder", ["~/demo", "$NOWHERE/demo", "${HOME}", "%HOME%"])
def test_the_demo_takes_a_folder_name_literally(busy, tmp_path, folder):
    assert_the_demo_leaves_alone(busy, folder, {"HOME": str(tmp_path), "NOWHERE": "/nowhere"})


def test_no_variable_or_template_leads_the_demo_elsewhere(busy, tmp_path):
    (tmp_path / "template").mkdir()
    (tmp_path / "template/config").write_text(f"[core]\nworktree = {busy.path}\n")
    variables = {
        "GIT_DIR": str(busy.path / ".git"),
        "GIT_WORK_TREE": str(busy.path),
        "GIT_INDEX_FILE": str(busy.path / ".git/index"),
        "GIT_TEMPLATE_DIR": str(tmp_path / "template"),
        "GIT_NAMESPACE": "other",
    }
    assert_the_demo_leaves_alone(busy, tmp_path / "demo", variables)
    assert not (busy.path / "model.cd").exists()


def test_a_history_is_never_built_into_an_existing_repository(busy):
    before = busy.snapshot()
    with pytest.raises(FileExistsError):
        build_repository(busy.path, [])
    assert busy.snapshot() == before


def test_git_does_not_fall_back_to_the_current_folder(busy, monkeypatch):
    monkeypatch.chdir(busy.path)
    with pytest.raises(GitError, match="cannot change to"):
        Repository(busy.path / "missing").run("status")


def test_a_repository_with_a_variable_in_its_name(tmp_path):
    Repo.create(tmp_path / "a$HOME").commit("add", team(5))
    assert Repo(tmp_path).labels("a$HOME/model.cd") == [("add", "added")]


def test_the_demo_suggests_a_command_that_runs(tmp_path):
    bare = {"PATH": f"{Path(shutil.which('git')).parent}:/bin"}
    suggestion = cdevo("demo", "demo", cwd=tmp_path, env=bare).stdout.rpartition("try next")[2]
    assert "refinement" in run("sh", "-c", suggestion, env=bare).stdout


@pytest.mark.parametrize("relative", [False, True])
def test_a_separate_git_folder(repo, tmp_path, relative):
    repo.commit("add", team(5))
    (repo.path / ".git").rename(tmp_path / "store")
    repo.write(team(4))
    (repo.path / "sub").mkdir()
    places = ("../../store", "..") if relative else (str(tmp_path / "store"), str(repo.path))
    variables = dict(zip(("GIT_DIR", "GIT_WORK_TREE"), places, strict=True))
    for arguments in (["../model.cd"], ["HEAD:../model.cd", "../model.cd"]):
        assert "refinement" in cdevo("diff", *arguments, cwd=repo.path / "sub", env=variables).stdout


def test_gits_errors_keep_their_lines(repo):
    repo.commit("add", team(5))
    for arguments in (["history", "model.cd"], ["diff", "HEAD:model.cd", "model.cd"]):
        errors = repo.cdevo(*arguments, env={"GIT_TEST_ASSUME_DIFFERENT_OWNER": "1"}).stderr
        assert "\n\tgit config --global --add safe.directory" in errors
        assert r"\n" not in errors


def test_the_top_of_a_repository_is_in_it(repo):
    repo.commit("add", team(5))
    assert "not in a git repository" not in repo.cdevo("history", ".").stderr
