import json

from cdevo.timeline import workers
from tests.support.diagrams import cd, team
from tests.support.repos import Repo


def forked(repo, **dates):
    """Two branches edit two diagrams, one is renamed, and a merge throws a change away."""
    repo.stage(team(9), "b.cd")
    repo.commit("add", team(9))
    for branch, size in (("side", 8), ("main", 7)):
        repo.git("switch", "-qC", branch, "main")
        repo.stage(team(size), "b.cd")
        repo.stage(team(size))
        repo.git("commit", "-qm", branch, env=dates)
    repo.git("merge", "-q", "-s", "ours", "-m", "merge", "side", env=dates)
    repo.git("mv", "b.cd", "c.cd")
    repo.stage(team(6))
    repo.git("commit", "-qm", "last", env=dates)


def test_the_newest_entries_are_the_start_of_the_whole_history(tmp_path):
    for name, dates in (("apart", {}), ("at once", {"GIT_COMMITTER_DATE": "1800000000 +0000"})):
        repo = Repo.create(tmp_path / name)
        forked(repo, **dates)
        for path in ("model.cd", "c.cd"):
            whole = repo.history(path)
            assert len(whole) == 5
            assert [repo.history(path, "-n", count) for count in range(7)] == [whole[:count] for count in range(7)]


def test_one_walk_gives_each_diagram_its_own_history(repo):
    forked(repo)
    for flags in ([], ["--first-parent"], ["HEAD~2.."]):
        diagrams = json.loads(repo.cdevo("history", ".", *flags, "--format=json").stdout)["diagrams"]
        assert [it["commits"] for it in diagrams] == [repo.history(path, *flags) for path in ("c.cd", "model.cd")]


def test_a_blobless_clone_fetches_in_one_go(repo, tmp_path):
    for size in range(1, 13):
        repo.commit(f"size {size}", team(size))
    repo.git("config", "uploadpack.allowFilter", "true")
    repo.git("clone", "-q", "--filter=blob:none", repo.path.as_uri(), tmp_path / "clone")
    clone = Repo(tmp_path / "clone")
    for flags in (["-n", 2], []):
        before = len(list(clone.path.glob(".git/objects/pack/*.pack")))
        assert clone.labels("model.cd", *flags, "--no-cache") == repo.labels("model.cd", *flags)
        assert len(list(clone.path.glob(".git/objects/pack/*.pack"))) == before + 1


def test_a_rename_under_a_heavy_rewrite_is_followed(repo):
    repo.commit("add", cd("class A { int n; } class B; association A -> B [1];"), "old.cd")
    repo.git("rm", "-q", "old.cd")
    repo.commit("rewrite", "// New words\n" * 40 + "classdiagram X {\nclass B;\nclass A {\nB b;\nint n;\n}\n}")
    assert repo.labels() == [("rewrite", "equivalent"), ("add", "added")]


def test_many_cores_do_not_mean_many_workers(monkeypatch):
    monkeypatch.setattr(workers, "available_cores", lambda: 128)
    assert workers.affordable_jobs() <= 4
