import cdevo
from cdevo.semantics.checker import allows
from cdevo.semantics.flatten import flatten
from cdevo.solve.build import build_with_many
from cdevo.solve.fill import fill
from cdevo.solve.question import Question
from cdevo.solve.space import Space
from tests.support.random_diagrams import random_pair
from tests.support.workloads import tree_of_classes


def test_whatever_is_built_is_allowed():
    built = 0
    for seed in range(600):
        space = Space(flatten(cdevo.parse(random_pair(seed, classes=6, associations=6)[0])))
        skeleton = build_with_many(space, space.rules.classes)
        if skeleton.classes:
            built += 1
            assert allows(space.rules, fill(space, skeleton, Question(space.viable))), seed
    assert built > 300


def test_one_example_serves_a_whole_tree():
    space = Space(flatten(cdevo.parse(tree_of_classes(1400))))
    assert set(build_with_many(space, space.rules.classes).classes) == space.rules.classes
