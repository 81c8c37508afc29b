import pytest

from tests.support.diagrams import compare

AB = "class Emp;\nclass Task;\n"
SUBCLASSES = "".join(f"class S{n} extends Base;" for n in range(30))


def messages(direction):
    return [[reason.message for reason in witness.reasons] for witness in direction.witnesses]


@pytest.mark.parametrize(
    ("old", "new", "message", "line"),
    [
        (
            AB + "association Emp -> (worksOn) Task;",
            AB + "association Emp -> (worksOn) Task [0..2];",
            "emp1 works on 3 Tasks; the new version allows at most 2",
            ("new", 4),
        ),
        (
            AB + "association Emp -> Task;",
            AB + "association Emp -> Task [1..*];",
            "emp1 has no Task; the new version requires at least 1",
            ("new", 4),
        ),
        (
            AB + "association Emp -> (job) Task;",
            AB + "association [1] Emp -> (job) Task;",
            "no Emp has task1 as its job; the new version requires exactly 1",
            ("new", 4),
        ),
        (
            AB + "association [1] Emp (doer) <-> (job) Task [1];",
            AB + "association [1] Emp (doer) <-> (duty) Task [1];",
            "emp1 has task1 as its job; the new version has the role duty instead of job",
            ("new", 4),
        ),
        (
            AB + "association [1] Emp <-> Task [1];",
            "class Emp;\nclass Job;\nassociation [1] Emp <-> Job [1];",
            "task1 is a Task; the new version has Job instead",
            ("new", 3),
        ),
        (AB, "class Emp;", "task1 is a Task; the new version has no class Task", ("old", 3)),
        ("class A;", "abstract class A;", "a1 is an A; A is abstract in the new version", ("new", 2)),
        (
            "class A { Optional<int> x; int y; }",
            "class A { int y; }",
            "a1 has the attribute x; the new version gives A no such attribute",
            ("old", 2),
        ),
        ("class A { int x; }", "class A {\nlong x; }", "a1.x is an int; the new version requires a long", ("new", 3)),
        (
            "abstract class Base;" + SUBCLASSES,
            "abstract class Base { int id; }" + SUBCLASSES,
            "s0_1 has no id; the new version requires one of type int for every Base",
            ("new", 2),
        ),
        (
            "class A { int x; int y; }\nclass B;",
            "class A { int x; int y; }\nclass B extends A;",
            "b1 has no x; the new version requires one of type int for every A, as it makes B extend A",
            ("new", 3),
        ),
        (
            "class A { E e; } class B { E f; }\nenum E { X, Y }",
            "class A { E e; } class B { E f; }\nenum E { X }",
            "a1.e is Y; E has no such constant in the new version",
            ("new", 3),
        ),
        (
            AB + "association Emp -> Task; association Emp <- Task;",
            AB + "association Emp <-> Task;",
            "emp1 has task1 as its task, but task1.emp lacks emp1; the new version requires the link both ways",
            ("new", 4),
        ),
        (
            AB + "association [0..1] Emp -> Task;",
            AB + "composition Emp -> Task;",
            "task1 is part of no Emp; the new version requires a whole",
            ("new", 4),
        ),
        (
            AB + "association Emp -> Task;",
            AB + "composition [*] Emp -> Task;",
            "task1 is part of emp1 and emp2; the new version allows a part only one whole",
            ("new", 4),
        ),
        (
            "class Bus;",
            "<<singleton>> class Bus;",
            "there are 2 Buses; the new version makes it a singleton, so there is exactly 1",
            ("new", 2),
        ),
        (
            "abstract class A extends Ext;",
            "abstract class A extends Ext;\nclass Ext { int x; }",
            "ext1 is an Ext of a version that leaves Ext external, with unknown contents; the new version declares Ext",
            ("new", 3),
        ),
    ],
)
def test_one_edit_gives_one_reason(old, new, message, line):
    removed = compare(old, new).removed
    assert messages(removed) == [[message]]
    reason = removed.witnesses[0].reasons[0]
    assert (reason.version, reason.line) == line
    assert not removed.more


def test_a_class_made_impossible_comes_first():
    result = compare("class P; association P -> P [2];", "class P; association [1] P -> P [2];")
    assert messages(result.removed)[0][0].startswith("P is impossible to instantiate in the new version")
    assert result.removed.impossible[0].message.startswith("P is impossible")


def test_objects_that_matter_come_first():
    rest = "class Aa; class Ab; association Z -> Aa [1]; association Aa -> Ab [1];"
    [witness] = compare("class Z { int x; }" + rest, "class Z { long x; }" + rest).removed.witnesses
    assert [item.id for item in witness.objects] == ["z1", "aa1", "ab1"]
    assert witness.reasons[0].objects == ("z1",)


def test_the_output_says_when_there_may_be_more():
    five = "class A; class B; class C; class D; class E;"
    assert [compare(five, "", witnesses=number).removed.more for number in (4, 5, 6)] == [True, False, False]


@pytest.mark.parametrize(
    ("old", "new", "listed"),
    [
        ("class A;", "class A { void f(); }", "method A.f added: void f()"),
        ("class A { int f() { return 1; } }", "class A { int f() { return 2; } }", "method A.f changed"),
        ("class A { - int x; }", "class A { + int x; }", "modifier of attribute A.x changed from private to public"),
        ("class A { int x = 1; }", "class A { int x = 2; }", "initial value of attribute A.x changed from 1 to 2"),
        ("class A { static int x; }", "class A;", "static attribute A.x removed"),
        ("class A;", "<<entity>> class A<T>;", "stereotype of class A added: <<entity>>"),
        ("class A; association A -> A;", "class A; association A -> A {ordered};", "constraint at the A end"),
        ("class A; association A -> A;", "class A; association A [int] -> A;", "qualifier at the A end"),
        ("enum E { X }", "enum E { X, Y }", "enum E changed from {X} to {X, Y} (no object can use it)"),
        ("enum E { X(1) } class A { E e; }", "enum E { X(2) } class A { E e; }", "arguments of E.X changed"),
        ("class A;", "class A; interface I { int x; }", "interface I added"),
        ("class A { int x; }", "abstract class S { private int x; } class A extends S;", "modifier of attribute S.x"),
        (
            "class P { int x; } association [1] P -> P [2];",
            "class P { long x; } association [1] P -> P [2];",
            "attribute P.x changed from int x to long x (no object can use it)",
        ),
    ],
)
def test_equivalent_never_hides_an_edit(old, new, listed):
    result = compare(old, new)
    assert (result.verdict, result.layout_only) == ("equivalent", False)
    assert any(item.startswith(listed) for item in result.not_compared), result.not_compared


def test_comments_and_layout_are_said_to_be_all():
    result = compare("class A { private int x; }", "// A!\nclass A {\n\tprivate int x; /* ! */\n}")
    assert (result.layout_only, result.not_compared) == (True, ())
