import random
import re

import pytest

import cdevo
from cdevo.diagram.model import default_role, simple_name
from tests.support.diagrams import compare
from tests.support.needs import corpus

SHOP = """class Rider { String name; Level level; Map<int, Rider> friends; void greet(Rider other); }
enum Level { LOW, HIGH }
package fleet { class Bike { int gears; } class Van extends Bike; }
association [1] Rider <-> (rides) Bike;"""


def renames(comparison):
    return [(change.renamed_from, change.subject) for change in comparison.changes if change.kind == "renamed"]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ({"Rider": "Customer"}, [("Rider", "Customer")]),
        ({"Level": "Rank", "LOW": "BASIC"}, [("Level", "Rank"), ("Level.LOW", "Rank.BASIC")]),
        ({"fleet": "stock"}, [("fleet", "stock")]),
        ({"rides": "uses", "Rider": "User"}, [("Rider", "User"), ("Rider.rides", "User.uses")]),
        ({"Bike": "Cycle", "Van": "Lorry"}, [("fleet.Bike", "fleet.Cycle"), ("fleet.Van", "fleet.Lorry")]),
    ],
)
def test_renames_alone_are_equivalent_apart_from_them(words, expected):
    result = compare(SHOP, re.sub(r"\w+", lambda word: words.get(word[0], word[0]), SHOP))
    assert (result.verdict, result.verdict_after_renames, result.not_compared) == ("incomparable", "equivalent", ())
    assert renames(result) == expected
    assert len(result.changes) == len(expected)
    assert result.to_dict()["changes"][0]["from"] == expected[0][0]
    assert all(witness.changes for witness in result.removed.witnesses)


def test_what_was_renamed_may_be_edited_too():
    result = compare(SHOP, SHOP.replace("Rider", "Customer").replace("String name", "Optional<String> fullName"))
    assert result.verdict_after_renames == "generalisation"
    assert [it.message for it in result.changes] == [
        "Customer.fullName is now optional",
        "Rider is now called Customer",
        "Customer.name is now called fullName",
    ]


def test_a_move_into_a_package():
    result = compare("class A;", "package p { class A; }")
    assert [it.message for it in result.changes] == ["A moved from the top level to the package p"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("class Coach;", "class Referee;"),
        ("class Invoice { String due; }", "class Shelf { String label; }"),
        ("class C1 { int a; }", "class C2 { long b; }"),
        ("class Pet; class Cat extends Pet { int lives; }", "class Pet; class Dog extends Pet { String breed; }"),
        ("class A { int age; }", "class A { String colour; }"),
        ("class A { String nick; int x; }", "class A { int x; String email; }"),
        ("enum E { OPEN, CLOSED }", "enum E { RED, GREEN }"),
        ("class A { int x; } class B extends A { int y; }", "class A { int x; } class B extends A { int x; }"),
    ],
)
def test_what_shares_too_little_is_no_rename(old, new):
    result = compare(old, new)
    assert (renames(result), result.verdict_after_renames) == ([], result.verdict)


def names_in(diagram):
    declared = [it for it in diagram.types.values() if not it.external]
    names = {simple_name(it.name) for it in declared} | {name for it in declared for name in it.constants}
    names |= {attribute.name for it in declared for attribute in it.attributes}
    ends = [end for it in diagram.associations for end in (it.left, it.right)]
    return sorted(names | {end.role for end in ends if end.navigable and end.role != default_role(end.type)})


@pytest.mark.slow
@pytest.mark.parametrize("style", ["{}Renamed", "Xq{1}z"])
def test_renaming_names_throughout_a_real_diagram(style):
    source = random.Random(1)
    verdicts = []
    for path in sorted((corpus() / "dialects").iterdir()) * 2:
        text, old = path.read_text(errors="replace"), cdevo.load(path)
        if len(names := names_in(old)) < 6:
            continue
        chosen = source.sample(names, source.randint(1, 3))
        words = {name: style.format(name, "abc"[at] * 3) for at, name in enumerate(chosen)}
        new = cdevo.parse(re.sub(r"[\w$]+", lambda word, words=words: words.get(word[0], word[0]), text))
        verdicts.append(cdevo.compare(old, new, witnesses=1).verdict_after_renames)
    assert len(verdicts) > 200
    assert verdicts.count("equivalent") >= 0.95 * len(verdicts)
