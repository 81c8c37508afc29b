"""What the drawings of a change show."""

from itertools import pairwise

import pytest

import cdevo
from cdevo.report.mermaid import class_diagram
from tests.support.diagrams import compare
from tests.support.workloads import Model

AB = "class A; class B; "


def marked(old, new):
    excerpt = compare(old, new).excerpt
    parts = [
        f"{it.mark} {it.stereotype} {it.title}"
        for it in excerpt.classifiers
        if it.mark in ("added", "removed") or it.changes
    ]
    parts += [f"{row.mark} {it.name}.{row.text}" for it in excerpt.classifiers for row in it.rows if row.mark]
    parts += [" ".join([it.mark, *it.source, *it.target, it.note]) for it in excerpt.relations if it.mark]
    return sorted(" ".join(part.split()) for part in parts)


@pytest.mark.parametrize(
    ("old", "new", "parts"),
    [
        (AB + "association A -> B [0..1];", AB + "association A -> B [1];", ["changed A B b [0..1] → [1] arrow"]),
        (AB + "association A -> B;", AB + "association A <-> B;", ["changed A a [*] B b [*] to B → both ways"]),
        (AB, AB + "composition A -> B;", ["added A [1] diamond B b [*] arrow"]),
        ("class A { int n; }", "class A { long n; }", ["changed A.n: int → long"]),
        ("class A { int n; }", "class A { int m; }", ["changed A.n → m: int"]),
        ("class A { int n; }", "class B { int n; }", ["changed A → B"]),
        (AB, "abstract class A; class B;", ["changed class → abstract A"]),
        ("enum E { X; }", "enum E { X, Y; }", ["added E.Y"]),
        (
            "class A { int n; }",
            "abstract class T { int n; } class A extends T;",
            ["added A T triangle", "added abstract T", "changed A", "removed A.n: int"],
        ),
    ],
)
def test_each_edit_is_marked_with_both_values(old, new, parts):
    assert marked(old, new) == parts


def test_one_edit_in_a_large_diagram_is_a_small_picture():
    versions = list(map(cdevo.parse, Model(140).versions(6)))
    for old, new in pairwise(versions):
        excerpt = cdevo.compare(old, new).excerpt
        assert (2 <= len(excerpt.classifiers) <= 6, excerpt.type_count) == (True, 141)


def test_mermaid_keeps_text_as_text():
    lines = list(class_diagram(compare("class A { List<int> n; }", "class A { int[] n; }").excerpt))
    assert "  c0 : Δ n#58; List#60;int#62; → int#91;#93;" in lines
