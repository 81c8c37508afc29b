"""Markdown fits into a comment on GitHub, and says what it left out."""

import re

from tests.support.diagrams import cd, team
from tests.support.repos import Repo
from tests.support.workloads import commit_versions


def assert_fits(markdown):
    assert 30_000 < len(markdown.encode()) <= 65_536
    assert "eft out" in markdown
    assert markdown.count("```") % 2 == markdown.count("<details>") - markdown.count("</details>") == 0


def test_a_long_history(tmp_path):
    commit_versions(tmp_path / "repo", (cd(f"class Größe{number};").encode() for number in range(700)))
    markdown = Repo(tmp_path / "repo").cdevo("history", "model.cd", "-j", 1, "--format", "markdown").stdout
    assert_fits(markdown)
    shown, missing = len(re.findall(r"^\| `", markdown, re.MULTILINE)), re.search(r"(\d+) older commits", markdown)
    assert shown + int(missing[1]) == 700


def test_many_files_and_the_blocking_ones_first(repo):
    for number in range(90):
        repo.write(team(5, "class Gone;"), f"m{number}.cd")
    repo.git("add", ".")
    repo.commit("add")
    for number in range(90):
        repo.write(team(4, "class Fresh;") if number else team(5, "class Gone; // fine"), f"m{number}.cd")
    repo.git("add", ".")
    markdown = repo.cdevo("hook", "--format", "markdown").stdout
    assert_fits(markdown)
    assert markdown.count("(blocks)") == 89
    assert markdown.index("m9.cd: incomparable") < markdown.index("m0.cd: equivalent") < markdown.index("CDEVO_ALLOW")


def test_many_witnesses_and_a_long_diff(repo):
    repo.write(cd("\n".join(f"class Class{number}WithAVeryLongName;" for number in range(3000))), "a")
    repo.write(cd(""), "b")
    assert_fits(repo.cdevo("diff", "a", "b", "--witnesses", 400, "--format", "markdown").stdout)
    assert_fits(repo.cdevo("difftool", "--format", "markdown", "a", "b", "model.cd").stdout)


def test_a_drawing_stays_within_mermaids_limit(repo):
    names = [f"C{number}" for number in range(25)]
    rest = "".join(f"class {a}; " + "".join(f"association {a} -> {b} [1];" for b in names) for a in names)
    for name, type_ in (("a", "int"), ("b", "long")):
        repo.write(cd(f"class A {{ {type_} x; C0 c; }} {rest}"), name)
    drawing = repo.cdevo("diff", "a", "b", "--format", "markdown").stdout.split("```")[3]
    assert 300 < drawing.count("-->") + drawing.count("==>") < 500
    assert "226 more links are left out" in drawing
