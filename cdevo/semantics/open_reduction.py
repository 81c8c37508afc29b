"""Reduces one direction of an open-world comparison to finitely many classes, which the engine can search.

An object has at most one of the allowing version's types, with its supertypes. A type that only the forbidding version
knows is tried on an object of its own: if it can break a rule at all, it does so there.
"""

from dataclasses import replace

from cdevo.diagram.model import Diagram, Type
from cdevo.semantics.compartments import written_role
from cdevo.semantics.fields import union
from cdevo.semantics.flatten import flatten, flatten_over
from cdevo.semantics.objects import Value
from cdevo.semantics.rules import FieldRule, Rules
from cdevo.semantics.stand_ins import UNRELATED, stand_in_for

ANYTHING = Value("value of some other type")
# Of classes that serve alike, the search takes the one on the first line.
_LAST_LINE = 10**9


def reduced(allowing: Diagram, forbidding: Diagram, abstract: str | None) -> tuple[Rules, Rules]:
    """The rules of both versions, over the same classes."""
    ours = flatten(_with_unknown_classes(allowing, forbidding), abstract)._replace(open_diagram=allowing)
    subs = {name: ours.classes if it.universal else ours.subs[name] for name, it in forbidding.types.items()}
    theirs = flatten_over(forbidding, abstract, subs, ours.classes)
    for role, rules in theirs.fields.items():
        declared = union(rule.owners for rule in ours.fields.get(role, ()))
        if role == written_role(role) and (owners := union(rule.owners for rule in rules) - declared):
            ours.fields.setdefault(role, []).append(_free_field(role, owners))
    return ours, theirs


def _with_unknown_classes(allowing: Diagram, forbidding: Diagram) -> Diagram:
    """A class that is concrete in both versions serves for its unknown subclasses too."""
    types = dict(allowing.types)
    for name, type_ in forbidding.types.items():
        if name not in types and not type_.universal:
            types[name] = Type(name, "class", _LAST_LINE, 1)
    for name, ours in list(types.items()):
        theirs = forbidding.types.get(name, ours)
        is_enum = ours.kind == "enum" or name not in allowing.types
        if not ours.universal and not (ours.concrete and theirs.concrete) and not (is_enum and theirs.kind == "enum"):
            stand_in = stand_in_for(ours)
            types[stand_in.name] = stand_in._replace(line=_LAST_LINE + ours.line)
    types[UNRELATED] = Type(UNRELATED, "class", 3 * _LAST_LINE, 1)
    return replace(allowing, types=types)


def _free_field(role: str, owners: frozenset[str]) -> FieldRule:
    """It can hold anything. One wrong value breaks any rule on it, and no link there could do so with fewer objects."""
    return FieldRule(
        role=role,
        owners=owners,
        targets=frozenset(),
        values=(ANYTHING,),
        lower=0,
        upper=1,
        declarer="",
        type_name=ANYTHING.type,
        holds_objects=False,
        attribute_type=None,
        declaration=-1,
        line=0,
    )
