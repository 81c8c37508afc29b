import json

import pytest

import cdevo
from tests.support import open_world
from tests.support.diagrams import cd, compare
from tests.support.needs import first_quickly
from tests.support.random_diagrams import random_pair

AB = "class A; class B; "


@pytest.mark.parametrize(
    ("old", "new", "closed", "opened"),
    [
        ("class A;", "class A { int n; }", "incomparable", "refinement"),
        (AB, AB + "association A -> B [1];", "incomparable", "refinement"),
        (AB, AB + "association A -> B;", "generalisation", "refinement"),
        ("class A;", "class A; class B extends A;", "generalisation", "refinement"),
        ("class A;", "class A; class B { int n; }", "generalisation", "refinement"),
        ("class A;", AB, "generalisation", "equivalent"),
        ("enum E { X; } class A { E e; }", "enum E { X, Y; } class A { E e; }", "generalisation", "generalisation"),
        ("class A;", "interface I; class A implements I;", "equivalent", "refinement"),
        (
            "interface I; class A implements I { int n; }",
            "interface I { int n; } class A implements I;",
            "equivalent",
            "refinement",
        ),
        (AB + "association A -> B;", AB + "association A <-> B;", "incomparable", "refinement"),
        ("class A extends Foo;", "class A extends Bar;", "incomparable", "incomparable"),
        ("class A extends Foo;", "class Foo; class A extends Foo;", "incomparable", "equivalent"),
        ("class B; class A { Map<int, B> m; }", "class A { Map<int, B> m; }", "refinement", "refinement"),
    ],
)
def test_the_table_of_edits(old, new, closed, opened):
    assert (compare(old, new).verdict, compare(old, new, world="open").verdict) == (closed, opened)


def without_a_class(text, seed):
    """Sometimes only one version knows C."""
    return "\n".join(line for line in text.split("\n") if seed % 3 or " C" not in line)


@pytest.mark.parametrize("start", first_quickly(*range(0, 1200, 100)))
def test_brute_force_agrees(start):
    for seed in range(start, start + 100):
        texts = random_pair(seed, classes=3, associations=2, roles="rs")
        old, new = cdevo.parse(without_a_class(texts[0], seed)), cdevo.parse(texts[1])
        if any(it.external for side in (old, new) for it in side.types.values()):
            continue
        result = cdevo.compare(old, new, world="open")
        for direction, sides in ((result.removed, (old, new)), (result.added, (new, old))):
            for witness in direction.witnesses:
                model = open_world.as_plain_data(witness.to_dict())
                assert [open_world.allows(side, *model) for side in sides] == [True, False], seed
            size = len(direction.witnesses[0].objects) if direction.witnesses else 3
            # Two types on one object can save one, which the search does not try.
            checked = (
                range(1, min(size, 3))
                if not direction.witnesses or sides[0].types.keys() >= sides[1].types.keys()
                else ()
            )
            assert direction.status in ("found", "none")
            assert not any(open_world.has_witness(*sides, smaller) for smaller in checked), seed
        effects = {it.effect for it in result.changes}
        found = [bool(effects & {name, "both"}) for name in ("stricter", "looser")]
        assert found == [
            result.verdict_after_renames in (it, "incomparable") for it in ("refinement", "generalisation")
        ]
        assert all(it.kind != "other" for it in result.changes), seed


def test_reasons_say_what_the_other_version_leaves_open():
    result = compare(
        "class Party; class Customer;", "class Party; class Customer extends Party { int taxId; }", world="open"
    )
    messages = " ".join(reason.message for witness in result.removed.witnesses for reason in witness.reasons)
    assert "a Customer need not be a Party in the old version" in messages
    assert "the old version says nothing about taxId" in messages
    assert [it.effect for it in result.changes] == ["stricter", "stricter"]
    assert "class B added" in compare("class A;", AB, world="open").outside[0]


def test_instances_and_the_trip_of_a_witness(repo):
    repo.write(cd("class Party; class Customer;"), "old.cd")
    repo.write(cd("class Party; class Customer extends Party { Optional<int> n; } interface I;"), "new.cd")
    repo.write("objectdiagram O { c:Customer { int age = 3; }; x:Van; link c -> x; }", "more.od")
    assert repo.cdevo("check", "new.cd", "--instance", "more.od").returncode == 1
    assert (
        "allows the object diagram O (open world)"
        in repo.cdevo("check", "new.cd", "--instance", "more.od", "--world=open").stdout
    )
    repo.write(repo.cdevo("diff", "old.cd", "new.cd", "--world=open", "--format=od").stdout, "witnesses.od")
    for name, allowed in (("old.cd", True), ("new.cd", False)):
        output = repo.cdevo("check", name, "--instance=witnesses.od", "--world=open", "--format=json").stdout
        assert [it["allowed"] for it in json.loads(output)["files"][0]["instances"]] == [allowed] * 3


def test_every_output_names_the_world_and_diff_points_to_it(repo):
    repo.commit("add", cd("class A { int m; }"))
    repo.stage(cd("class A { int m; int n; }"))
    for command in (["diff", "model.cd"], ["diff"], ["hook"], ["history", "model.cd"], ["history"]):
        for output_format in ("text", "markdown"):
            assert "open world" in repo.cdevo(*command, "--world=open", "--format", output_format).stdout
    assert "--world open" in repo.cdevo("diff", "model.cd").stdout
    assert "--world open" in repo.cdevo("diff").stdout
    repo.write(cd("class A { long m; int n; }"))
    assert "--world open" not in repo.cdevo("diff", "model.cd").stdout
    assert "only the sealed world" in repo.cdevo("export", "HEAD:model.cd", "model.cd").stdout
    assert "only the sealed world" in repo.cdevo("export", "HEAD:model.cd", "model.cd", "--world=open").stderr
