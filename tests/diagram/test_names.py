import pytest

import cdevo
from tests.support.diagrams import cd

TWO = "class U; association U -> (pays) billing.Account [1]; association U -> (login) {}.Account [1];"
BOTH = "class X implements a.T, b.T; "


def verdict(old, new):
    """What stands before a bar goes above the diagram."""
    texts = [header + cd(body) for header, _, body in (text.rpartition("|") for text in (old, new))]
    return cdevo.compare(*map(cdevo.parse, texts)).verdict


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("class U extends billing.Account;", "class U extends auth.Account;"),
        (TWO.format("auth"), TWO.format("billing")),
        ("import billing.Account;|class U extends Account;", "import auth.Account;|class U extends Account;"),
        ("import a.D;|class U extends D.T;", "import b.D;|class U extends D.T;"),
        ("class L { a.T x; } class D extends a.T;", "class L { b.T x; } class D extends a.T;"),
        ("class L { a.T x; } class D extends T;", "class L { b.T x; } class D extends T;"),
        ("class L { List<a.T> x; } class D extends a.T;", "class L { List<b.T> x; } class D extends a.T;"),
        (BOTH + "class U extends a.T;", BOTH + "class U extends b.T;"),
        (BOTH, "class X implements a.T; class Y extends b.T;"),
        (
            "import bank.Money;|class O { Money m; } package p { class Money; }",
            "import bank.Money;|class O { p.Money m; } package p { class Money; }",
        ),
        (
            "import p.I;|class O { I i; } package p { class I; } package q { class I; }",
            "import q.I;|class O { I i; } package p { class I; } package q { class I; }",
        ),
    ],
)
def test_another_qualifier_is_another_type(old, new):
    assert verdict(old, new) == "incomparable"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("class U extends Account;", "class U extends auth.Account;"),
        ("import auth.Account;|class U extends Account;", "class U extends auth.Account;"),
        ("class U extends a.T; class V extends T { T t; }", "class U extends T; class V extends a.T { a.T t; }"),
        (BOTH, "import b.T;|class X implements T, a.T;"),
        (
            "import q.I;|package p { class I; class O { I i; } } package q { class I; }",
            "package p { class I; class O { p.I i; } } package q { class I; }",
        ),
    ],
)
def test_two_spellings_of_one_type(old, new):
    assert verdict(old, new) == "equivalent"


def test_a_second_namesake_leaves_the_first_as_it_was():
    old = "class U extends a.T;"
    assert verdict(old, old + "class V extends b.T;") == "generalisation"
    assert verdict(old, old + "class T;") == "generalisation"
