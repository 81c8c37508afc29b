"""Diagrams are read as a checkout would give them: through symbolic links and filters."""

import pytest

from tests.support.diagrams import team


def link(repo, name, target):
    (repo.path / name).unlink(missing_ok=True)
    (repo.path / name).symlink_to(target)
    repo.git("add", name)


@pytest.fixture
def linked(repo):
    repo.stage(team(1), "strict.cd")
    repo.stage(team(5), "data/model.txt")
    repo.stage(team(5))
    link(repo, "current.cd", "model.cd")
    link(repo, "folder", "data")
    link(repo, "plain.cd", "folder/../data/model.txt")
    repo.commit("add")
    return repo


def test_a_retargeted_link(linked):
    linked.cdevo("install", "--driver")
    link(linked, "current.cd", "strict.cd")
    for arguments in (["diff", "current.cd"], ["diff", "HEAD:current.cd", ":current.cd"], ["hook"]):
        result = linked.cdevo(*arguments)
        assert (result.returncode, "refinement" in result.stdout) == (1, True)
    assert "current.cd: refinement" in linked.git("diff", "HEAD")
    linked.commit("retarget")
    linked.commit("edit the target", team(2), "strict.cd")
    assert [label for _, label in linked.labels("current.cd")] == ["generalisation", "refinement", "added"]


def test_an_edit_behind_a_link_is_reported_once(linked):
    linked.stage(team(4), "data/model.txt")
    assert "plain.cd: refinement" in linked.cdevo("hook").stdout
    linked.stage(team(4))
    assert "blocked by 2 diagrams" in linked.cdevo("hook").stdout


def test_a_link_left_behind_by_a_move(linked):
    linked.git("mv", "model.cd", "moved.cd")
    assert "current.cd:1:1: this symbolic link leads to no file: model.cd" in linked.cdevo("hook").stdout
    link(linked, "model.cd", "moved.cd")
    assert linked.cdevo("hook").returncode == 0


@pytest.mark.parametrize("way", ["../secret.cd", "absolute", "data/../../secret.cd", ".git/secret.cd", "current.cd"])
def test_no_link_is_followed_out_of_the_repository(linked, way):
    for secret in ("../secret.cd", ".git/secret.cd"):
        linked.write("hunter2", secret)
    link(linked, "current.cd", linked.path.parent / "secret.cd" if way == "absolute" else way)
    for arguments in (["diff", "current.cd"], ["diff", "model.cd", "current.cd"], ["check", "current.cd"], ["hook"]):
        result = linked.cdevo(*arguments)
        assert result.returncode > 0
        assert "symbolic link" in result.stdout + result.stderr
        assert "hunter2" not in result.stdout + result.stderr


def test_an_untracked_link_stands_for_its_file(linked, tmp_path):
    (tmp_path / "mine.cd").symlink_to(linked.path / "model.cd")
    assert linked.labels(tmp_path / "mine.cd") == [("add", "added")]


@pytest.mark.parametrize("commands", [("gzip -n", "gzip -d"), ("tr a-z n-za-m", "tr a-z n-za-m")])
def test_each_version_goes_through_the_filter_that_it_was_stored_with(repo, commands):
    repo.commit("plain", team(5))
    for name, command in zip(("clean", "smudge"), commands, strict=True):
        repo.git("config", f"filter.z.{name}", command)
    repo.stage("*.cd filter=z\n", ".gitattributes")
    repo.git("add", "--renormalize", ".")
    assert repo.cdevo("hook").returncode == 0
    repo.commit("filter")
    repo.stage(team(4))
    assert "refinement" in repo.cdevo("hook").stdout
    assert "refinement" in repo.cdevo("diff", "model.cd").stdout
    repo.commit("tighten")
    repo.git("rm", "-q", ".gitattributes")
    repo.commit("unfilter", team(6))
    assert repo.labels() == [("unfilter", "generalisation"), ("tighten", "refinement"), ("plain", "added")]
