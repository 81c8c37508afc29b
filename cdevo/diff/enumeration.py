"""The filter `none`: every witness, once, however its objects are named."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from cdevo.semantics.objects import ObjectModel
from cdevo.semantics.shapes import Shapes
from cdevo.solve.budget import Deadline
from cdevo.solve.fill import fill, fillings
from cdevo.solve.question import Census, Novelty, Question, Skeleton
from cdevo.solve.sat.place import Slots
from cdevo.solve.search import Answer, Search
from cdevo.solve.slice import find_families
from cdevo.solve.space import Space

# Linking the same objects again meets each witness under many numberings. That is cheap only for a few
# objects, so larger censuses wait until no new census is left.
_FEW_OBJECTS = 5


def distinct_models(searches: list[Search], first: Answer, deadline: Deadline) -> Iterator[ObjectModel]:
    shapes = Shapes()
    shapes.add(fill(searches[0].space, first.skeleton, first.question))
    for search in searches:
        for model in _all_models(search, first if search is searches[0] else search.smallest(deadline), deadline):
            deadline.check()
            if shapes.add(model):
                yield model


def _all_models(search: Search, answer: Answer | None, deadline: Deadline) -> Iterator[ObjectModel]:
    censuses: list[Census] = []
    while answer:
        yield fill(search.space, answer.skeleton, answer.question)
        censuses.append(tuple(sorted(answer.skeleton.classes)))
        if len(censuses[-1]) <= _FEW_OBJECTS:
            yield from _models_of(censuses[-1], search, deadline)
        search = search.narrowed(Novelty(other_than_censuses=tuple(censuses)))
        answer = search.smallest(deadline)
    yield from chain.from_iterable(_models_of(it, search, deadline) for it in censuses if len(it) > _FEW_OBJECTS)


def _models_of(census: Census, search: Search, deadline: Deadline) -> Iterator[ObjectModel]:
    for question in search.questions:
        for focus in sorted(question.classes.intersection(census)):
            classes = (focus, *(Counter(census) - Counter([focus])).elements())
            for skeleton in _linkings(search.space, classes, question, deadline):
                yield from fillings(search.space, skeleton, question)


def _linkings(space: Space, classes: tuple[str, ...], question: Question, deadline: Deadline) -> Iterator[Skeleton]:
    slots = Slots.fixed(classes, find_families(space, frozenset(classes)), deadline)
    while skeleton := slots.answer(question, deadline):
        yield skeleton
        slots.forbid_links(skeleton)
