import pytest

from tests.support.diagrams import cd, team

MANY = "".join(f"class Fresh{number} {{ int f{number}; }}\n" for number in range(60))


@pytest.fixture
def grown(repo):
    repo.commit("add", team(5))
    repo.stage(team(4, MANY))
    return repo


@pytest.mark.parametrize(
    "command", ["diff model.cd", "hook", "diff model.cd --format markdown", "hook --format markdown"]
)
def test_a_long_list_is_cut_with_a_count_and_one_flag_shows_all(grown, command):
    cut, whole = (grown.cdevo(*command.split(), *flag).stdout for flag in ([], ["--all-changes"]))
    assert cut.index("Team.squad now holds at most 4") < cut.index("Fresh0 is a new class") < cut.index("team1")
    assert f"and {60 - cut.split('team1')[0].count('is a new class')} more" in cut
    assert ("Fresh59" in cut, "Fresh59 is a new class, with f59: int" in whole) == (False, True)


def test_the_timeline_sums_up_within_the_terminals_width(grown):
    grown.commit("a subject that is " + "very " * 30 + "long")
    grown.commit("tighten", team(3, MANY))
    lines = grown.cdevo("history", "model.cd", env={"COLUMNS": "72"}).stdout.splitlines()
    assert max(map(len, lines)) <= 72
    assert lines[3].endswith("└ Team.squad now holds at most 3")
    assert "└ 60 looser, 1 stricter: adds Fresh0, Fresh1, " in lines[5]
    assert "Fresh59" in grown.cdevo("history", "model.cd", "--all-changes").stdout


def test_a_witness_is_tied_to_its_change(grown):
    assert "shows: Team.squad now holds at most 4" in grown.cdevo("diff", "model.cd").stdout


def test_the_gate_can_go_by_the_verdict_after_renames(grown):
    grown.stage(team(5).replace("Player", "Member"))
    result = grown.cdevo("hook")
    assert "incomparable; equivalent apart from 1 rename" in result.stdout
    assert (result.returncode, "CDEVO_ALLOW=rename git" in result.stdout) == (1, True)
    assert grown.cdevo("hook", "--allow", "rename").returncode == 0
    assert grown.cdevo("diff", "model.cd", "--allow", "rename").returncode == 0
    grown.stage(team(4).replace("Player", "Member"))
    result = grown.cdevo("hook", "--allow", "rename")
    assert (result.returncode, "CDEVO_ALLOW=refinement git" in result.stdout) == (1, True)
    assert "team1 has 5 Members" in result.stdout
    assert grown.cdevo("hook", "--allow", "rename,refinement").returncode == 0


def test_a_warning_that_the_old_version_had_is_only_counted(repo):
    body = "class A extends Known { int x; }\nclass B extends A { int x; }"
    repo.commit("add", cd(body))
    repo.write(cd("class C extends Fresh;\n" + body))
    errors = repo.cdevo("diff", "model.cd").stderr
    assert ("Fresh is not declared" in errors, "Known" in errors, "twice" in errors) == (True, False, False)
    assert "2 warnings that the old version had too" in errors
