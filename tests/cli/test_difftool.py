import json

import pytest

from tests.support.diagrams import cd, team


@pytest.fixture
def changed(repo):
    """The last commit edits, adds, deletes, renames and breaks diagrams, and edits another file."""
    repo.cdevo("install", "--difftool")
    repo.stage(team(5), "docs/model.cd")
    repo.stage(cd("class Gone;"), "gone.cd")
    repo.stage(cd("class Moved { int a; int b; }"), "before.cd")
    repo.stage(cd("class Fine;"), "-broken.cd")
    repo.commit("start", "one\n", "notes.txt")
    repo.stage(team(4), "docs/model.cd")
    repo.git("rm", "-q", "gone.cd")
    repo.git("mv", "before.cd", "after.cd")
    repo.stage(cd("class Fine"), "-broken.cd")
    repo.stage(cd("enum Fresh { A, B, C, D, E, F, G, H, I, J, K, L }"), "fresh.cd")
    repo.commit("change", "two\n", "notes.txt")
    return repo


def assert_tells_everything(output):
    assert output.index("docs/model.cd: refinement") < output.index("team1 has 5 Players") < output.index("[0..4];")
    for expected in ("gone.cd: deleted", "-class Gone;", "fresh.cd: added", ": equivalent", "-one\n+two"):
        assert expected in output
    assert "-broken.cd: unreadable: -broken.cd:2:11: expected ';'" in output
    assert "git-blob" not in output


@pytest.mark.parametrize("flag", ["--no-prompt", "--dir-diff"])
def test_git_difftool(changed, flag):
    assert_tells_everything(changed.git("difftool", "-t", "cdevo", flag, "HEAD~1", "HEAD"))


def test_dir_diff_against_the_work_tree(changed):
    changed.write(team(9), "docs/model.cd")
    assert "docs/model.cd: generalisation" in changed.git("difftool", "-t", "cdevo", "--dir-diff")


@pytest.mark.parametrize(
    "command",
    [
        ("diff", "HEAD~1"),
        ("show", "--ext-diff"),
        ("log", "-p", "--ext-diff", "-1"),
        ("difftool", "-y", "-t", "cdevo", "HEAD~1"),
    ],
)
def test_the_diff_driver(changed, command):
    assert "refinement" not in changed.git("diff", "HEAD~1")
    changed.cdevo("install", "--driver")
    output = changed.git(*command)
    assert_tells_everything(output)
    assert "before.cd → after.cd: equivalent" in output


def test_an_unmerged_file(repo):
    repo.cdevo("install", "--driver")
    repo.commit("add", team(5))
    repo.git("switch", "-qc", "side")
    repo.commit("side", team(7))
    repo.git("switch", "-q", "main")
    repo.commit("main", team(3))
    repo.attempt("merge", "side")
    assert "model.cd: unmerged" in repo.git("diff", "--cached")
    assert "merge conflict markers" in repo.git("diff", "HEAD")


@pytest.mark.parametrize(
    ("content", "shown"),
    [
        (team(5).replace("\n", "\r\n").encode(), r"+  class Team {\r"),
        (team(5).encode("utf-16"), "only its encoding changed"),
        (team(5, "// \x1b[2J").encode(), r"+// \x1b[2J"),
        (b"\0\1\2\3\4", "Binary files a/model.cd and b/model.cd differ"),
    ],
    ids=range(4),
)
def test_no_change_is_lost(repo, content, shown):
    repo.cdevo("install", "--driver")
    repo.commit("add", team(5))
    repo.write(content).chmod(0o755)
    output = repo.git("diff")
    assert shown in output
    assert "new mode 100755" in output


@pytest.mark.parametrize("arguments", [(), ("a", "b"), ("a", "b", "c", "d"), ("nul", "/dev/null"), ("-k", "x", "a")])
def test_it_never_aborts_git(repo, arguments):
    assert repo.cdevo("difftool", *arguments).returncode == 0


def test_other_formats(repo):
    repo.write(team(5), "a")
    repo.write(team(4, "// ```\n"), "b")
    data = json.loads(repo.cdevo("difftool", "--format", "json", "a", "b", "model.cd").stdout)
    assert (data["path"], data["comparison"]["verdict"], "+// ```" in data["diff"]) == ("model.cd", "refinement", True)
    assert "````diff\n--- a/model.cd" in repo.cdevo("difftool", "--format", "markdown", "a", "b", "model.cd").stdout
