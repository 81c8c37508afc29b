import pytest

import cdevo
from cdevo.semantics.checker import allows
from cdevo.semantics.flatten import flatten
from cdevo.solve import search
from cdevo.solve.budget import Deadline
from cdevo.solve.counting import link
from cdevo.solve.fill import fill
from cdevo.solve.possibility import proved_impossible
from cdevo.solve.question import NO_NOVELTY, Hop, Question
from cdevo.solve.slice import cut
from cdevo.solve.space import Space
from tests.support.diagrams import cd

A, B = frozenset("A"), frozenset("B")
THREE_BS = Question(A, (Hop("b", True, B),), at_least=3)


def space_of(body):
    return Space(flatten(cdevo.parse(cd(body))))


@pytest.mark.parametrize(("built_size", "sat_sizes"), [(99, 8), (0, 8), (0, 0)], ids=["greedy", "sat", "counting"])
@pytest.mark.parametrize(
    ("associations", "question", "size"),
    [
        ("association A -> B;", THREE_BS, 4),
        ("association A -> B [0..2];", THREE_BS, None),
        ("association [2] A -> B;", THREE_BS, 5),
        ("association [2] A <-> B [3];", Question(B), 5),
        ("association [1] A -> B [2]; association [1] B -> A [1];", Question(A), None),
        ("composition A -> (x) B [2]; composition A -> (y) B [1];", Question(A), 3),
        ("association A (f) <-> (f) A [3];", Question(A), 3),
        ("association A -> B [1];", Question(A, absent=B), None),
        ("association [1] A -> B [1];", Question(A, has_second=True), 4),
    ],
)
def test_each_engine_finds_a_smallest_answer_or_proves_there_is_none(
    monkeypatch, built_size, sat_sizes, associations, question, size
):
    monkeypatch.setattr(search, "MAX_BUILT_SIZE", built_size)
    monkeypatch.setattr(search, "SAT_SIZES", sat_sizes)
    space = space_of(f"class A; class B; {associations}")
    answer = search.Search(space, [question]).smallest(Deadline(30))
    assert (answer and len(answer.skeleton.classes)) == size
    assert not answer or allows(space.rules, fill(space, answer.skeleton, question))


def test_a_slice_holds_what_the_focus_needs_and_one_of_each_kind():
    space = space_of("class A; class B; class B2 extends B; class C; association A -> B [1]; association A -> C;")
    assert cut(space, [Question(A)], NO_NOVELTY).alike == {"A": A, "B": {"B", "B2"}}


def test_impossible_classes_are_found_by_propagation_and_by_counting():
    space = space_of("interface I; class A { I i; } class B; class C; association [1] B -> B [2];")
    assert (space.viable, proved_impossible(space, space.rules.classes, Deadline(30))) == ({"B", "C"}, {"A", "B"})


def test_a_symmetric_roles_links_count_once_against_the_limit(monkeypatch):
    monkeypatch.setattr(search, "MAX_BUILT_SIZE", 0)
    monkeypatch.setattr(link, "MAX_LINKS", 400)
    answer = search.Search(space_of("class A; association [20] A (f) <-> (f) A [20];"), [Question(A)]).smallest(
        Deadline(30)
    )
    assert len(answer.skeleton.links) == 400
