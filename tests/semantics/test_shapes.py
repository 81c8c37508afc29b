import random

from cdevo.semantics.objects import Link, Object, ObjectModel
from cdevo.semantics.shapes import Shapes
from tests.support.brute_force import canonical


def rings(*sizes):
    links = [Link(f"{ring}.{at}", "r", f"{ring}.{(at + 1) % n}") for ring, n in enumerate(sizes) for at in range(n)]
    return ObjectModel(tuple(Object(link.source, "A", ()) for link in links), tuple(links))


def test_rings_that_look_alike_from_nearby_are_told_apart():
    shapes = Shapes()
    assert [shapes.add(rings(*sizes)) for sizes in ((7,), (3, 4), (4, 3), (2, 5))] == [True, True, False, True]


def test_a_shape_is_new_exactly_when_no_renaming_gives_an_earlier_one():
    source, shapes, seen = random.Random(1), Shapes(), set()
    objects = tuple(Object(name, "A", ()) for name in "abcd")
    for _ in range(600):
        links = {Link(source.choice("abcd"), source.choice("rrs"), source.choice("abcd")) for _ in range(3)}
        model = ObjectModel(objects, tuple(links))
        assert shapes.add(model) == (canonical(model) not in seen)
        seen.add(canonical(model))
