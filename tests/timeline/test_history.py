import shutil
from collections import Counter

import pytest

import cdevo
from tests.support.command import cdevo as command
from tests.support.diagrams import cd, team
from tests.support.needs import answers, corpus
from tests.support.repos import Repo
from tests.support.workloads import commit_versions

BROKEN = cd("class {")


def test_each_commit_is_compared_with_its_own_parent(repo):
    repo.commit("add", team(5))
    parent = repo.commit("other", "text", "notes.txt")
    repo.commit("tighten", team(4))
    repo.commit("comment", team(4, "// why"))
    repo.commit("loosen", team(9))
    assert repo.labels() == [
        ("loosen", "generalisation"),
        ("comment", "equivalent"),
        ("tighten", "refinement"),
        ("add", "added"),
    ]
    assert [entry["base"] for entry in repo.history()[2:]] == [parent, None]
    assert [entry.to_dict() for entry in cdevo.history(repo.path / "model.cd")] == repo.history()


@pytest.fixture
def branched(repo):
    repo.commit("add", team(5))
    repo.git("switch", "-qc", "side")
    repo.commit("side 1", team(7))
    repo.git("switch", "-q", "main")
    repo.commit("main 1", team(3))
    repo.git("switch", "-q", "side")
    repo.commit("side 2", team(6))
    repo.git("switch", "-q", "main")
    repo.attempt("merge", "side")
    return repo


def test_a_merge_with_its_own_version_is_compared_with_the_first_parent(branched):
    branched.commit("merge", team(4))
    assert branched.labels() == [
        ("merge", "generalisation"),
        ("side 2", "refinement"),
        ("main 1", "refinement"),
        ("side 1", "generalisation"),
        ("add", "added"),
    ]


@pytest.mark.parametrize(("kept", "lost", "verdict"), [(6, "main", "generalisation"), (3, "side", "refinement")])
def test_a_merge_is_compared_with_the_parent_whose_change_it_threw_away(branched, kept, lost, verdict):
    loser = branched.git("rev-parse", lost)
    branched.commit("merge", team(kept))
    assert (branched.labels()[0], branched.history()[0]["base"]) == (("merge", verdict), loser)


def test_a_merge_that_takes_the_only_change_shows_only_on_the_main_line(repo):
    repo.commit("add", team(5))
    repo.git("switch", "-qc", "side")
    repo.commit("side", team(7))
    repo.git("switch", "-q", "main")
    repo.commit("other", "text", "notes.txt")
    repo.git("merge", "-q", "-m", "merge", "side")
    assert repo.labels() == [("side", "generalisation"), ("add", "added")]
    assert repo.labels("model.cd", "--first-parent") == [("merge", "generalisation"), ("add", "added")]


def test_a_merge_that_drops_a_new_diagram_or_brings_a_deleted_one_back(repo):
    repo.commit("add", team(5), "old.cd")
    repo.git("switch", "-qc", "side")
    repo.git("rm", "-q", "old.cd")
    repo.commit("side", cd("class Van;"), "new.cd")
    repo.git("switch", "-q", "main")
    repo.commit("other", "text", "notes.txt")
    repo.git("merge", "-q", "-s", "ours", "-m", "merge", "side")
    assert repo.labels("new.cd") == [("merge", "deleted"), ("side", "added")]
    assert repo.labels("old.cd") == [("merge", "added"), ("side", "deleted"), ("add", "added")]


def test_other_files_that_had_the_same_names_are_left_out(repo):
    repo.commit("stranger", cd("class Stranger;"))
    repo.commit("add", team(5), "first.cd")
    repo.git("rm", "-q", "model.cd")
    repo.commit("stranger leaves")
    repo.git("mv", "first.cd", "model.cd")
    repo.commit("move")
    repo.commit("newcomer", cd("class Newcomer;"), "first.cd")
    repo.git("mv", "model.cd", "other.cd")
    repo.commit("away")
    repo.git("mv", "other.cd", "model.cd")
    repo.commit("back")
    assert [subject for subject, _ in repo.labels()] == ["back", "away", "move", "add"]


def test_the_oldest_entry_of_a_range_keeps_its_base(repo):
    for size in (5, 4, 3):
        repo.commit(f"size {size}", team(size))
    expected = [("size 3", "refinement"), ("size 4", "refinement")]
    assert repo.labels("model.cd", "HEAD~2..HEAD") == repo.labels("model.cd", "-n", "2") == expected
    assert repo.labels("model.cd", "HEAD..HEAD") == []


def test_renames_are_followed_and_copies_are_not(repo):
    repo.commit("add", team(5), "a/first.cd")
    repo.commit("edit", team(6), "a/first.cd")
    repo.git("mv", "a/first.cd", "second.cd")
    repo.commit("move")
    (repo.path / "b").mkdir()
    repo.git("mv", "second.cd", "b/model.cd")
    repo.commit("move and edit", team(4), "b/model.cd")
    repo.commit("copy", team(4), "copy.cd")
    entries = Repo(repo.path / "b").history()
    assert [(it["path"], it["renamed_from"]) for it in entries[:3]] == [
        ("b/model.cd", "second.cd"),
        ("second.cd", "a/first.cd"),
        ("a/first.cd", None),
    ]
    assert [label for _, label in repo.labels("b/model.cd")] == ["refinement", "equivalent", "generalisation", "added"]
    assert repo.labels("copy.cd") == [("copy", "added")]
    assert repo.labels("b/model.cd", "HEAD~3") == [("edit", "generalisation"), ("add", "added")]


@pytest.mark.parametrize("rename_on", ["main", "side"])
@pytest.mark.parametrize("rewritten", [False, True])
def test_an_edit_on_one_branch_and_a_rename_on_the_other(repo, rename_on, rewritten):
    repo.commit("add", team(5), "old.cd")
    repo.git("branch", "side")
    repo.git("switch", "-q", rename_on)
    repo.git("mv", "old.cd", "model.cd")
    repo.commit("rename")
    repo.git("switch", "-q", "side" if rename_on == "main" else "main")
    repo.commit("edit", team(4), "old.cd")
    repo.git("switch", "-q", "main")
    repo.git("merge", "-q", "--no-commit", "side")
    repo.commit("merge", team(4, "// a long comment\n" * 50) if rewritten else None)
    labels = dict(repo.labels())
    assert ("merge" in labels) == rewritten
    assert (labels["edit"], labels["rename"], labels["add"]) == ("refinement", "equivalent", "added")


def test_a_file_that_is_gone(repo):
    repo.commit("add", team(5), "docs/model.cd")
    repo.git("rm", "-q", "docs/model.cd")
    repo.commit("delete")
    repo.commit("restore", team(4), "docs/model.cd")
    repo.git("rm", "-q", "docs/model.cd")
    repo.commit("delete again")
    assert [label for _, label in repo.labels("docs/model.cd")] == ["deleted", "added", "deleted", "added"]


def test_unreadable_versions_are_marked_and_stepped_over(repo):
    repo.commit("born broken", BROKEN)
    readable = repo.commit("mend", team(5))
    repo.commit("break", BROKEN)
    repo.commit("binary", b"\0\1\2" * 9)
    repo.commit("huge", b"x" * (3 << 20))
    repo.commit("tighten", team(4))
    entries = repo.history()
    assert [label for _, label in repo.labels()] == ["refinement", *["unreadable"] * 3, "modified", "unreadable"]
    assert entries[0]["base"] == repo.history("model.cd", "HEAD~1..")[0]["base"] == readable
    assert "limit" in entries[1]["error"]
    assert entries[3]["error"].startswith("model.cd:2:7: ")


def test_a_shallow_boundary_is_named(repo, tmp_path):
    for size in (5, 4, 3):
        repo.commit(f"size {size}", team(size))
    repo.git("clone", "-q", "--depth=2", repo.path.as_uri(), tmp_path / "shallow")
    clone = Repo(tmp_path / "shallow")
    assert [entry["shallow"] for entry in clone.history()] == [False, True]
    assert "shallow clone" in clone.cdevo("history", "model.cd").stdout


@pytest.mark.parametrize("name", ["-n.cd", "m*.cd", ":(top)m.cd", "a:b.cd", "größe 1.cd", "new\nline.cd", '"q".cd'])
def test_a_path_is_data(repo, name):
    repo.commit("decoy", team(1), "model.cd")
    repo.commit("add", team(5), name)
    repo.commit("tighten", team(4), name)
    assert repo.labels("--", name) == [("tighten", "refinement"), ("add", "added")]


@pytest.mark.parametrize("revision", ["--all", "--output=oops", "ma*", "nope", "HEAD..nope"])
def test_a_revision_is_data(repo, revision):
    repo.commit("add", team(5))
    result = repo.cdevo("history", "--", "model.cd", revision)
    assert (result.returncode, result.stderr) == (2, f"cdevo: unknown revision: {revision}\n")
    assert not (repo.path / "oops").exists()


def test_errors_name_their_cause(repo, tmp_path):
    def error(result):
        assert (result.returncode, result.stdout) == (2, "")
        return result.stderr

    assert "not in a git repository" in error(command("history", "model.cd", cwd=tmp_path))
    assert "no commits" in error(repo.cdevo("history", "model.cd"))
    repo.commit("add", team(5), "docs/model.cd")
    assert "git is not installed" in error(repo.cdevo("history", "model.cd", env={"PATH": str(tmp_path)}))
    assert "did you mean docs/model.cd?" in error(repo.cdevo("history", "docs/modle.cd"))
    assert "did you mean docs/model.cd?" in error(repo.cdevo("history", "model.cd"))
    with pytest.raises(cdevo.GitError, match="is a folder"):
        cdevo.history(repo.path / "docs")


def test_users_settings_do_not_reach_the_output_and_nothing_is_touched(repo):
    repo.commit("add", team(5), "ä.cd")
    repo.git("mv", "ä.cd", "model.cd")
    repo.commit("tighten ö", team(4))
    expected = repo.history()
    settings = {
        "log.showSignature": "true",
        "log.follow": "true",
        "diff.external": "false",
        "diff.renames": "false",
        "diff.renameLimit": "1",
        "diff.relative": "true",
        "color.ui": "always",
        "i18n.logOutputEncoding": "UTF-16",
        "format.pretty": "oneline",
    }
    for key, value in settings.items():
        repo.git("config", key, value)
    repo.git("update-index", "--index-version", "4")
    repo.write("uncommitted")
    before = repo.snapshot()
    assert repo.history("model.cd", "--no-cache") == expected
    assert repo.snapshot() == before


def test_other_kinds_of_repository(tmp_path):
    repo = Repo.create(tmp_path / "sha256", "--object-format=sha256")
    repo.commit("add", team(5), "docs/model.cd")
    repo.commit("tighten", team(4), "docs/model.cd")
    expected = [("tighten", "refinement"), ("add", "added")]
    repo.git("worktree", "add", "-q", tmp_path / "linked")
    repo.git("clone", "-q", "--bare", ".", tmp_path / "bare")
    for folder in ("sha256", "linked", "bare"):
        assert Repo(tmp_path / folder).labels("docs/model.cd") == expected
    assert Repo(tmp_path).labels("sha256/docs/model.cd") == expected
    elsewhere = {"GIT_DIR": str(Repo.create(tmp_path / "other").path / ".git")}
    assert "refinement" in command("history", repo.path / "docs/model.cd", env=elsewhere).stdout


def test_subjects_stay_text(repo):
    repo.commit("[red]a[/red] \x1b[2J\x07\u202e <b>|@all", team(5))
    assert r"[red]a[/red] \x1b[2J\x07\u202e <b>|@all" in repo.cdevo("history", "model.cd").stdout
    markdown = repo.cdevo("history", "model.cd", "--format", "markdown").stdout
    assert r"\[red\]a\[/red\] \\x1b\[2J\\x07\\u202e &lt;b&gt;\|@&#8203;all" in markdown


@pytest.mark.parametrize("name", ["auction", "embedded-montiarc", "my-life", "road-network"])
def test_the_real_histories(name, tmp_path):
    versions = sorted((corpus() / "histories" / name).iterdir())
    commit_versions(tmp_path / "repo", (path.read_bytes() for path in versions))
    repo = Repo(tmp_path / "repo")
    entries = repo.history("model.cd", "--no-cache", "-j", "2", "--world", "sealed")
    expected = [row["verdict"] for row in answers(corpus().parent) if f"/{name}/" in row["new"]]
    assert [it["comparison"]["verdict"] for it in reversed(entries) if it["comparison"]] == expected
    assert Counter(it["status"] for it in entries)["unreadable"] == (name == "my-life")
    assert repo.history("model.cd", "-j", "1", "--world", "sealed") == entries
    assert repo.history("model.cd", "--world", "sealed") == entries
    shutil.rmtree(repo.path)
