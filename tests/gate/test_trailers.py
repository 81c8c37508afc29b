import pytest

from tests.support.command import run
from tests.support.diagrams import cd, team


@pytest.fixture
def branch(repo):
    repo.commit("add", team(5))
    repo.git("switch", "-qc", "topic")
    return repo


def declared(names):
    return f"edit\n\nSigned-off-by: Test\n{names and f'cdevo-allow: {names}'}"


def judge(repo, *flags):
    return repo.cdevo("hook", "--from-ref", "main", *flags)


@pytest.mark.parametrize("arguments", [[], ["-a"], ["model.cd"]])
def test_the_printed_command_commits_and_gets_the_branch_through(branch, arguments):
    branch.cdevo("install", "--hook")
    (branch.write if arguments else branch.stage)(team(4))
    command = branch.attempt("commit", "-m", "tighten", *arguments).stderr.partition("If you mean it: ")[2]
    editor = {"GIT_EDITOR": "sed -i '1s/^/tighten/'"}
    assert run("sh", "-c", command, cwd=branch.path, env=editor).returncode == 0
    assert branch.git("status", "--short") == ""
    assert judge(branch).returncode == 0
    assert [it["declared"] for it in branch.history()] == [["refinement"], []]
    assert "declared refinement" in branch.cdevo("history", "model.cd").stdout


@pytest.mark.parametrize(
    ("steps", "flags", "code"),
    [
        ([(team(4), "refinement"), (team(4, "class Fan;"), "generalization, rename")], [], 0),
        ([(team(4), "refinement"), (team(4, "// why"), "")], [], 0),
        ([(team(4), "refinement"), (team(3), "")], [], 1),
        ([(team(4), ""), (team(4, "// why"), "refinement")], [], 1),
        ([(team(4), "generalisation")], [], 1),
        ([(team(4), "everything")], [], 1),
        ([(team(4), ""), (team(5), "")], [], 0),
        ([(team(4), ""), (team(4, "class Fan;"), "generalisation")], ["--allow=refinement"], 0),
        ([("broken", ""), (team(4), "refinement")], [], 0),
        ([(team(4), "refinement"), ("broken", ""), (team(3), "")], [], 1),
        ([(team(4), "refinement"), ("broken", "refinement")], [], 2),
    ],
)
def test_each_commit_needs_the_policy_or_its_own_trailer(branch, steps, flags, code):
    for text, names in steps:
        branch.commit(declared(names), text)
    assert judge(branch, *flags).returncode == code


def test_a_trailer_covers_no_edit_under_a_former_name_or_in_an_import(branch):
    undeclared = branch.commit("quietly", team(4))
    branch.git("mv", "model.cd", "moved.cd")
    branch.commit("move")
    branch.commit(declared("refinement"), team(3), "moved.cd")
    assert f"Not declared: {undeclared[:7]} (refinement)" in judge(branch).stdout


def test_merging_main_is_no_change_but_an_edit_in_the_merge_is(branch):
    branch.commit(declared("refinement"), team(4))
    branch.git("switch", "-q", "main")
    branch.commit("on main", team(5).replace("Date", "Year"))
    branch.commit("more", cd("class Van;"), "van.cd")
    branch.git("switch", "-q", "topic")
    branch.git("merge", "-q", "--no-edit", "main")
    assert judge(branch).returncode == 0
    branch.stage(team(4).replace("Date", "Day"))
    branch.git("commit", "-q", "--amend", "--no-edit")
    assert judge(branch).returncode == 1
