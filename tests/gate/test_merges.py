import pytest

from tests.support.diagrams import cd, team

PAYMENTS = cd("\n\n\n".join(["interface P;", "class Invoice;", "class Card implements P;", "class Till { Card c; }"]))


def fork(repo, base, ours, theirs):
    """Each side is a text, or None for leaving the diagram alone."""
    repo.commit("add", base)
    repo.git("switch", "-qc", "side")
    repo.stage("theirs", "theirs.txt")
    repo.commit("theirs", theirs)
    repo.git("switch", "-q", "main")
    repo.stage("ours", "ours.txt")
    repo.commit("ours", ours)
    repo.cdevo("install", "--hook")


def merge(repo, *flags):
    result = repo.attempt("merge", "--no-edit", *flags, "side")
    assert "Traceback" not in result.stderr
    return result.returncode == 0, result.stderr


def test_a_clean_merge_is_blocked_for_a_change_that_neither_side_made(repo):
    fork(repo, PAYMENTS, PAYMENTS.replace("{ Card c", "{ P c"), PAYMENTS.replace("Invoice;", "Invoice implements P;"))
    made, output = merge(repo)
    assert (made, "neither side" in output) == (False, True)
    assert repo.attempt("commit", "--no-edit").returncode == 1
    repo.git("commit", "--no-edit", env={"CDEVO_ALLOW": "generalisation"})


def test_a_clean_merge_is_blocked_if_it_cannot_be_read(repo):
    fork(repo, PAYMENTS, PAYMENTS.replace("P;\n", "P; class X;\n", 1), PAYMENTS.replace("c; }", "c; } class X;"))
    made, output = merge(repo)
    assert (made, "declared twice" in output) == (False, True)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (None, team(3)),
        (team(3), None),
        (team(3), team(3)),
        ("// a comment\n" + team(5), team(3)),
        (team(5).replace("Date", "Year"), team(3)),
    ],
)
def test_a_clean_merge_of_what_the_sides_did_passes(repo, ours, theirs):
    fork(repo, team(5), ours, theirs)
    assert merge(repo)[0]


def test_a_merge_follows_a_rename(repo):
    fork(repo, team(5), None, team(3))
    repo.git("mv", "model.cd", "moved.cd")
    repo.commit("move")
    assert merge(repo)[0]


@pytest.mark.parametrize(("ours", "theirs", "keep"), [(None, team(3), "main"), (team(3), None, "side")])
def test_throwing_one_sides_change_away_is_blocked(repo, ours, theirs, keep):
    fork(repo, team(5), ours, theirs)
    repo.git("merge", "-q", "--no-commit", "side")
    repo.git("checkout", keep, "--", "model.cd")
    assert "model.cd: generalisation" in repo.attempt("commit", "--no-edit").stderr


@pytest.mark.parametrize("resolution", [3, 7, 4])
def test_settling_a_conflict_loses_a_change(repo, resolution):
    fork(repo, team(5), team(3), team(7))
    repo.attempt("merge", "side")
    assert "unresolved conflict" in repo.cdevo("hook").stdout
    repo.stage(team(resolution))
    assert "If you mean it" in repo.attempt("commit", "--no-edit").stderr


@pytest.mark.parametrize("flags", [("-s", "ours"), ("-X", "ours")])
def test_a_strategy_that_takes_one_side_is_blocked(repo, flags):
    fork(repo, team(5), team(3), team(7))
    assert not merge(repo, *flags)[0]
    assert repo.attempt("commit", "--no-edit").returncode == 1


def test_dropping_a_new_diagram_or_undoing_a_deletion_is_blocked(repo):
    fork(repo, team(5), None, None)
    repo.git("switch", "-q", "side")
    repo.git("rm", "-q", "model.cd")
    repo.commit("swap", cd("class Van;"), "new.cd")
    repo.git("switch", "-q", "main")
    output = merge(repo, "-s", "ours")[1]
    assert ("new.cd: deleted" in output, "model.cd: restored" in output) == (True, True)
    repo.git("merge", "--abort")
    assert merge(repo)[0]


def spaced(*declarations):
    return cd("\n\n\n".join(declarations))


def test_a_class_that_both_sides_could_instantiate_must_stay_possible_whatever_the_policy(repo):
    base = spaced(
        "class A; class B;", "association A -> (x) B [0..9];", "class S extends A;", "association S -> (x) B;"
    )
    repo.stage('allow = ["refinement"]', ".cdevo.toml")
    fork(repo, base, base.replace("[0..9]", "[0..1]"), base.replace("(x) B;", "(x) B [2..*];"))
    made, output = merge(repo)
    assert (made, "S is now impossible" in output, "although each side allowed it" in output) == (False, True, True)
    repo.git("commit", "--no-edit", env={"CDEVO_ALLOW": "refinement"})


BOTH = cd("class A { int n; } class B; association A -> (x) B [0..9];")


@pytest.mark.parametrize(
    ("ours", "theirs", "resolution", "reason"),
    [
        ({"int": "long"}, {"9": "3"}, {"int": "long", "9": "3"}, None),
        ({"A": "Order"}, {"int": "long"}, {"A": "Order", "int": "long"}, None),
        ({"B;": "B; class C;"}, {"B;": "B; class D;"}, {"B;": "B; class C; class D;"}, None),
        (
            {"int": "long", "9": "3"},
            {"9": "3", "B;": "B { int m; }"},
            {"int": "long", "9": "3", "B;": "B { int m; }"},
            None,
        ),
        ({"int": "long"}, {"9": "3"}, {"int": "long"}, "loses a change of"),
        ({"int": "long"}, {"9": "3"}, {"9": "3"}, "loses a change of HEAD: A.n"),
        ({"int": "long"}, {"9": "3"}, {"int": "long", "9": "2"}, "neither side"),
        ({"int": "long"}, {"9": "3"}, {"int": "long", "9": "3", "B;": "B; class C;"}, "neither side"),
        ({"B;": "B; class C;"}, {"9": "3"}, {"B;": "B; class C { int m; }", "9": "3"}, "neither side"),
    ],
)
def test_a_resolved_conflict_must_hold_just_the_changes_of_both_sides(repo, ours, theirs, resolution, reason):
    def edited(replacements):
        text = BOTH
        for before, after in replacements.items():
            text = text.replace(before, after)
        return text

    fork(repo, BOTH, edited(ours), edited(theirs))
    assert not merge(repo)[0]
    repo.stage(edited(resolution))
    result = repo.attempt("commit", "--no-edit")
    assert (result.returncode, (reason or "") in result.stderr) == (int(bool(reason)), True), result.stderr


def test_a_merge_is_judged_through_imports(repo):
    base = "classdiagram Base { abstract class Party; class Person extends Party { String name; } }"
    repo.stage(base, "Base.cd")
    shop = "import Base.*; classdiagram Shop { class Firm { Person boss; } }"
    fork(repo, shop, shop.replace("Firm", "Firm extends Party"), None)
    repo.git("switch", "-q", "side")
    repo.commit(
        "pull up", "classdiagram Base { abstract class Party { String name; } class Person extends Party; }", "Base.cd"
    )
    repo.git("switch", "-q", "main")
    made, output = merge(repo)
    assert (made, "model.cd: incomparable" in output) == (False, True)
