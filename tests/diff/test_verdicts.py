import json

import pytest

import cdevo
from tests.support import needs
from tests.support.command import cdevo as command
from tests.support.diagrams import cd, compare, smallest


def check_row(folder, row, scope):
    old, new = (cdevo.load(folder / row[side]) for side in ("old", "new"))
    abstraction = None if row["abstraction"] == "none" else row["abstraction"]
    result = cdevo.compare(old, new, scope, abstract=abstraction, world="sealed")
    sizes = [int(row["removed"]), int(row["added"])]
    assert smallest(result) == tuple(size if size <= (scope or size) else 0 for size in sizes), row
    if scope is None:
        assert (result.verdict, result.exact) == (row["verdict"], True)


@pytest.mark.parametrize("scope", [None, 5])
@pytest.mark.parametrize("row", needs.answers(needs.TESTS), ids=lambda row: row["old"].split("/")[1])
def test_cases(row, scope):
    check_row(needs.TESTS, row, scope)


@pytest.mark.parametrize("scope", needs.first_quickly(None, 5))
def test_every_answer_in_the_corpus(scope):
    rows = needs.answers(needs.corpus().parent)
    assert len(rows) > 90
    for row in rows:
        check_row(needs.SHARED, row, scope)


E = "enum E { X, Y; } "
AB = "class A; class B; "


@pytest.mark.parametrize(
    ("old", "new", "sizes"),
    [
        ("class A { Date d; }", "class A { java.util.Date d; }", (0, 0)),
        ("class A { java.sql.Date d; }", "class A { java.util.Date d; }", (1, 1)),
        ("class A { List<a.T> d; }", "class A { java.util.List<b.T> d; }", (1, 1)),
        ("class A { List<String> d; }", "class A { Set<String> d; }", (1, 1)),
        ("class B; class A { List<B> d; }", "class B; class A { B[] d; }", (0, 0)),
        ("class B; class A { B[][] d; }", "class B; class A { B[] d; }", (1, 1)),
        ("class A { static int x; }", "class A;", (0, 0)),
        ("class A { /int x; }", "class A;", (1, 1)),
        (E + "class A { E e; }", E + "class A; association [5] A -> E [1];", (0, 0)),
        (E + "class A;", E + "class A; association [1] E -> A [1];", (0, 0)),
        (E + "class A { E e; }", "enum F { X, Y; } class A { F e; }", (1, 1)),
        (E + "class A; association A -> E [3];", "", (0, 0)),
        (AB + "association A -- B;", AB + "association B <-> A;", (0, 0)),
        (AB + "association A (x) -> B;", AB + "association A (y) -> B;", (0, 0)),
        (AB + "composition A <- B;", AB + "association [*] A <- B;", (0, 1)),
        (
            AB + "composition A -> (x) B [1]; composition A -> (y) B [1];",
            AB + "association [1] A -> (x) B [1]; association [1] A -> (y) B [1];",
            (3, 4),
        ),
        ("class A;", "<<singleton>> class A;", (2, 0)),
        ("class A;", "class A; <<singleton>> interface I;", (1, 0)),
        (
            "package p { class A; class B { A a; } } class A;",
            "package p { class A; class B { p.A a; } } class A;",
            (0, 0),
        ),
        ("class A; class B { Model.A a; }", "class A; class B { A a; }", (0, 0)),
        (
            "class A { Ext e; } class B extends Ext;",
            "class A; association A -> (e) Ext [1]; class B extends Ext;",
            (0, 0),
        ),
        ("class Date extends java.util.Date;", "class Date;", (1, 1)),
        ("class A; association A (f) <-> (f) A [3];", "class A; association A (f) <-> (f) A [4];", (3, 4)),
    ],
)
def test_corners_of_the_semantics(old, new, sizes):
    assert smallest(compare(old, new)) == sizes


def test_an_import_qualifies_an_opaque_type():
    old, new = (cdevo.parse(f"import java.{package}.Date;" + cd("class A { Date d; }")) for package in ("util", "sql"))
    message = cdevo.compare(old, new).removed.witnesses[0].reasons[0].message
    assert message == "a1.d is a java.util.Date; the new version requires a java.sql.Date"


def test_abstraction_drops_values_and_says_so():
    old, new = E + "class A { int x; E e; }", E + "class A { long x; } association A -> (f) E [1];"
    result = compare(old, new, abstract="attributes")
    assert (result.verdict, result.to_dict()["abstraction"]) == ("equivalent", "attributes")
    assert "attribute A.x changed from int x to long x (abstracted away)" in result.not_compared
    assert compare("class A { A a; }", "class A;", abstract="attributes").verdict == "incomparable"


@pytest.mark.parametrize(
    ("template", "size"),
    [
        (AB + "association A -> B [0..{}];", 5002),
        (AB + "composition [1] A <-> B [0..{}];", 5002),
        (AB + "association [0..{}] A -> B [1];", 5002),
        (AB + "composition A -> (x) B [0..{}]; composition A -> (y) B [2000];", 5002),
    ],
)
def test_large_witnesses_are_built(template, size):
    assert smallest(compare(template.format(5000), template.format(5001))) == (0, size)


def test_many_wholes_that_each_hold_their_parts_twice():
    rest = "class B; class K; composition A -> (x) B [300]; composition A -> (y) B [200]; association [1] K -> A [5];"
    assert smallest(compare("class A { int q; }" + rest, "class A { long q; }" + rest)) == (1506, 1506)


def test_a_large_symmetric_witness_is_built():
    template = "class A {{ {} x; }} association A (f) <-> (f) A [41];"
    assert smallest(compare(template.format("int"), template.format("long"))) == (41, 41)


def test_a_witness_past_the_limit_is_unknown_and_never_none():
    result = compare(AB + "association A -> B [0..20000];", AB + "association A -> B [*];")
    assert (result.verdict, result.exact) == ("undecided", False)
    assert (result.removed.status, result.added.status) == ("none", "unknown")
    assert "at least 20,002 objects" in result.added.note


def test_running_out_of_time_is_unknown():
    result = compare("class A;", "class B;", timeout=1e-9)
    assert (result.verdict, result.removed.status) == ("undecided", "unknown")
    assert "time limit" in result.removed.note


def test_a_scope_never_claims_every_size():
    result = compare("class A;", "class A;", k=3)
    assert (result.verdict, result.removed.status, result.exact) == ("equivalent", "none-within-scope", False)


@pytest.mark.parametrize("option", [{"k": 0}, {"witnesses": 0}, {"filter": "x"}, {"abstract": "x"}, {"timeout": -1}])
def test_bad_options_are_refused(option):
    with pytest.raises(ValueError, match="must be"):
        compare("class A;", "class A;", **option)


@pytest.mark.parametrize("filter_name", ["reason", "none", "nnca"])
def test_output_does_not_depend_on_the_hash_seed(filter_name):
    versions = needs.corpus() / "histories/embedded-montiarc"
    arguments = ["diff", versions / "25.cd", versions / "26.cd", "--format", "json", "--filter", filter_name]
    outputs = {command(*arguments, env={"PYTHONHASHSEED": seed}).stdout for seed in "123"}
    assert len(outputs) == 1
    assert json.loads(outputs.pop())["verdict"] == "incomparable"


@pytest.mark.parametrize(
    ("old", "new", "scope", "abstract", "verdict"),
    [
        ("EMTv1", "EMTv2", 5, None, "incomparable"),
        ("DEv1", "DEv2", 5, None, "generalisation"),
        ("EAv1", "EAv2", 20, None, "equivalent"),
        ("LibraryV2", "LibraryV3", 4, None, "equivalent"),
        ("LibraryV2", "LibraryV3", 4, "attributes", "equivalent"),
        ("LibraryV3", "LibraryV4", 4, "attributes", "generalisation"),
        ("LibraryV3", "LibraryV4", 10, "attributes", "incomparable"),
        ("LibraryV4", "LibraryV5", 10, "attributes", "equivalent"),
    ],
)
def test_the_papers_bounded_verdicts(old, new, scope, abstract, verdict):
    diagrams = (cdevo.load(needs.corpus() / "paper" / f"{name}.cd") for name in (old, new))
    assert cdevo.compare(*diagrams, scope, abstract=abstract).verdict == verdict


@pytest.mark.parametrize(
    ("old", "new", "sizes"),
    [
        ("A [[name]] -> (p) B [1]", "A -> (p) B [*]", (0, 0)),
        ("A -> (p) B [1]", "A [[name]] -> (p) B [1]", (0, 1)),
        ("A [int] -> (p) B [1]", "A [String] -> (p) B [1]", (0, 0)),
        ("A [int] -> (p) B [1]", "A [int] -> (p) B [0..1]", (0, 1)),
        ("A [int] -> (p) B [1]", "[0..1] B (p) <- [int] A", (0, 1)),
        ("[1] A -> [int] B", "A -> B", (0, 0)),
        ("[1] A -> [int] B", "[0..1] A -> [int] B", (0, 1)),
        ("[1] A [int] <-> B [1]", "[1] A <-> B", (0, 0)),
        ("A [int] -> (p) B [1]", "S [int] -> (p) B [1..2]", (0, 3)),
    ],
)
def test_a_qualified_multiplicity_holds_for_each_key(old, new, sizes):
    classes = "abstract class S; class A extends S; class B;"
    assert smallest(compare(f"{classes} association {old};", f"{classes} association {new};")) == sizes


DEEP = ["Map<String, {}>", "Map<{}, int>", "Optional<List<{}>>", "List<List<{}>>", "{}[][]", "List<? super {}>"]


@pytest.mark.parametrize("shape", [*DEEP, "List<? extends {}>", "Map<int, ? extends {}>"])
def test_a_type_is_seen_however_deep_it_lies(shape):
    user = f"class U {{ {shape.format('L')} x; }}"
    result = compare(user + "enum L { LOW, HIGH }", user + "enum L { LOW }")
    assert (smallest(result), result.not_compared) == ((1, 0), ())
    assert result.removed.witnesses[0].reasons[0].message == "u1.x is HIGH; L has no such constant in the new version"
    result = compare(user + "class L; class Cat extends L;", user + "class L; class Cat;")
    assert smallest(result) == (2, 0)
    assert result.removed.witnesses[0].links == (("u1", "x", "cat1"),)


@pytest.mark.parametrize(
    ("old", "new", "sizes"),
    [
        ("List<? extends A>", "List<A>", (0, 0)),
        ("Optional<? extends A>", "Optional<A>", (0, 0)),
        ("Map<int, Model.A>", "Map<int, ? extends A>", (0, 0)),
        ("Optional<Map<int, A>>", "Map<int, A>", (1, 0)),
        ("Map<int, A>", "Map<int, p.A>", (2, 2)),
        ("Set<A>", "List<A>", (2, 1)),
    ],
)
def test_types_with_arguments(old, new, sizes):
    rest = "class A; package p { class A; } class Set<T> { int n; } class U { TYPE x; }"
    assert smallest(compare(rest.replace("TYPE", old), rest.replace("TYPE", new))) == sizes
