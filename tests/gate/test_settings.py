import json

import pytest

from tests.support.diagrams import cd, team

SETTINGS = ".cdevo.toml"
BY_PATH = """
allow = ["generalisation"]
exclude = ["tests/**"]

[[override]]
paths = ["docs/**"]
allow = ["refinement"]
world = "sealed"

[[override]]
paths = ["docs/strict/**"]
allow = []
"""


def blocked(repo, *flags):
    files = json.loads(repo.cdevo("hook", "--format=json", *flags).stdout)["files"]
    return {it["path"]: (it["blocked"], it["comparison"]["world"]) for it in files}


def test_the_last_override_wins_key_by_key_and_flags_add_or_win(repo):
    names = ["a.cd", "docs/b.cd", "docs/strict/c.cd", "tests/d.cd"]
    for name in names:
        repo.stage(team(5), name)
    repo.commit("add", BY_PATH.replace("\n", "\r\n").encode("utf-8-sig"), SETTINGS)
    for name in names:
        repo.stage(team(4), name)
    assert blocked(repo) == {"a.cd": (True, "closed"), names[1]: (False, "sealed"), names[2]: (True, "sealed")}
    flags = "--allow=refinement", "--exclude=docs/b.cd", "--world=closed"
    assert blocked(repo, *flags) == {"a.cd": (False, "closed"), names[2]: (False, "closed")}
    assert repo.cdevo("diff", "docs/b.cd").returncode == 0
    assert "sealed world" in repo.cdevo("history", "docs/b.cd").stdout


def test_no_change_loosens_the_rules_that_judge_it(repo):
    start = repo.commit("add", team(5))
    repo.stage('allow = ["refinement"]', SETTINGS)
    repo.stage(team(4))
    assert repo.cdevo("hook").returncode == 1
    repo.commit("loosen the rules")
    repo.stage(team(3))
    assert repo.cdevo("hook").returncode == 0
    repo.commit("use them")
    assert repo.cdevo("hook", "--from-ref", start).returncode == 1


def test_moving_a_file_under_looser_rules_does_not_bring_them_to_bear(repo):
    repo.stage(BY_PATH, SETTINGS)
    repo.commit("add", team(5))
    repo.git("rm", "-q", "model.cd")
    repo.stage(team(4), "docs/model.cd")
    assert blocked(repo) == {"docs/model.cd": (True, "closed")}


def test_all_notations_reaches_the_idle_path(repo):
    repo.commit("add", "@startuml\nclass A\n@enduml\n", "a.puml")
    repo.stage("@startuml\nclass A\nclass B\n@enduml\n", "a.puml")
    assert repo.cdevo("hook").returncode == 0
    repo.stage("all_notations = true", SETTINGS)
    repo.git("commit", "-qm", "gate all", SETTINGS)
    assert "a.puml: generalisation" in repo.cdevo("hook").stdout


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('alow = ["rename"]', "alow: unknown key; did you mean allow?"),
        ('allow = "rename"', "allow: this must be a list of strings"),
        ('allow = ["all"]', "allow: cannot allow 'all'"),
        ('world = "flat"', "world: the world must be one of"),
        ("timeout = true", "timeout: this must be a number"),
        ("timeout = nan", "timeout: the timeout must be at least"),
        ('[[override]]\nworld = "sealed"', "paths in override 1"),
        ('[[override]]\npaths = ["x"]\nscope = 3', "scope in override 1: unknown key"),
        ('[override]\npaths = ["x"]', "[[override]]"),
        ("allow = [", ".cdevo.toml: "),
    ],
)
def test_errors_name_the_key(repo, text, complaint):
    repo.commit("add", cd("class A;"))
    repo.stage(text, SETTINGS)
    for command in ("hook", "diff", "history", "check"):
        result = repo.cdevo(command)
        assert (result.returncode, complaint in result.stderr) == (2, True)


def test_broken_settings_do_not_block_their_own_mending(repo):
    repo.stage(team(5))
    repo.commit("add", "alow = []", SETTINGS)
    repo.stage(team(4))
    assert repo.cdevo("hook").returncode == 2
    repo.stage('allow = ["refinement"]', SETTINGS)
    assert repo.cdevo("hook").returncode == 1
    repo.stage(team(5))
    assert repo.cdevo("hook").returncode == 0
