"""Seeded pairs of small, awkward diagrams: overlapping roles, self-associations, compositions, singletons."""

import copy
import random

MULTIPLICITIES = [
    "",
    "",
    "[*]",
    "[1]",
    "[1]",
    "[0..1]",
    "[0..1]",
    "[1..*]",
    "[2]",
    "[0..2]",
    "[1..2]",
    "[2..3]",
]
ATTRIBUTE_TYPES = [
    "int",
    "long",
    "E",
    "Optional<E>",
    "List<E>",
    "Optional<int>",
    "A",
    "List<B>",
    "Optional<A>",
]


def random_pair(seed, classes=4, associations=4, roles="rst", attributes=True):
    """Two texts, the second a few edits away from the first."""
    generator = _Generator(random.Random(seed), classes, associations, roles, attributes)
    old = generator.diagram()
    new = copy.deepcopy(old)
    for _ in range(generator.random.choice([1, 1, 1, 2, 3])):
        generator.edit(new)
    return _text(old), _text(new)


def reordered(text, seed):
    first, *body, last = text.splitlines()
    random.Random(seed).shuffle(body)
    return "\n".join([first, *body, last])


class _Generator:
    def __init__(self, source, classes, associations, roles, attributes):
        self.random = source
        self.names = list("ABCDEFGH".replace("E", "")[: source.randint(2, classes)])
        self.associations = associations
        self.roles = roles
        self.attributes = attributes

    def diagram(self):
        return {
            "types": [self.type(name) for name in self.names],
            "associations": [self.association() for _ in range(self.random.randint(1, self.associations))],
            "constants": ["X", "Y"],
        }

    def type(self, name):
        pick, chance = self.random.choice, self.random.random
        has_attribute = self.attributes and chance() < 0.3
        return {
            "name": name,
            "singleton": "<<singleton>> " if chance() < 0.12 else "",
            "kind": pick(["class"] * 6 + ["abstract class", "interface"]),
            "parents": [other for other in self.names[: self.names.index(name)] if chance() < 0.3],
            "attribute": f"{pick(ATTRIBUTE_TYPES)} {pick(['v', 'v', self.roles[0]])};" if has_attribute else "",
        }

    def association(self):
        pick = self.random.choice
        return {
            "keyword": pick(["association", "association", "composition"]),
            "left_count": pick(MULTIPLICITIES),
            "left": pick(self.names),
            "left_role": f"({pick(self.roles)})",
            "arrow": pick(["->", "->", "<-", "<->", "--"]),
            "right_role": f"({pick(self.roles)})",
            "right": pick(self.names * 5 + ["E"] * self.attributes),
            "right_count": pick(MULTIPLICITIES),
        }

    def edit(self, diagram):
        pick, roll = self.random.choice, self.random.random()
        if roll < 0.6 and diagram["associations"]:
            target, fresh = pick(diagram["associations"]), self.association()
            key = pick([*fresh, "left_count", "right_count"])
            target[key] = fresh[key]
        elif roll < 0.82:
            target = pick(diagram["types"])
            key = pick(["singleton", "kind", "parents", "attribute"])
            target[key] = self.type(target["name"])[key]
        elif roll < 0.9:
            diagram["associations"].append(self.association())
        elif roll < 0.96:
            diagram["associations"] = diagram["associations"][1:]
        else:
            diagram["constants"] = pick([["X"], ["X", "Y", "Z"]])


def _text(diagram):
    lines = ["classdiagram Random {", f"enum E {{ {', '.join(diagram['constants'])}; }}"]
    for it in diagram["types"]:
        parents = f" extends {', '.join(it['parents'])}" if it["parents"] else ""
        lines.append(f"{it['singleton']}{it['kind']} {it['name']}{parents} {{ {it['attribute']} }}")
    lines += [" ".join(association.values()) + ";" for association in diagram["associations"]]
    return "\n".join([*lines, "}"])
