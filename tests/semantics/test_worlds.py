import json

import pytest

import cdevo
from tests.support import needs
from tests.support.diagrams import cd, compare, smallest

POST = "abstract class Post {{ {} title; }}"


@pytest.mark.parametrize("world", ["closed", "open"])
@pytest.mark.parametrize("source", ["cases", "corpus"])
def test_the_table_of_worlds(source, world):
    folder = needs.TESTS if source == "cases" else needs.corpus().parent
    rows = needs.answers(folder, "worlds.tsv")
    found = [cdevo.compare(*(cdevo.load(folder / row[it]) for it in ("old", "new")), world=world) for row in rows]
    assert len(rows) > 25
    assert {row["new"]: it.verdict for row, it in zip(rows, found, strict=True)} == {
        it["new"]: it[world] for it in rows
    }


@pytest.mark.parametrize(
    ("old", "new", "closed", "sealed"),
    [
        (POST.format("String"), POST.format("Optional<String>"), (0, 1), (0, 0)),
        ("interface I { int x; }", "abstract class I { long x; }", (1, 1), (0, 0)),
        ("interface I; interface J extends I { int x; }", "interface I; interface J extends I;", (1, 1), (0, 0)),
        ("interface I; class A { I i; int x; }", "interface I; class A { I i; }", (2, 2), (0, 0)),
        ("interface I; class A { List<I> i; }", "interface I; class A { Optional<I> i; }", (3, 0), (0, 0)),
        ("class A;", "class A; interface I { int x; }", (0, 0), (0, 0)),
        ("interface I { int x; }", "interface I { long x; } class A implements I;", (0, 1), (0, 1)),
    ],
)
def test_stand_ins(old, new, closed, sealed):
    assert (smallest(compare(old, new)), smallest(compare(old, new, world="sealed"))) == (closed, sealed)


@pytest.mark.parametrize("filter_name", ["reason", "none", "nnc", "classes"])
def test_witnesses_without_stand_ins_come_first(filter_name):
    text = POST + "<<singleton>> class S {{ {} x; }} <<singleton>> class T;"
    removed = compare(text.format("int", "int"), text.format("long", "long"), filter=filter_name).removed
    assert [len(witness.objects) for witness in removed.witnesses[:2]] == [2, 3]


def test_a_witness_says_plainly_what_a_stand_in_is(repo):
    repo.commit("add", cd(POST.format("String")))
    repo.stage(cd(POST.format("Optional<String>")))
    result = repo.cdevo("hook")
    assert result.returncode == 1
    assert "post1 (of some subclass of Post) has no title" in result.stdout
    sealed = repo.cdevo("hook", "--world", "sealed")
    assert (sealed.returncode, "sealed world" in sealed.stdout) == (0, True)
    assert "some subclass" not in repo.cdevo("export", "HEAD:model.cd", "model.cd").stdout


@pytest.mark.parametrize(
    "rule", ["association A -> I [1];", "association [1] I -> A;", "composition I -> A;", "class B { I i; }"]
)
def test_check_names_the_missing_subclass(repo, rule):
    repo.write(cd(f"interface I; interface Unrelated; class A; {rule}"))
    assert "I has no concrete subclass" in repo.cdevo("check", "model.cd").stdout
    [file] = json.loads(repo.cdevo("check", "model.cd", "--format", "json").stdout)["files"]
    assert [it["missing_subclasses"] for it in file["classes"]["impossible"]] == [["I"]]
