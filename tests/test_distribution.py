"""cdevo as others install it: from a wheel, from a git URL, and through the pre-commit framework."""

import shutil
import sys
import zipfile

import pytest
import yaml

from tests.support.command import run
from tests.support.diagrams import cd, team
from tests.support.needs import PROJECT
from tests.support.repos import Repo

pytestmark = pytest.mark.slow


def published(tmp_path):
    """The work tree as a repository of its own, so that uncommitted changes are tested too."""
    copy = Repo.create(tmp_path / "published")
    for name in ("cdevo", "templates", "fixtures", "action"):
        shutil.copytree(PROJECT / name, copy.path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".pre-commit-hooks.yaml", "action.yml"):
        shutil.copy(PROJECT / name, copy.path)
    copy.git("add", ".")
    return copy.path, copy.commit("publish")


def test_a_wheel_built_from_a_git_url_holds_all_that_the_demo_needs(tmp_path):
    source, _ = published(tmp_path)
    pip = [sys.executable, "-m", "pip"]
    assert run(*pip, "wheel", "--no-deps", "-w", tmp_path, f"git+{source.as_uri()}").returncode == 0
    [wheel] = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
    assert {name.split("/")[0].split("-")[0] for name in names} == {"cdevo"}
    assert "cdevo/py.typed" in names
    assert run(*pip, "install", "--no-deps", "--target", tmp_path / "site", wheel).returncode == 0
    outside = {"cwd": tmp_path, "env": {"PYTHONPATH": str(tmp_path / "site")}}
    assert str(tmp_path) in run(sys.executable, "-c", "import cdevo; print(cdevo.__file__)", **outside).stdout
    assert "13 commits" in run(sys.executable, "-m", "cdevo", "demo", "demo", **outside).stdout
    assert (tmp_path / "demo/report.html").exists()


def test_the_pre_commit_framework(tmp_path, repo, monkeypatch):
    """One test, because each use of a new cache installs cdevo and its dependencies again."""
    source, revision = published(tmp_path)
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "cache"))

    def pre_commit(*arguments):
        return run(sys.executable, "-m", "pre_commit", *arguments, cwd=repo.path, timeout=1200)

    hooks = "[{id: cdevo, args: [--allow, generalisation]}, {id: cdevo-check}]"
    repo.stage(f"repos: [{{repo: '{source}', rev: {revision}, hooks: {hooks}}}]\n", ".pre-commit-config.yaml")
    repo.stage('<?xml version="1.0"?><ClassDiagram/>', "vs.cd")
    start = repo.commit("add", team(5))
    assert pre_commit("install", "--install-hooks").returncode == 0
    assert pre_commit("run", "--all-files").returncode == 0
    assert "id: cdevo" in repo.cdevo("install", "--hook").stdout

    repo.stage(team(4))
    tried = pre_commit("try-repo", source, "cdevo")
    assert (tried.returncode, "model.cd: refinement" in tried.stdout) == (1, True)
    assert "CDEVO_ALLOW=refinement" in repo.attempt("commit", "-m", "tighten").stderr
    repo.git("commit", "-m", "tighten", env={"CDEVO_ALLOW": "refinement"})
    branch = pre_commit("run", "cdevo", "--from-ref", start, "--to-ref", "HEAD")
    assert (branch.returncode, "model.cd: refinement" in branch.stdout) == (1, True)
    repo.stage(team(6))
    repo.git("commit", "-m", "loosen")

    repo.git("rm", "-q", "model.cd")
    assert "model.cd: deleted" in repo.attempt("commit", "-m", "delete").stderr
    repo.git("reset", "-q", "--hard")
    for content, complaint in (
        (cd("class A; association [1] A -> A [2];"), "can have no object"),
        ("class", "expected"),
    ):
        repo.stage(content, "new.cd")
        checked = pre_commit("run", "cdevo-check", "--all-files")
        assert (checked.returncode, complaint in checked.stdout) == (1, True)


def test_the_action_on_a_simulated_pull_request(tmp_path, repo):
    """The checkout is what GitHub gives: a shallow clone of the merge of the branch."""
    source, _ = published(tmp_path)
    repo.stage("raise SystemExit('the pull request ran code')", "venv.py")
    base = repo.commit("add", team(5), "a, b/model.cd")
    repo.git("switch", "-qc", "topic")
    head = repo.commit("tighten", team(4), "a, b/model.cd")
    repo.git("switch", "-qc", "merged", "main")
    repo.git("merge", "-q", "--no-ff", "--no-edit", "topic")
    checkout, summary = tmp_path / "checkout", tmp_path / "summary.md"
    repo.git("clone", "-q", "--depth=1", repo.path.as_uri(), checkout)
    step = yaml.safe_load((source / "action.yml").read_text())["runs"]["steps"][-1]

    def act(head):
        inputs = dict(zip(step["env"], [sys.executable, base, head, "", "false"], strict=True))
        runner = {"GITHUB_ACTION_PATH": source, "RUNNER_TEMP": tmp_path, "GITHUB_STEP_SUMMARY": summary}
        variables = {name: str(value) for name, value in (inputs | runner).items()}
        return run(step["shell"], "-c", step["run"], cwd=checkout, env=variables, timeout=1200)

    result = act(head)
    assert result.returncode == 1, result.stderr
    assert result.stdout.startswith("::error file=a%2C b/model.cd,line=9,title=a%2C b/model.cd%3A refinement::stricter")
    assert "## cdevo: blocked" in summary.read_text()
    repo.git("switch", "-q", "topic")
    repo.git("commit", "-q", "--amend", "--no-edit", "--trailer", "Cdevo-Allow: refinement")
    result = act(repo.git("rev-parse", "HEAD"))
    assert (result.returncode, result.stdout.startswith("::notice ")) == (0, True)
