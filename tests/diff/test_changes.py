import pytest

import cdevo
from cdevo.diagram.renaming import renamed
from cdevo.diff.renames.guess import guess_renaming
from cdevo.semantics.checker import allows
from cdevo.semantics.flatten import flatten
from cdevo.semantics.pairing import pair_up
from tests.support.diagrams import compare
from tests.support.edit_scripts import edited_islands
from tests.support.needs import first_quickly
from tests.support.random_diagrams import random_pair

VERDICTS = {(0, 0): "equivalent", (1, 0): "refinement", (0, 1): "generalisation", (1, 1): "incomparable"}


def entries(comparison):
    return [(change.kind, change.subject, change.effect) for change in comparison.changes]


def added_up(comparison):
    effects = {change.effect for change in comparison.changes}
    assert "unknown" not in effects
    return VERDICTS[bool(effects & {"stricter", "both"}), bool(effects & {"looser", "both"})]


@pytest.mark.parametrize("seeds", first_quickly(range(25), range(25, 200)))
def test_a_dozen_independent_edits_give_one_entry_each(seeds):
    for seed in seeds:
        old, new, expected = edited_islands(seed)
        result = cdevo.compare(cdevo.parse(old), cdevo.parse(new), witnesses=1 + seed % 3)
        assert sorted(entries(result)) == expected, seed


@pytest.mark.parametrize("seeds", first_quickly(range(150), range(150, 2500)))
def test_effects_add_up_to_the_verdict_and_rest_on_witnesses(seeds):
    for seed in seeds:
        old, new = map(cdevo.parse, random_pair(seed))
        result = cdevo.compare(old, new)
        aligned = renamed(old, guess_renaming(old, new))
        assert added_up(result) == result.verdict_after_renames == cdevo.compare(aligned, new).verdict, seed
        assert entries(result) == entries(cdevo.compare(old, new, witnesses=1, filter="nnc")), seed
        before, after = map(flatten, pair_up(aligned, new, "closed"))
        for change in result.changes:
            assert change.kind != "other", seed
            assert not change.removed or (
                allows(before, change.removed.model),
                allows(after, change.removed.model),
            ) == (1, 0)
            assert not change.added or (allows(before, change.added.model), allows(after, change.added.model)) == (0, 1)
        assert all(it.changes for it in (*result.removed.witnesses, *result.added.witnesses)) or aligned is not old, (
            seed
        )


@pytest.mark.parametrize(
    ("old", "new", "messages"),
    [
        (
            "class Rental; class Invoice;\nassociation Rental -> Invoice [0..1];",
            "class Rental; class Invoice;\nassociation Rental -> Invoice [1];",
            ["Rental.invoice is now required: [0..1] → [1]"],
        ),
        ("class P { Date end; }", "class P { Optional<Date> end; }", ["P.end is now optional"]),
        ("class I;", "class I { BigDecimal amount; }", ["I gains the required attribute amount: BigDecimal"]),
        ("class A;", "class A; class B extends A { int x; A y; }", ["B is a new class under A, with x: int, y: A"]),
        (
            "abstract class V; class Bike extends V { int serial; }",
            "abstract class V { int serial; } class Bike extends V;",
            ["serial moved up from Bike to V"],
        ),
        (
            "<<singleton>> class S; association S -> S;",
            "<<singleton>> class S; association S -> S [0..1];",
            ["S.s now holds at most 1: [*] → [0..1] (implied by other rules)"],
        ),
        ("enum E { X }", "enum E { X, Y }", ["E gains the constant Y (no object can use it)"]),
        ("class A { T t; }", "class A { T t; } class T;", ["T is a new class"]),
        ("class A extends X;", "class A extends Y;", ["A now extends Y instead of X"]),
        ("class A { A a; }", "class A; association A -> A [1];", ["A.a is now an association instead of an attribute"]),
    ],
)
def test_messages(old, new, messages):
    assert [change.message for change in compare(old, new).changes] == messages


def test_lines():
    result = compare("class A { E e; }\nenum E {\nX,\nY }", "\nclass A { E e;\nint i; }\nenum E { X }")
    assert [(it.subject, it.old_line, it.new_line) for it in result.changes] == [("E.Y", 5, None), ("A.i", None, 4)]


@pytest.mark.parametrize("witnesses", [1, 3])
def test_a_class_that_became_impossible_leads_the_list(witnesses):
    rest = "class Z { int z; } class Q; class P; association Q -> P [1];"
    result = compare(
        rest + "association P -> P [2];",
        rest.replace("int", "long") + "association [1] P -> P [2];",
        witnesses=witnesses,
    )
    assert entries(result)[0] == ("impossible", "P", "stricter")
    assert result.changes[0].message == "P and Q are now impossible: they can have no object"


def test_an_effect_that_could_not_be_found_is_unknown():
    assert entries(compare("class A;", "class A { int x; }", timeout=1e-9)) == [("attribute-added", "A.x", "unknown")]
    wide = compare("class A; association A -> A [0..20000];", "class A; class B; association A -> A;")
    assert entries(wide) == [("class-added", "B", "looser"), ("multiplicity", "A.a", "unknown")]


def test_a_witness_that_shows_one_change_alone_is_preferred():
    template = "class A extends S {{ {0} a; }} abstract class S {{ {0} s; }} class B extends S;"
    result = compare(template.format("int"), template.format("long"))
    [change] = [it for it in result.changes if it.subject == "S.s"]
    assert change.removed.changes == (result.changes.index(change),)
