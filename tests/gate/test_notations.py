import sys

import pytest

from tests.notations.samples import FILES, MARKDOWN
from tests.support.command import run

OTHERS = [name for name in FILES if name != "m.cd"]


def tightened(name):
    return FILES[name].replace("0-2", "0-1").replace("0..2", "0..1").replace('upperBound="2"', "")


@pytest.mark.parametrize("name", OTHERS)
def test_only_the_flag_takes_in_the_other_notations(repo, name):
    repo.commit("add", FILES[name], name)
    repo.stage(tightened(name), name)
    assert repo.cdevo("hook").returncode == 0
    assert "*.puml" in repo.cdevo("install", "--hook", "--driver").stdout
    line = next(number for number, text in enumerate(FILES[name].split("\n"), 1) if "next" in text)
    for output in (repo.attempt("commit", "-m", "tighten").stderr, repo.git("diff", "HEAD")):
        assert f"{name}: refinement" in output
        assert f"[0..2] → [0..1]  {name}:{line}" in output


def test_prose_and_other_kinds_of_diagram_pass_in_silence_and_load_next_to_nothing(repo):
    repo.commit("add", "# Title\n", "README.md")
    repo.stage("# Title\n```plantuml\nAlice -> Bob : hello\n```\n```mermaid\ngraph TD\n```\n", "README.md")
    repo.stage("@startuml\n!include style.puml\nparticipant A\nA -> B\n@enduml\n", "calls.puml")
    result = run(sys.executable, "-X", "importtime", "-m", "cdevo", "hook", "--all-notations", cwd=repo.path)
    assert (result.returncode, result.stdout, "typer" in result.stderr) == (0, "", False)
    repo.commit("diagram", MARKDOWN, "README.md")
    repo.stage(MARKDOWN.replace("Prose", "More prose"), "README.md")
    assert repo.cdevo("hook", "--all-notations").stdout == ""


def test_removing_the_last_diagram_from_markdown_is_a_deletion(repo):
    for subject, text in (("prose", "# A\n"), ("more", "# B\n"), ("draw", MARKDOWN)):
        repo.commit(subject, text, "README.md")
    repo.stage("# C\n", "README.md")
    result = repo.cdevo("hook", "--all-notations")
    assert (result.returncode, "README.md: deleted" in result.stdout) == (1, True)
    repo.commit("erase")
    repo.commit("again", "# D\n", "README.md")
    assert repo.labels("README.md") == [("erase", "deleted"), ("draw", "added")]
    assert repo.labels("README.md", "-n", 1) == [("erase", "deleted")]
    assert "no class diagram" in repo.cdevo("history", "README.md", "HEAD~3").stderr


@pytest.mark.parametrize("arguments", [(), ("--cached",), ("HEAD", "-M")])
def test_the_driver_leaves_prose_to_git(repo, arguments):
    repo.stage("gone\n", "gone.md")
    repo.stage("some\nlong\nenough\ntext\n", "before.md")
    repo.commit("add", MARKDOWN, "README.md")
    repo.git("rm", "-q", "gone.md")
    repo.git("mv", "before.md", "after.md")
    repo.stage("fresh", "fresh.md")
    repo.write(MARKDOWN.replace("Prose", "Verse"), "README.md")
    expected = repo.git("diff", *arguments)
    repo.cdevo("install", "--driver")
    assert repo.git("diff", *arguments) == expected


@pytest.mark.parametrize(("text", "verdict"), [(FILES["m.puml"], "equivalent"), (tightened("m.puml"), "refinement")])
def test_a_diagram_keeps_its_history_in_another_notation(repo, text, verdict):
    repo.commit("add", FILES["m.cd"], "m.cd")
    repo.git("rm", "-q", "m.cd")
    repo.stage(text, "docs/shop.puml")
    assert f"m.cd → docs/shop.puml: {verdict}" in repo.cdevo("hook", "--all-notations").stdout
    repo.commit("migrate")
    assert repo.labels("docs/shop.puml") == [("migrate", verdict), ("add", "added")]
