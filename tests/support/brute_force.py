"""Lists every small object model of a diagram, using nothing but the checker."""

from itertools import chain, combinations, combinations_with_replacement, permutations, product

from cdevo.semantics.checker import allows
from cdevo.semantics.flatten import flatten
from cdevo.semantics.objects import Link, Object, ObjectModel
from cdevo.semantics.pairing import pair_up


def witnesses(allowing, forbidding, scope, world="closed"):
    """The witnesses of up to `scope` objects, by their canonical form."""
    ours, theirs = map(flatten, pair_up(allowing, forbidding, world))
    models = (model for size in range(1, scope + 1) for model in _candidates(ours, size))
    return {canonical(model): model for model in models if allows(ours, model) and not allows(theirs, model)}


def canonical(model):
    """The same for two models exactly when they differ only in their objects' names."""

    def form(order):
        index = {item.id: number for number, item in enumerate(order)}
        objects = tuple((item.class_name, tuple(sorted(map(repr, item.attributes)))) for item in order)
        return objects, tuple(sorted((index[source], role, index[target]) for source, role, target in model.links))

    classes = sorted({item.class_name for item in model.objects})
    orders = product(*(permutations(it for it in model.objects if it.class_name == name) for name in classes))
    return min(form(list(chain(*order))) for order in orders)


def _candidates(rules, size):
    for classes in combinations_with_replacement(sorted(rules.classes), size):
        class_of = {f"o{index}": name for index, name in enumerate(classes)}
        places = [(name, role) for name in class_of for role in rules.fields if rules.fields_of(class_of[name], role)]
        options = [_contents(rules.fields_of(class_of[name], role), class_of) for name, role in places]
        for choice in product(*options):
            held = [(name, role, item) for (name, role), items in zip(places, choice, strict=True) for item in items]
            values = [entry for entry in held if not isinstance(entry[2], str)]
            objects = (
                Object(name, class_name, tuple((role, value) for owner, role, value in values if owner == name))
                for name, class_name in class_of.items()
            )
            yield ObjectModel(tuple(objects), tuple(Link(*entry) for entry in held if isinstance(entry[2], str)))


def _contents(rules, class_of):
    first = rules[0]
    items = [*first.values, *(name for name, class_name in class_of.items() if class_name in first.targets)]
    sizes = range(first.lower, (len(items) if first.upper is None else first.upper) + 1)
    return list(chain.from_iterable(combinations(items, size) for size in sizes))
