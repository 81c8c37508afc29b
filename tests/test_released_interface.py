"""What 0.1.0 promised. This file only grows: a failure here is a break for somebody's script or stored file."""

import inspect
import json
import re
import shutil
import sys

import pytest

import cdevo
from tests.support.command import cdevo as command
from tests.support.diagrams import cd, team
from tests.support.needs import PROJECT, TESTS

RELEASED = TESTS / "released"
COMPARING = "-k --scope --witnesses --filter --abstract --timeout --format"
FLAGS = {
    "history": f"{COMPARING} --first-parent -n --max-count --html --open --no-cache -j --jobs",
    "diff": f"{COMPARING} --allow --html --open",
    "hook": f"{COMPARING} --allow --exclude --from-ref --to-ref",
    "difftool": COMPARING,
    "demo": f"{COMPARING} --open",
    "check": "--instance --skip-foreign --format --abstract --timeout",
    "export": "-k --scope --abstract",
    "install": "--hook --difftool --driver --global",
    "uninstall": "--global",
}
COMPARISON = "verdict exact scope abstraction removed added not_compared layout_only warnings"
DIRECTION = "status witnesses more note impossible"
REASON = "message objects line version"
ENTRY = "commit base path author date subject status error renamed_from shallow comparison"
FILE = "path status renamed_from error comparison"


@pytest.fixture
def edited(repo):
    repo.commit("add", team(5))
    repo.commit("tighten", team(4))
    repo.stage(team(2))
    repo.write(cd("class"), "bad.cd")
    repo.write(cd("class A; association [1] A -> A [2];"), "impossible.cd")
    repo.write("objectdiagram O { p:Player {}; }", "it.od")
    return repo


def has_keys(data, names):
    return data.keys() >= set(names.split())


def has_attributes(value, names):
    return all(hasattr(value, name) for name in names.split())


@pytest.mark.parametrize("name", FLAGS)
def test_flags(name):
    assert set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", command(name, "--help").stdout)) >= set(FLAGS[name].split())


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ("diff model.cd model.cd", 0),
        ("diff model.cd", 1),
        ("diff model.cd --allow refinement --format od", 0),
        ("diff model.cd --timeout 0", 1),
        ("diff model.cd --timeout 0 --allow undecided", 0),
        ("diff model.cd bad.cd", 2),
        ("diff model.cd --nonsense", 2),
        *(
            (f"diff model.cd --filter {name} --format markdown", 1)
            for name in ["none", "nnc", "nna", "nnca", "classes"]
        ),
        ("hook", 1),
        ("hook --allow refinement,deleted", 0),
        ("hook --from-ref HEAD~1 --to-ref HEAD", 1),
        ("history model.cd HEAD~1..HEAD", 0),
        ("history missing.cd", 2),
        ("check model.cd", 0),
        ("check impossible.cd", 1),
        ("check model.cd --instance it.od", 1),
        ("check bad.cd", 2),
        ("export model.cd impossible.cd -k 3", 0),
        ("difftool model.cd bad.cd", 0),
    ],
)
def test_exit_codes(edited, arguments, code):
    assert edited.cdevo(*arguments.split()).returncode == code


def test_json_keys(edited):
    def output(*arguments):
        data = json.loads(edited.cdevo(*arguments, "--format", "json").stdout)
        assert data["format"] == 1
        return data

    comparison = output("diff", "model.cd")
    witness = comparison["removed"]["witnesses"][0]
    assert has_keys(comparison, COMPARISON)
    assert has_keys(comparison["removed"], DIRECTION)
    assert has_keys(witness["objects"][0], "id class attributes")
    assert has_keys(witness["objects"][0]["attributes"][0], "name type value")
    assert has_keys(witness["links"][0], "from role to")
    assert has_keys(witness["reasons"][0], REASON)
    history = output("history", "model.cd")
    assert (history["path"], has_keys(history["commits"][0], ENTRY)) == ("model.cd", True)
    hook = output("hook")
    assert (hook["blocked"], has_keys(hook["files"][0], f"{FILE} blocked")) == (True, True)
    assert has_keys(output("difftool", "model.cd", "impossible.cd"), f"{FILE} diff")
    [file] = output("check", "impossible.cd")["files"]
    assert has_keys(file, "path error warnings classes instances")
    assert has_keys(file["classes"], "possible impossible undecided")
    assert has_keys(file["classes"]["impossible"][0], "class lines")
    assert has_keys(
        output("check", "model.cd", "--instance", "it.od")["files"][0]["instances"][0], "name allowed reasons"
    )


def test_python_names(edited):
    names = (
        "CdevoError Comparison Diagram DiagramError Direction Entry GitError Reason Witness compare history load parse"
    )
    assert set(cdevo.__all__) >= set(names.split())
    assert list(inspect.signature(cdevo.parse).parameters)[:2] == ["text", "path"]
    old, new = cdevo.parse(team(5)), cdevo.load(path=edited.path / "model.cd")
    keywords = {"scope": None, "witnesses": 3, "filter": "reason", "abstract": None, "timeout": None}
    result = cdevo.compare(old=old, new=new, k=None, **keywords)
    witness = result.removed.witnesses[0]
    assert (old.name, old.path, cdevo.compare(old, new, 2).scope) == ("Model", "<text>", 2)
    assert has_attributes(result, f"{COMPARISON} to_dict")
    assert has_attributes(result.removed, f"{DIRECTION} to_dict")
    assert has_attributes(witness.reasons[0], f"{REASON} to_dict")
    assert has_attributes(witness.objects[0], "id class_name attributes")
    assert has_attributes(dict(witness.objects[0].attributes)["name"], "type constant")
    assert has_attributes(witness.links[0], "source role target")
    walking = {"first_parent": False, "max_count": 1, "no_cache": True, "jobs": 1}
    [entry] = cdevo.history(edited.path / "model.cd", "HEAD", k=None, **keywords, **walking)
    assert has_attributes(entry, f"{ENTRY} to_dict")
    with pytest.raises(cdevo.CdevoError) as caught:
        cdevo.parse("nonsense")
    assert has_attributes(caught.value, "path line column message")
    assert issubclass(cdevo.GitError, cdevo.CdevoError)


def test_pre_commit_ids():
    assert set(re.findall(r"- id: (\S+)", (PROJECT / ".pre-commit-hooks.yaml").read_text())) >= {"cdevo", "cdevo-check"}


@pytest.mark.parametrize("upgrade", [False, True])
def test_what_install_wrote_still_works_and_is_still_removed(edited, upgrade):
    before = edited.snapshot()
    for name, place in (("pre-commit", "hooks/pre-commit"), ("attributes", "info/attributes")):
        text = (RELEASED / name).read_text().replace("PYTHON", sys.executable)
        edited.write(text, f".git/{place}").chmod(0o755)
    edited.git("config", "difftool.cdevo.cmd", f'{sys.executable} -P -m cdevo difftool -- "$LOCAL" "$REMOTE" "$MERGED"')
    edited.git("config", "diff.cdevo.command", f"{sys.executable} -P -m cdevo difftool --")
    if upgrade:
        assert edited.cdevo("install", "--hook", "--difftool", "--driver").returncode == 0
    assert "refinement" in edited.git("diff", "--cached")
    assert "refinement" in edited.attempt("hook", "run", "pre-commit").stderr
    edited.cdevo("uninstall")
    assert edited.snapshot() == before


@pytest.mark.parametrize(("side", "direction"), [("old", "removed"), ("new", "added")])
def test_the_object_diagrams_that_it_wrote(tmp_path, side, direction):
    shutil.copytree(RELEASED, tmp_path, dirs_exist_ok=True)
    result = command("check", f"{side}.cd", "--instance", "witnesses.od", "--format", "json", cwd=tmp_path)
    allowed = {it["name"]: it["allowed"] for it in json.loads(result.stdout)["files"][0]["instances"]}
    assert len(allowed) > 8
    assert allowed == {name: name.startswith(direction) for name in allowed}
