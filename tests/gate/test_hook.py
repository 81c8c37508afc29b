import json
import sys

import pytest

from tests.support.command import CDEVO, run
from tests.support.diagrams import cd, team
from tests.support.repos import Repo

VISUAL_STUDIO = '<?xml version="1.0"?>\n<ClassDiagram/>'


@pytest.fixture
def gated(repo):
    repo.commit("add", team(5))
    repo.cdevo("install", "--hook")
    return repo


def commit(repo, *arguments, allow=None):
    """Whether the commit was made, and what git printed."""
    before = repo.attempt("rev-parse", "HEAD").stdout
    result = repo.attempt("commit", "-m", "change", *arguments, env={"CDEVO_ALLOW": allow} if allow else None)
    assert "Traceback" not in result.stderr
    made = repo.attempt("rev-parse", "HEAD").stdout != before
    assert made or "cdevo" in result.stderr, result.stdout
    return made, result.stderr


def set_policy(repo, arguments):
    hook = repo.path / ".git/hooks/pre-commit"
    hook.write_text(hook.read_text().rstrip() + f" {arguments}\n")


def test_a_change_of_meaning_is_blocked_with_the_way_ahead(gated):
    gated.stage(team(2))
    made, output = commit(gated)
    assert not made
    assert "model.cd: refinement" in output
    assert "team1 has 3 Players as its squad; the new version allows at most 2 (model.cd:9)" in output
    assert "team1: Team" in output
    assert "CDEVO_ALLOW=refinement git commit" in output
    assert not commit(gated, allow="generalisation")[0]
    assert commit(gated, allow="generalization, refinement")[0]


def test_many_blocked_files_fit_on_one_screen(gated):
    names = [f"m{number}.cd" for number in range(30)]
    for name in names:
        gated.stage(team(30), name)
    gated.commit("more")
    for name in names:
        gated.stage(team(20, "class Extra;"), name)
        gated.stage(cd(f"class {name[:-3]};"), f"new-{name}")
    made, output = commit(gated)
    assert not made
    assert len(output.splitlines()) <= 24


def test_the_standing_policy_and_the_variable_add_up(gated):
    gated.commit("second", team(5), "other.cd")
    set_policy(gated, "--allow refinement")
    gated.stage(team(4))
    gated.stage(team(6), "other.cd")
    assert not commit(gated)[0]
    assert commit(gated, allow="generalisation")[0]


def test_refactorings_comments_and_renames_pass(gated):
    gated.stage(team(5, "// a comment"))
    assert commit(gated)[0]
    gated.git("mv", "model.cd", "größe 2.cd")
    assert commit(gated)[0]
    gated.git("rm", "-q", "größe 2.cd")
    rewritten = "interface N{String name;} class Player implements N; class Team extends N{Date founded;}"
    gated.stage(cd(rewritten + "association [0..5] Player (squad) <- Team;"), "third.cd")
    assert commit(gated)[0]
    gated.git("mv", "third.cd", "fourth.cd")
    gated.stage(cd(rewritten + "association [0..4] Player (squad) <- Team;"), "fourth.cd")
    assert "third.cd → fourth.cd: refinement" in commit(gated)[1]


def test_only_what_is_staged_counts(gated):
    gated.stage(team(5, "// staged"))
    gated.write(team(1))
    assert commit(gated)[0]
    assert not commit(gated, "-a")[0]
    assert not commit(gated, "model.cd")[0]
    gated.stage(team(1))
    gated.write(team(5, "// staged"))
    assert not commit(gated)[0]
    gated.stage("text", "notes.txt")
    assert commit(gated, "notes.txt")[0]


def test_an_intent_to_add_is_not_staged(gated):
    gated.write("unfinished", "draft.cd")
    gated.git("add", "-N", "draft.cd")
    gated.stage("text", "notes.txt")
    assert commit(gated)[0]


@pytest.mark.parametrize("flags", [(), ("--object-format=sha256",)])
def test_the_first_commit(tmp_path, flags):
    repo = Repo.create(tmp_path / "new", *flags)
    repo.cdevo("install")
    repo.stage(cd("class"), "ä b/Model.CD")
    repo.git("update-index", "--index-version", "4")
    made, output = commit(repo)
    assert not made
    assert "ä b/Model.CD:3:1: expected" in output
    repo.stage(team(5), "ä b/Model.CD")
    assert commit(repo)[0]


def test_a_linked_worktree_and_a_submodule(gated, tmp_path):
    gated.git("worktree", "add", "-q", tmp_path / "linked")
    outer = Repo.create(tmp_path / "outer")
    outer.git("-c", "protocol.file.allow=always", "submodule", "add", "-q", gated.path, "inner.cd")
    inner = Repo(outer.path / "inner.cd")
    for repo in (outer, inner):
        repo.cdevo("install")
    assert commit(outer)[0]
    for repo in (Repo(tmp_path / "linked"), inner):
        repo.write(team(4))
        assert not commit(repo, "-a")[0]
        repo.write(team(5, "// fine"))
        assert commit(repo, "-a")[0]


@pytest.mark.parametrize("how", [("rm", "-q", "model.cd"), ("mv", "model.cd", "model.txt")])
def test_deleting_blocks_unless_allowed(gated, how):
    gated.git(*how)
    assert "CDEVO_ALLOW=deleted" in commit(gated)[1]
    assert commit(gated, allow="deleted")[0]


def test_mending_and_foreign_files_pass_with_a_note(gated):
    gated.commit("born broken", cd("class"), "other.cd")
    gated.stage(team(1), "other.cd")
    gated.stage("symtabdefinition S {}", "symbols.cd")
    gated.stage(VISUAL_STUDIO, "vs.cd")
    made, output = commit(gated)
    assert made
    assert "other.cd: mended" in output
    assert "symbols.cd: skipped" in output
    assert "vs.cd: skipped: this is a Visual Studio class diagram" in output
    gated.stage(VISUAL_STUDIO)
    assert not commit(gated)[0]


@pytest.mark.parametrize("glob", ["'drafts/*'", "drafts", "'bad*.cd'", "'**/bad.cd'"])
def test_excluded_files_are_left_out(gated, glob):
    set_policy(gated, f"--exclude {glob}")
    gated.stage("nonsense", "drafts/deep/bad.cd")
    assert commit(gated)[0]
    gated.stage(team(4))
    assert not commit(gated)[0]


def test_the_gate_fails_closed(gated):
    gated.stage(cd("class"))
    assert not commit(gated, allow="refinement,generalisation,incomparable,deleted,undecided")[0]
    gated.stage(team(5).replace("[0..5]", "[0..20000]"))
    gated.commit("wide")
    gated.stage(team(5).replace("[0..5]", "[*]"))
    made, output = commit(gated, allow="generalisation")
    assert not made
    assert "undecided" in output
    assert "cannot allow 'typo'" in commit(gated, allow="typo")[1]


def test_a_crash_blocks(gated, tmp_path):
    (tmp_path / "graphlib.py").write_text("raise RuntimeError('a broken library')")
    gated.stage(team(4))
    broken = {"PYTHONPATH": str(tmp_path)}
    assert gated.attempt("commit", "-m", "change", env=broken).returncode == 1
    assert run(CDEVO, "hook", cwd=gated.path, env=broken).returncode == 3


def test_a_branch_is_checked_from_the_merge_base(gated):
    gated.git("switch", "-qc", "feature")
    gated.commit("comment", team(5, "// fine"))
    gated.git("switch", "-q", "main")
    gated.commit("main moves on", team(1))
    arguments = ["hook", "--from-ref", "main", "--to-ref", "feature"]
    assert gated.cdevo(*arguments).returncode == 0
    gated.git("switch", "-q", "feature")
    gated.commit("loosen", team(6))
    gated.git("switch", "-q", "main")
    result = gated.cdevo(*arguments, "--format", "json")
    [file] = json.loads(result.stdout)["files"]
    assert (result.returncode, file["blocked"], file["comparison"]["verdict"]) == (1, True, "generalisation")
    markdown = gated.cdevo(*arguments, "--format", "markdown").stdout
    assert "### model.cd: generalisation (blocks)" in markdown
    assert "```mermaid" in markdown
    assert gated.cdevo("hook", "--from-ref", "nope").returncode == 2


def test_an_idle_hook_loads_next_to_nothing(gated):
    gated.stage("text", "notes.txt")
    result = run(sys.executable, "-X", "importtime", "-m", "cdevo", "hook", "--allow=refinement", cwd=gated.path)
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert (result.returncode, "cdevo.git.idle" in loaded) == (0, True)
    assert not loaded & {"pysat", "z3", "git", "typer", "cdevo.diagram"}


@pytest.mark.parametrize("broken", [cd("class"), VISUAL_STUDIO])
def test_a_mended_diagram_is_compared_with_its_last_readable_version(gated, broken):
    readable = gated.git("rev-parse", "HEAD")
    gated.commit("break", broken)
    gated.commit("still broken", broken + " ")
    gated.stage(team(1))
    made, output = commit(gated)
    assert (made, "model.cd: refinement" in output, readable[:7] in output) == (False, True, True)
    gated.commit("mend")
    assert gated.cdevo("hook", "--from-ref", "HEAD~1").returncode == 1
    gated.git("reset", "-q", "HEAD~1")
    gated.stage(team(5, "// mended"))
    assert commit(gated)[0]
