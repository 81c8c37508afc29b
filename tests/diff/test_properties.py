"""Seeded random pairs, held against brute force and against each other."""

import pytest

import cdevo
from cdevo.diff.causes import Causes
from cdevo.diff.reasons import find_reasons
from cdevo.diff.renames.guess import guess_renaming
from cdevo.semantics.checker import allows
from cdevo.semantics.flatten import flatten
from cdevo.semantics.pairing import pair_up
from cdevo.semantics.stand_ins import stand_ins_among
from cdevo.solve import search
from tests.support import brute_force
from tests.support.diagrams import smallest
from tests.support.needs import first_quickly
from tests.support.random_diagrams import random_pair, reordered

BATCHES = first_quickly(*(range(start, start + 60) for start in range(0, 300, 60)))


def parsed(seed, **shape):
    return [cdevo.parse(text) for text in random_pair(seed, **shape)]


@pytest.fixture(params=["greedy", "sat", "counting"])
def engine(request, monkeypatch):
    """Small witnesses never reach the later stages by themselves."""
    if request.param != "greedy":
        monkeypatch.setattr(search, "MAX_BUILT_SIZE", 0)
    if request.param == "counting":
        monkeypatch.setattr(search, "SAT_SIZES", 0)


def least_size(allowing, forbidding, scope, world):
    models = brute_force.witnesses(allowing, forbidding, scope, world).values()
    return min((len(model.objects) for model in models), default=0)


@pytest.mark.parametrize("seeds", BATCHES)
def test_the_smallest_witness_is_that_of_brute_force(seeds, engine):
    found = 0
    for seed in seeds:
        old, new = parsed(seed, classes=3, associations=2, roles="r" if seed % 2 else "rs")
        scope = 3 if seed % 6 == 1 and not any(type_.attributes for type_ in old.types.values()) else 2
        expected = tuple(
            least_size(a, b, scope, "sealed") or least_size(a, b, scope, "closed") for a, b in ((old, new), (new, old))
        )
        assert smallest(cdevo.compare(old, new, scope)) == expected, seed
        found += any(expected)
    assert found >= 10


@pytest.mark.parametrize("seeds", BATCHES)
def test_reordering_swapping_and_scopes(seeds):
    for seed in seeds:
        texts = random_pair(seed, classes=5, associations=5)
        old, new = map(cdevo.parse, texts)
        assert cdevo.compare(old, cdevo.parse(reordered(texts[0], seed))).verdict == "equivalent", seed
        exact = smallest(cdevo.compare(old, new, world="sealed"))
        assert smallest(cdevo.compare(new, old, world="sealed")) == exact[::-1], seed
        for scope in range(1, 7):
            bounded = cdevo.compare(old, new, scope, world="sealed")
            assert smallest(bounded) == tuple(it if it <= scope else 0 for it in exact), seed


@pytest.mark.parametrize("seeds", BATCHES)
def test_counting_agrees_with_sat(seeds, monkeypatch):
    pairs = [parsed(seed, classes=5, associations=5, roles="rstu", attributes=False) for seed in seeds]
    expected = [smallest(cdevo.compare(*pair)) for pair in pairs]
    monkeypatch.setattr(search, "MAX_BUILT_SIZE", 0)
    monkeypatch.setattr(search, "SAT_SIZES", 0)
    assert [smallest(cdevo.compare(*pair)) for pair in pairs] == expected


def classes_of(model):
    return frozenset(item.class_name for item in model.objects)


def associations_of(model, rules):
    class_of = {item.id: item.class_name for item in model.objects}
    return {rule.declaration for link in model.links for rule in rules.fields_of(class_of[link.source], link.role)}


def is_new(filter_name, model, earlier, rules):
    new_class = bool(classes_of(model).difference(*map(classes_of, earlier)))
    new_association = bool(associations_of(model, rules).difference(*(associations_of(it, rules) for it in earlier)))
    return {
        "none": lambda: brute_force.canonical(model) not in map(brute_force.canonical, earlier),
        "nnc": lambda: new_class,
        "nna": lambda: new_association,
        "nnca": lambda: new_class or new_association,
        "classes": lambda: classes_of(model) not in map(classes_of, earlier),
    }[filter_name]()


@pytest.mark.parametrize("filter_name", ["none", "nnc", "nna", "nnca", "classes"])
@pytest.mark.slow
def test_a_filter_keeps_its_definition_and_stops_only_when_nothing_is_left(filter_name, engine):
    exhausted = 0
    for seed in range(150):
        old, new = parsed(seed, classes=3, associations=2)
        direction = cdevo.compare(old, new, 2, filter=filter_name, witnesses=25).removed
        models, rules = [witness.model for witness in direction.witnesses], flatten(pair_up(old, new, "closed")[0])
        assert all(is_new(filter_name, models[at], models[:at], rules) for at in range(1, len(models))), seed
        assert direction.more == (len(models) == 25)
        if models and not direction.more:
            left = brute_force.witnesses(old, new, 2).values()
            assert not any(is_new(filter_name, model, models, rules) for model in left), seed
            exhausted += 1
    assert exhausted >= 20


@pytest.mark.parametrize("filter_name", ["none", "nnc", "nna", "nnca", "classes"])
@pytest.mark.slow
def test_without_a_scope_a_filter_misses_nothing_that_a_scope_finds(filter_name):
    for seed in range(80):
        old, new = parsed(seed, classes=3, associations=2)
        direction = cdevo.compare(old, new, filter=filter_name, witnesses=8).removed
        models, rules = [witness.model for witness in direction.witnesses], flatten(pair_up(old, new, "closed")[0])
        assert direction.note is None, seed
        assert all(is_new(filter_name, models[at], models[:at], rules) for at in range(1, len(models))), seed
        if not direction.more:
            assert not any(is_new(filter_name, it, models, rules) for it in brute_force.witnesses(old, new, 2).values())


@pytest.mark.slow
def test_the_reason_filter_shows_every_cause_with_nothing_to_spare(engine):
    several = 0
    for seed in range(700):
        old, new = parsed(seed, classes=3, associations=2)
        causes = Causes(*map(flatten, pair_up(old, new, "closed")), guess_renaming(old, new))
        witnesses = cdevo.compare(old, new, 2, witnesses=50).removed.witnesses
        ranks = [(bool(stand_ins_among(classes_of(it))), len(it.objects)) for it in witnesses]
        assert ranks == sorted(ranks)
        shown = set()
        for witness in witnesses:
            fresh = set(find_reasons(causes, witness.model, "new")) - shown
            assert fresh, seed
            for smaller in filter(lambda model: allows(causes.allowing, model), reductions(witness.model)):
                assert not fresh <= set(find_reasons(causes, smaller, "new")), seed
            shown |= fresh
        every = {
            it for model in brute_force.witnesses(old, new, 2).values() for it in find_reasons(causes, model, "new")
        }
        assert shown == every, seed
        several += len(witnesses) > 1
    assert several >= 5


def reductions(model):
    for link in model.links:
        yield model._replace(links=tuple(it for it in model.links if it != link))
        yield model._replace(links=tuple(it for it in model.links if it != link and it[::-2] != link[::2]))
    for item in model.objects:
        links = tuple(link for link in model.links if item.id not in (link.source, link.target))
        yield model._replace(objects=tuple(it for it in model.objects if it != item), links=links)
