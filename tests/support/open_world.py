"""The open world, written down once more from its definition. It shares no code with cdevo's rules or checker."""

from itertools import chain, combinations, combinations_with_replacement, product

from cdevo.diagram.model import OpaqueType

JUNK = ("junk", None)


def with_supertypes(diagram, name):
    return {name}.union(*(with_supertypes(diagram, parent) for parent in diagram.types[name].supertypes))


def members(diagram):
    """(declarer, role, element, multiplicity) for every field."""
    for name, type_ in diagram.types.items():
        yield from ((name, it.name, it.element, it.multiplicity) for it in type_.attributes)
    for it in diagram.associations:
        for near, far in ((it.left, it.right), (it.right, it.left)):
            if far.navigable and diagram.types[near.type].kind != "enum":
                yield near.type, far.role, far.type, far.bounds


def within(count, multiplicity):
    return multiplicity.lower <= count and (multiplicity.upper is None or count <= multiplicity.upper)


def contents(diagram, element, objects):
    """All that a field of this type may hold. An object is its index, a value a pair."""
    if isinstance(element, OpaqueType):
        return [(element.shape, None)]
    if diagram.types[element].kind == "enum":
        return [(element, constant) for constant in diagram.types[element].constants]
    return [index for index, (_, types) in enumerate(objects) if element in types]


def allows(diagram, objects, fields):
    """`objects` are pairs of a class and a set of types; `fields` maps an index and a role to a set."""
    types = diagram.types

    def all_of(name):
        return [index for index, (_, own) in enumerate(objects) if name in own]

    for class_name, own in objects:
        if class_name in types and not types[class_name].concrete:
            return False
        if any(not own.issuperset(types[name].supertypes) for name in own & types.keys()):
            return False
    if any(it.singleton and len(all_of(name)) != 1 for name, it in types.items()):
        return False
    for declarer, role, element, multiplicity in members(diagram):
        for held in (fields.get((index, role), set()) for index in all_of(declarer)):
            if not held <= set(contents(diagram, element, objects)) or not within(len(held), multiplicity):
                return False
    wholes, needs_whole = {}, set()
    for it in diagram.associations:
        left, right = it.left, it.right
        if "enum" in (types[left.type].kind, types[right.type].kind):
            continue
        pairs = list(product(all_of(left.type), all_of(right.type)))
        forth = {(a, b) for a, b in pairs if b in fields.get((a, right.role), ())}
        back = {(a, b) for a, b in pairs if a in fields.get((b, left.role), ())}
        links = forth if right.navigable else back
        if left.navigable and right.navigable and forth != back:
            return False
        if not all(within(sum(b == part for _, b in links), left.bounds) for part in all_of(right.type)):
            return False
        if not all(within(sum(a == whole for a, _ in links), right.bounds) for whole in all_of(left.type)):
            return False
        for part in all_of(right.type) if it.composition else ():
            wholes.setdefault(part, set()).update(a for a, b in links if b == part)
            needs_whole |= {part} if left.multiplicity is None else set()
    return all(len(found) == 1 or (not found and part not in needs_whole) for part, found in wholes.items())


def kinds_of_object(allowing, forbidding):
    """Of the allowing version's types, none or one with its supertypes; and any that only the other knows."""
    foreign = sorted(forbidding.types.keys() - allowing.types.keys())
    bases = [([], set())]
    bases += [([name], with_supertypes(allowing, name)) for name, it in allowing.types.items() if it.kind != "enum"]
    for (own, types), extra in product(bases, subsets(foreign)):
        yield from ((name, types | extra | {name}) for name in ("Unknown", *own, *extra))


def subsets(items):
    return map(set, chain.from_iterable(combinations(items, size) for size in range(len(items) + 1)))


def has_witness(allowing, forbidding, size):
    ours, theirs = list(members(allowing)), list(members(forbidding))
    for objects in combinations_with_replacement(list(kinds_of_object(allowing, forbidding)), size):
        options = {}
        for index, (_, types) in enumerate(objects):
            for declarer, role, element, _ in theirs:
                if declarer in types:
                    options[index, role] = list(subsets([JUNK, *contents(forbidding, element, objects)]))
            for declarer, role, element, multiplicity in ours:
                if declarer in types:
                    fitting = subsets(contents(allowing, element, objects))
                    options[index, role] = [it for it in fitting if within(len(it), multiplicity)]
        for choice in product(*options.values()):
            fields = dict(zip(options, choice, strict=True))
            if allows(allowing, objects, fields) and not allows(forbidding, objects, fields):
                return True
    return False


def as_plain_data(witness):
    """From its JSON form."""
    index = {it["id"]: number for number, it in enumerate(witness["objects"])}
    fields = {}
    for item in witness["objects"]:
        for it in item["attributes"]:
            fields.setdefault((index[item["id"]], it["name"]), set()).add((it["type"], it["value"]))
    for link in witness["links"]:
        fields.setdefault((index[link["from"]], link["role"]), set()).add(index[link["to"]])
    return [(it["class"], set(it["types"])) for it in witness["objects"]], fields
