"""No edit passes in silence: one token changed gives another verdict than equivalent, or a line under not compared."""

import random

import pytest

import cdevo
from tests.notations.test_monticore import RICH
from tests.support.diagrams import compare
from tests.support.needs import CASES, corpus
from tests.support.random_diagrams import random_pair
from tests.support.token_edits import edited, spelling_free, text_of, tokens_of

HANDED_DOWN = """classdiagram D {
  enum E { X, Y; } enum F { Z; } interface I { void g(); } interface J;
  class A { int f(); static int n; private int x = 1; } class A2 { int x = 2; } class Empty;
  class B extends A implements I { List<A> as; Map<String, E> m; Optional<B> next; A[] all; }
  class C extends Empty implements J { Set<? extends A> some; }
  association [0..1] B (parent) <-> (children) B [0..2] {ordered};
  composition [1] C (whole) -> (parts) C [*];
  association [1] A (a) <-> (e) E [1]; association E -> (f) F [1]; association [1] E -> (owner) A;
  association [1] C [String] -> (entry) A [1];
}"""


def meaning_of(diagram):
    """All that was read, less positions, order and spelling. Only an edit that keeps this may pass in silence."""

    def end(it, is_whole):
        bounds = it.multiplicity if is_whole else it.multiplicity or (0, None)
        return repr((it.type, it.role, bounds and tuple(bounds), it.navigable, sorted(it.extras), is_whole))

    def attribute(it):
        return repr((it.name, getattr(it.element, "shape", it.element), it.multiplicity, sorted(it.extras)))

    def type_(it):
        attributes, members = sorted(map(attribute, it.attributes)), sorted(it.members + it.extras)
        return it.kind, it.abstract, it.singleton, set(it.supertypes), set(it.constants), attributes, members

    types = {name: type_(it) for name, it in diagram.types.items()}
    associations = [
        (sorted([end(it.left, it.composition), end(it.right, False)]), sorted(it.extras)) for it in diagram.associations
    ]
    return diagram.name, diagram.package, set(diagram.imports), sorted(diagram.extras), types, sorted(associations)


def silent_edits(texts, edits_each):
    """Returns those that passed in silence, and how many of all the edits could be read."""
    source = random.Random(1)
    silent, read = [], 0
    for text in texts:
        tokens = tokens_of(text)
        old = cdevo.parse(text_of(tokens))
        for _ in range(edits_each):
            other = edited(tokens, source)
            try:
                new = cdevo.parse(text_of(other))
            except cdevo.DiagramError as error:
                expected, _, found = error.message.partition(", found ")
                assert not found or found not in expected, error.message
                continue
            read += 1
            result = cdevo.compare(old, new, witnesses=1)
            if result.verdict == "equivalent" and not result.not_compared and not is_respelled(tokens, other, old, new):
                at = next((it for it, pair in enumerate(zip(tokens, other, strict=False)) if pair[0] != pair[1]), 0)
                silent.append((text_of(tokens[max(0, at - 8) : at + 6]), text_of(other[max(0, at - 8) : at + 6])))
    return silent, read


def is_respelled(tokens, other, old, new):
    """The reader could drop a token without a trace, so the texts are held to it too."""
    lost, gained = spelling_free(tokens) - spelling_free(other), spelling_free(other) - spelling_free(tokens)
    repeats = all(word in tokens and word in other for word in (*lost, *gained))
    return meaning_of(old) == meaning_of(new) and repeats


@pytest.mark.parametrize("text", [RICH, HANDED_DOWN], ids=["rich", "handed down"])
@pytest.mark.slow
def test_diagrams_with_every_construct(text):
    silent, read = silent_edits([text], 2000)
    assert (silent, read > 500) == ([], True)


@pytest.mark.slow
def test_random_diagrams_and_the_cases():
    texts = [random_pair(seed)[0] for seed in range(100)] + [(case / "new.cd").read_text() for case in CASES]
    silent, read = silent_edits([text for text in texts if len(text) < 700], 25)
    assert (silent, read > 500) == ([], True)


@pytest.mark.slow
def test_real_diagrams():
    paths = [path for path in sorted((corpus() / "dialects").iterdir()) if path.stat().st_size < 3000]
    silent, read = silent_edits([path.read_text(errors="replace") for path in paths], 15)
    assert (silent, read > 500) == ([], True)


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("class A { List<A> a; }", "class A { Set<A> a; }", "collection of attribute A.a changed from List to Set"),
        (
            "class A { List<A> a; }",
            "class A; association A -> A;",
            "constraint of association A.a removed: {ordered}",
        ),
        (
            "enum E { X } class A; association [1] A -> E [1];",
            "enum E { X } class A; association [*] A -> E [1];",
            "multiplicity at the A end of association A.e removed: [1]",
        ),
        (
            "enum E { X } class A; association A (a) <-> E [1];",
            "enum E { X } class A; association A (b) <-> E [1];",
            "role at the A end of association A.e changed from a to b",
        ),
        (
            "class A; association A (up) <-> (down) A {ordered};",
            "class A; association {ordered} A (up) <-> (down) A;",
            "constraint at the A end (up) of association A.up added: {ordered}",
        ),
        (
            "class A { void f(); } class B extends A;",
            "class A { void f(); } class B;",
            "B no longer inherits from A: void f()",
        ),
        (
            "class A { int x = 1; } class B { int x = 2; } class C extends A;",
            "class A { int x = 1; } class B { int x = 2; } class C extends B;",
            "C now inherits from B: initial value 2 of x",
        ),
        (
            "<<singleton>> class S; association S -> S;",
            "<<singleton>> class S; association S -> S [0..1];",
            "association S.s changed from [*] S -> (s) S [*] to [*] S -> (s) S [0..1] (no effect on any object model)",
        ),
    ],
)
def test_what_the_line_says(old, new, line):
    result = compare(old, new)
    assert result.verdict == "equivalent"
    assert line in result.not_compared


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("class A { Date d; List<A> a; }", "class A { java.util.Date d; java.util.List<? extends A> a; }"),
        ("class A; class B; aggregation A -- B [0..*];", "class B; class A; association B (b) <-> A;"),
        ("class A { Set<A> a; }", "class A; association A -> A;"),
        ("class A { int x; } class B { int x; }", "abstract class S { int x; } class A extends S; class B extends S;"),
    ],
)
def test_spellings_and_regroupings_need_no_line(old, new):
    result = compare(old, new)
    assert (result.verdict, result.not_compared) == ("equivalent", ())
