"""The commands without a path."""

import json

import pytest

from tests.support.command import CDEVO, run
from tests.support.command import cdevo as command
from tests.support.diagrams import cd, team

SKETCH = "# Notes\n\n```mermaid\nclassDiagram\nclass A\n```\n"


@pytest.fixture
def project(repo):
    repo.stage(SKETCH, "docs/notes.md")
    repo.stage("# Only prose", "README.md")
    repo.stage("<?xml version='1.0'?><ClassDiagram/>", "vs.cd")
    repo.commit("add", team(5))
    return repo


def starts(result, count):
    return [" ".join(line.split()[:2]) for line in result.stdout.splitlines()[:count]]


def test_diff_shows_what_the_work_tree_changed(project):
    project.write(team(5).replace("\n", "\r\n"))
    project.write("# Other prose", "README.md")
    assert (project.cdevo("diff").returncode, project.cdevo("diff").stdout) == (
        0,
        "No diagram changed in the work tree.\n",
    )
    project.write(team(4))
    project.stage(SKETCH.replace("class A", "class A\nclass B"), "docs/notes.md")
    result = command("diff", cwd=project.path / "docs")
    assert (result.returncode, starts(result, 2)) == (1, ["docs/notes.md: generalisation:", "model.cd: refinement:"])
    assert project.cdevo("diff", "--allow=refinement,generalisation").returncode == 0
    assert "model.cd" not in project.cdevo("diff", "docs").stdout
    assert project.cdevo("diff", "--format=markdown").stdout.startswith("- docs/notes.md: **generalisation**")
    (project.path / "model.cd").unlink()
    assert "model.cd: deleted" in project.cdevo("diff").stdout


def test_diff_reads_ranges_as_git_does(project):
    project.git("switch", "-qc", "feature/x")
    project.commit("tighten", team(4))
    project.git("switch", "-q", "main")
    project.commit("tighten more", team(3))
    assert starts(project.cdevo("diff", "main...feature/x"), 1) == ["model.cd: refinement:"]
    assert starts(project.cdevo("diff", "..feature/x"), 1) == ["model.cd: generalisation:"]
    as_hook = project.cdevo("hook", "--from-ref=main", "--to-ref=feature/x", "--format=json").stdout
    assert project.cdevo("diff", "main...feature/x", "--format=json").stdout == as_hook
    assert "unknown revision: nope" in project.cdevo("diff", "nope..main").stderr


def test_history_and_check_take_a_folder_or_nothing(project):
    project.commit("break", cd("class A; association [1] A -> A [2];"))
    assert starts(project.cdevo("history"), 3) == ["docs/notes.md 1", "model.cd 2", ""]
    diagrams = json.loads(project.cdevo("history", "--format=json").stdout)["diagrams"]
    assert diagrams[1] == json.loads(project.cdevo("history", "model.cd", "--format=json").stdout)
    assert starts(project.cdevo("history", "docs"), 2) == ["docs/notes.md 1", ""]
    assert starts(project.cdevo("history", "HEAD~1.."), 2) == ["docs/notes.md 0", "model.cd 1"]
    project.write("untracked and broken", "scratch.cd")
    result = project.cdevo("check")
    assert (result.returncode, starts(result, 2)) == (1, ["docs/notes.md: ok", "model.cd: A"])
    assert project.cdevo("check", "docs").returncode == 0


@pytest.mark.parametrize("name", ["diff", "history", "check"])
def test_with_no_diagram_it_says_what_it_looked_for(repo, name):
    repo.commit("add", "# Only prose", "README.md")
    result = repo.cdevo(name)
    assert (result.returncode, "no class diagram" in result.stdout, ".puml" in result.stdout) == (0, True, True)


def test_about_follows_renames_and_inheritance(repo):
    text = cd("class Deal { Date due; } class Loan extends Deal; class Bill { int sum; int tax; }\n")
    repo.commit("add", text)
    for subject, before, after in [
        ("link", "\n\n", "\nassociation Deal -> (bill) Bill [0..2];\n"),
        ("other class", "int tax", "long tax"),
        ("tighten", "[0..2]", "[0..1]"),
        ("other field", "Date", "Instant"),
        ("rename class", "Loan", "Rental"),
        ("rename role", "(bill)", "(invoice)"),
        ("push down", "association Deal", "association Rental"),
        ("require", "[0..1]", "[1]"),
    ]:
        text = text.replace(before, after)
        repo.commit(subject, text)

    def subjects(*arguments):
        return [subject for subject, _ in repo.labels("model.cd", "--about", *arguments)]

    assert subjects("Rental.invoice") == ["require", "rename role", "rename class", "tighten", "link"]
    assert subjects("Loan.bill") == subjects("Rental.invoice")
    assert subjects("Rental.invoice", "-n1") == ["require"]
    assert subjects("Rental.due") == ["rename class", "other field", "add"]
    assert subjects("Bill") == ["other class", "add"]
    assert "Test" in repo.cdevo("history", "--about", "Rental.invoice").stdout
    assert "did you mean Rental.invoice?" in repo.cdevo("history", "model.cd", "--about", "Rental.invoce").stderr


def test_shell_completion():
    asked = {"_CDEVO_COMPLETE": "complete_bash", "COMP_WORDS": "cdevo history --ab", "COMP_CWORD": "2"}
    assert run(CDEVO, env=asked).stdout.split() == ["--about", "--abstract"]
    assert "complete -o default" in run(CDEVO, env={"_CDEVO_COMPLETE": "source_bash"}).stdout


def test_check_needs_no_repository(tmp_path):
    (tmp_path / "model.cd").write_text(team(5))
    assert command("check", cwd=tmp_path).stdout == "model.cd: ok\n"
